import { chooser, type Game, hasAnyChoice, type Policy, sizeOf } from '../game/game.js';
import { describePlay, positioned } from '../game/policy.js';
import type { InnerStep, Step } from '../iteration/nested.js';
import { compareValues, describeValue, type Value } from '../numbers/extended.js';
import type { Rational } from '../numbers/rational.js';
import type { EnclosedSolution } from '../solve/digits.js';
import type { TracedSolution } from '../solve/paper.js';
import type { RoundedSolution } from '../solve/rounded.js';
import type { Solution } from '../solve/solution.js';
import { bestIndex } from '../support/lists.js';
import { listed, plural, printable, quote, shorten } from '../support/text.js';
import { table, valueCells, withDecimal } from './table.js';

export type AnySolution = Solution | TracedSolution | EnclosedSolution | RoundedSolution;
type Entry = Rational | string;

const METHODS = {
  'policy-iteration': 'policy iteration (Algorithm 2)',
  'hoffman-karp': 'Hoffman–Karp (Algorithm 4)',
  lexicographic: 'lexicographic policy iteration (beyond the paper)',
  'proper-policy-iteration': 'policy iteration among policies that end the play (beyond the paper)',
};

export function describeGame(game: Game): string {
  const { states, moves } = sizeOf(game);
  const players = [hasAnyChoice(game, 'min'), hasAnyChoice(game, 'max')].filter(Boolean).length;
  return `${game.criterion} ${['chain', 'MDP', 'game'][players]}, ${plural(states, 'state')}, ${plural(moves, 'move')}`;
}

function standing(solution: AnySolution): string {
  if (solution.exact) return `Exact, by ${METHODS[solution.method]}; certificate verified.`;
  if ('arithmetic' in solution)
    return `INEXACT: ${METHODS[solution.method]} in ${solution.arithmetic}. Nothing is proved.`;
  const policies = solution.policyOptimal
    ? 'The policies are proved optimal.'
    : `The policies are not proved optimal; each loses at most ${solution.policyLoss}.`;
  return `Each number is proved to within 1e-${solution.digits}. ${policies}`;
}

/** Who plays what. Where both choose, max's replies to min's other actions follow. */
function playCells(game: Game, { min, max }: Policy, i: number): [string, string] {
  const state = game.states[i];
  const own = describePlay(state, min[i], max[i][min[i]]);
  const player = chooser(state);
  if (player) return [player, own];
  const others = state.actions.flatMap((_, a) =>
    a === min[i] ? [] : [describePlay(state, a, max[i][a])],
  );
  return ['min / max', `${own} (else ${others.join(', ')})`];
}

function traceLines(game: Game, trace: readonly Step<Entry>[], all: boolean): string[] {
  const numbers = (entries: readonly Entry[]): string =>
    listed(
      entries
        .slice(0, all ? undefined : 8)
        .map((x) => (typeof x === 'string' ? x : all ? withDecimal(x, true) : describeValue(x))),
      Infinity,
    ) + (entries.length > 8 && !all ? ', …' : '');
  const describe = (label: string, { policy, value, bias }: InnerStep<Entry>): string[] => {
    const { min, max } = positioned(game, policy);
    const plays = game.states.map((state, i) =>
      printable(`${state.name}: ${describePlay(state, min[i], max[i][min[i]])}`),
    );
    const indent = ' '.repeat(label.length);
    const values = bias
      ? [`gain   ${numbers(value.slice(0, 1))}`, `bias   ${numbers(bias)}`]
      : [`value  ${numbers(value)}`];
    return [
      `${label}  play   ${listed(plays, all ? Infinity : 8)}`,
      ...values.map((line) => `${indent}  ${line}`),
    ];
  };
  return trace.flatMap((step, s) =>
    step.inner.flatMap((inner, l) => describe(`step ${s}.${l}`, inner)),
  );
}

/** The readable form of any solution. It leads with the initial state's value. */
export function describeSolution(game: Game, solution: AnySolution, all = false): string[] {
  const { value, bias, initial, renewalState } = solution;
  const nameOf = (i: number): string => quote(game.states[i].name);
  const cells = (x: Entry): string[] =>
    solution.exact ? valueCells(x as Value, all) : [String(x)];
  const headers = (name: string): string[] => (solution.exact ? [name, 'decimal'] : [name]);
  const policy = positioned(game, solution.policy);
  const lines: string[] = [];
  if (initial !== undefined) {
    const x = value[initial];
    lines.push(
      `Value of the initial state ${nameOf(initial)}: ${solution.exact ? withDecimal(x as Value, all || String(x).length < 2000) : String(x)}`,
      '',
    );
  }
  if (game.description) lines.push(printable(shorten(game.description, 400)));
  lines.push(`A ${describeGame(game)}.`, standing(solution));
  if (bias && renewalState !== undefined)
    lines.push(`The bias is zero at the renewal state ${nameOf(renewalState)}.`);
  if (solution.exact && initial === undefined && value.length > 40) {
    const [least, most] = [-1, 1].map(
      (sign) => solution.value[bestIndex(solution.value, (a, b) => sign * compareValues(a, b) > 0)],
    );
    lines.push(`Values range from ${describeValue(least)} to ${describeValue(most)}.`);
  }
  if ('iterations' in solution)
    lines.push(
      `Policy changes: ${solution.iterations.outer} by min, ${solution.iterations.inner} by max.`,
    );
  if ('trace' in solution && solution.trace)
    lines.push('', "Step s.l is max's policy l against min's policy s.");
  return [
    ...lines,
    ...('trace' in solution && solution.trace ? traceLines(game, solution.trace, all) : []),
    '',
    ...table(
      [
        'state',
        ...headers(solution.criterion === 'mean-payoff' ? 'gain' : 'value'),
        ...(bias ? headers('bias') : []),
        'player',
        'plays',
      ],
      value.length,
      (i) => [
        game.states[i].name,
        ...cells(value[i]),
        ...(bias ? cells(bias[i]) : []),
        ...playCells(game, policy, i),
      ],
      all,
    ),
  ];
}
