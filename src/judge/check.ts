import { type EngineOutcome, runEngine } from '../engine/engine.js';
import { type EngineSettings, engineSettings } from '../engine/settings.js';
import { describeType, fieldsOf } from '../game/document.js';
import type { Game } from '../game/game.js';
import { requireGame } from '../game/validate.js';
import { type Numeric, Rational } from '../numbers/rational.js';
import { proved } from '../solve/solution.js';
import { inputError, OracleError } from '../support/errors.js';
import { watched, type WatchOptions } from '../support/progress.js';
import { judgeBias } from './bias.js';
import type { Finding } from './finding.js';
import { judgeValue } from './numbers.js';
import { type AnswerPart, presentParts, unjudged } from './parts.js';
import { judgePolicy, readPolicy } from './policy.js';
import { RunJudge } from './run.js';

export interface Tolerances {
  /** A number passes if it is off by at most this times max(1, |exact|). Default 10⁻⁶. */
  readonly tolerance?: Numeric;
  /** The same for a policy's exact loss. Default 0: only optimal policies pass. */
  readonly policyTolerance?: Numeric;
}

export interface CheckOptions extends Tolerances, WatchOptions {
  /** Megabytes that the exact fractions may take. Default 128. */
  readonly budget?: number;
}

export interface Verdict {
  readonly ok: boolean;
  readonly judged: readonly AnswerPart[];
  readonly findings: readonly Finding[];
  /** Repairs to the game, and parts of the answer that could not be judged. */
  readonly warnings: readonly string[];
}

export function readTolerances({
  tolerance = '1e-6',
  policyTolerance = 0,
}: Tolerances): Record<keyof Tolerances, Rational> {
  const read = (given: Numeric): Rational => {
    const value = Rational.from(given);
    if (value.sign() >= 0) return value;
    throw inputError('bad-option', 'a tolerance cannot be negative');
  };
  return { tolerance: read(tolerance), policyTolerance: read(policyTolerance) };
}

/** The findings on one part, or the reason why this game has no such part. */
function judgePart(
  game: Game,
  part: AnswerPart,
  raw: unknown,
  context: Record<keyof Tolerances, Rational> & {
    truth(): EngineOutcome;
    settings: EngineSettings;
  },
): Finding[] | OracleError {
  const { tolerance, policyTolerance, truth, settings } = context;
  if (part === 'value') return judgeValue(game, raw, truth().value, tolerance);
  if (part === 'bias') {
    const { value, bias } = truth();
    if (!bias) return inputError('nothing-to-judge', `a ${game.criterion} game has no bias`);
    return judgeBias(game, raw, { gain: value as readonly Rational[], bias }, tolerance);
  }
  if (part === 'policy') {
    const given = readPolicy(game, raw);
    if ('code' in given) return [given];
    return given.players.flatMap((player) =>
      judgePolicy(game, given.policy, player, truth(), policyTolerance, settings),
    );
  }
  try {
    return new RunJudge(game, tolerance, settings).judge(raw);
  } catch (error) {
    if (error instanceof OracleError && error.kind === 'assumption') return error;
    throw error;
  }
}

/**
 * Judges someone's answer: any of `value`, `bias`, `policy` and `trace`. Whatever is wrong inside
 * those is a finding. An answer with none of them is an error.
 */
export function check(game: Game, answer: unknown, options: CheckOptions = {}): Verdict {
  return watched(options, () => {
    const warnings = [...(requireGame(game).warnings ?? [])];
    const fields = fieldsOf(answer);
    if (!fields)
      throw inputError('nothing-to-judge', `an answer is an object, not ${describeType(answer)}`);
    const strays = unjudged(game, fields);
    const present = presentParts(fields);
    if (present.length === 0) {
      throw inputError(
        'nothing-to-judge',
        ['the answer has no value, bias, policy or trace', ...strays.slice(0, 1)].join(': '),
      );
    }
    const settings = engineSettings(options.budget);
    let outcome: EngineOutcome | undefined;
    const truth = (): EngineOutcome => (outcome ??= proved(game, runEngine(game, settings)));
    const context = { ...readTolerances(options), truth, settings };
    const results = present.map((part) => judgePart(game, part, fields.get(part), context));
    const judged = present.filter((_, k) => Array.isArray(results[k]));
    const findings = results.flatMap((result, k) => {
      if (Array.isArray(result)) return result;
      if (judged.length === 0) throw result;
      warnings.push(`the ${present[k]} is not judged: ${result.reason}`);
      return [];
    });
    return { ok: findings.length === 0, judged, findings, warnings: [...warnings, ...strays] };
  });
}
