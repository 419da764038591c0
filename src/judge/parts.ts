import { asList, type Fields, fieldsOf } from '../game/document.js';
import { type Game, hasAnyChoice } from '../game/game.js';
import { quote, suggest } from '../support/text.js';

/** The parts of an answer, which are judged separately. */
export type AnswerPart = 'value' | 'bias' | 'policy' | 'trace';

const PARTS: readonly AnswerPart[] = ['value', 'bias', 'policy', 'trace'];
/** The other keys of a solution, which is an answer too. */
const IGNORED = (
  'format criterion initial renewalState warnings exact method certificate iterations arithmetic ' +
  'digits enclosure biasEnclosure policyOptimal policyLoss description $schema'
).split(' ');

const STEP_KEYS = ['policy', 'value', 'bias', 'inner'];

/** A null part counts as absent, except a value: JavaScript writes a gain of NaN that way. */
export function presentParts(fields: Fields): AnswerPart[] {
  return PARTS.filter(
    (part) =>
      (fields.get(part) ?? undefined) !== undefined || (part === 'value' && fields.has(part)),
  );
}

/** A warning for everything that a solver may have meant to be judged, and that is not. */
export function unjudged(game: Game, fields: Fields): string[] {
  const strays = (keys: Iterable<string>, known: readonly string[], place: string): string[] =>
    [...new Set(keys)]
      .filter((key) => !known.includes(key))
      .map((key) => `the key ${quote(key)}${place} is not judged${suggest(key, known)}`);
  const stepsOf = (list: unknown): Fields[] =>
    (asList(list) ?? []).flatMap((step) => fieldsOf(step) ?? []);
  const steps = stepsOf(fields.get('trace')).flatMap((step) => [
    step,
    ...stepsOf(step.get('inner')),
  ]);
  const nulls = PARTS.filter(
    (part) =>
      fields.get(part) === null &&
      part !== 'value' &&
      (part !== 'bias' || game.criterion === 'mean-payoff'),
  );
  const policy = fieldsOf(fields.get('policy'));
  const silent = (['min', 'max'] as const).filter(
    (player) => policy && !policy.get(player) && hasAnyChoice(game, player),
  );
  return [
    ...strays(
      [...fields.keys()].filter((key) => !IGNORED.includes(key)),
      PARTS,
      '',
    ),
    ...strays(
      steps.flatMap((step) => [...step.keys()]),
      STEP_KEYS,
      ' of a step',
    ),
    ...nulls.map((part) => `the ${part} is null, and is not judged`),
    ...silent.map((player) => `${player}'s policy is missing, and is not judged`),
  ];
}
