import { solveExpansion } from '../engine/expansion.js';
import { engineSettings } from '../engine/settings.js';
import type { FlatGame } from '../game/flat.js';
import type { Game, Policy } from '../game/game.js';
import { positioned } from '../game/policy.js';
import { withoutRewards } from '../game/subgame.js';
import { requireGame } from '../game/validate.js';
import { flatOf } from '../game/view.js';
import { Play } from '../graph/play.js';
import { compareValues, type Infinite, isInfinite, type Value } from '../numbers/extended.js';
import { type Fraction, shareDenominator, Sum } from '../numbers/fraction.js';
import { parseLiteral } from '../numbers/parse.js';
import { ZERO } from '../numbers/rational.js';
import { reduceAll } from '../numbers/reduce-all.js';
import { inputError } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { range } from '../support/lists.js';
import { checkpointAt, watched } from '../support/progress.js';
import {
  type ActionValues,
  bestChoices,
  byMove,
  decimalActionValues,
  greedyActionValues,
  listMarks,
  writtenByMove,
} from './action-table.js';
import { type EnclosedSolution, solveToDigits } from './digits.js';
import { keepSafeTies } from './safe-ties.js';
import { proved, type Solution, type SolveOptions } from './solution.js';
import { solve } from './solve.js';
import { growthDigits, worthOf } from './stages.js';

type Extended = Fraction | Infinite;

/** r + M v for each move. */
function worthsAt(game: FlatGame, vector: readonly Fraction[]): Fraction[] {
  const v = shareDenominator(vector);
  const entry = (state: number): Fraction => v[state];
  return range(game.moveCount).map((move) => {
    checkpointAt(move, 'valuing the actions');
    return worthOf(game, move, entry);
  });
}

/** With discount λ near 1, a move is worth P g / (1 − λ) + (r + P h − P g). These are the two terms. */
function expansionAt(
  game: FlatGame,
  gain: readonly Fraction[],
  bias: readonly Fraction[],
): Fraction[][] {
  const gains = worthsAt(withoutRewards(game), gain);
  const rest = worthsAt(game, bias).map((x, move) =>
    new Sum().add(x).subtract(gains[move]).total(),
  );
  return [gains, rest];
}

/** r + M v where v may be infinite, or undefined if a move can lead to both infinities. */
function extendedWorths(game: FlatGame, value: readonly Extended[]): Extended[] | undefined {
  const worths: Extended[] = worthsAt(
    game,
    value.map((x) => (isInfinite(x) ? ZERO : x)),
  );
  for (const infinity of ['Infinity', '-Infinity'] as const) {
    for (let move = 0; value.includes(infinity) && move < game.moveCount; move++) {
      if (!game.canReach(move, (j) => value[j] === infinity)) continue;
      if (isInfinite(worths[move])) return undefined;
      worths[move] = infinity;
    }
  }
  return worths;
}

/** Which infinity wins, if either, depends on the gains. */
function limitWorths(
  game: Game,
  { value, policy }: Solution,
  { budget }: SolveOptions,
): Extended[] {
  const play = playOf(game, policy);
  const terms = solveExpansion(play, 3, engineSettings(budget)).map(reduceAll);
  const certificate = { kind: 'expansion', terms } as const;
  proved(game, { method: 'lexicographic', value, policy: play.toPolicy(), certificate });
  const [gains, rest] = expansionAt(play.game, terms[0], terms[1]);
  return gains.map(({ numerator }, move) =>
    numerator === 0n ? rest[move] : numerator > 0n ? 'Infinity' : '-Infinity',
  );
}

function exactWorths(game: Game, solution: Solution, options: SolveOptions): Value[] {
  const worths =
    extendedWorths(flatOf(game), solution.value) ?? limitWorths(game, solution, options);
  const reduced = reduceAll(worths.map((x) => (isInfinite(x) ? ZERO : x)));
  return worths.map((x, move) => (isInfinite(x) ? x : reduced[move]));
}

function playOf(game: Game, policy: Policy): Play {
  return Play.of(flatOf(game), positioned(game, policy));
}

function exactActionValues(game: Game, solution: Solution, options: SolveOptions): ActionValues {
  const flat = flatOf(game);
  const { value, bias, certificate } = solution;
  if (bias) {
    const [gains, rest] = expansionAt(flat, value as readonly Fraction[], bias).map(reduceAll);
    const marks = bestChoices(
      flat,
      (a, b) => gains[a].compare(gains[b]) || rest[a].compare(rest[b]),
    );
    return {
      actionValues: byMove(flat, (move) => rest[move]),
      actionGains: byMove(flat, (move) => gains[move]),
      optimalActions: listMarks(flat, marks),
    };
  }
  const worths = exactWorths(game, solution, options);
  if (flat.criterion === 'discounted' || ['ranking', 'scaling'].includes(certificate.kind))
    return greedyActionValues(flat, worths);
  const marks = bestChoices(flat, (a, b) => compareValues(worths[a], worths[b]));
  keepSafeTies(marks, playOf(game, solution.policy), value, worths);
  return {
    actionValues: byMove(flat, (move) => worths[move]),
    optimalActions: listMarks(flat, marks),
  };
}

function read(decimals: readonly string[]): Extended[] {
  return decimals.map((x) => (isInfinite(x) ? x : parseLiteral(x, limits.solutionDigits)));
}

function inDecimals(game: FlatGame, exact: ActionValues, digits: number): ActionValues<string> {
  return {
    ...exact,
    actionValues: writtenByMove(game, exact.actionValues.flat(2), digits),
    actionGains: exact.actionGains && writtenByMove(game, exact.actionGains.flat(2), digits),
  };
}

/** The worths must be right to within half of 10^−digits, which may take a closer solution. */
function enclosedActionValues(
  game: Game,
  given: EnclosedSolution,
  options: SolveOptions,
): ActionValues<string> {
  const flat = flatOf(game);
  const { digits, renewalState } = given;
  const isMean = flat.criterion === 'mean-payoff';
  const byExactSolve = (): ActionValues<string> =>
    inDecimals(
      flat,
      exactActionValues(game, solve(game, { ...options, renewalState }), options),
      digits,
    );
  // Without a renewal state, enclosures cannot tell which gains are equal.
  if (isMean && renewalState === undefined) return byExactSolve();
  const extra = isMean ? 1 : growthDigits(flat, 1);
  const close = extra ? solveToDigits(game, digits + extra, { ...options, renewalState }) : given;
  const middle = ({ lower, upper }: EnclosedSolution['enclosure']): Extended[] => {
    const [low, high] = [read(lower), read(upper)];
    const half = { numerator: 1n, denominator: 2n };
    return low.map((x, i) =>
      isInfinite(x)
        ? x
        : new Sum()
            .add(x, half)
            .add(high[i] as Fraction, half)
            .total(),
    );
  };
  const value = middle(close.enclosure);
  const [gains, worths] = close.biasEnclosure
    ? expansionAt(flat, value as Fraction[], middle(close.biasEnclosure) as Fraction[])
    : [undefined, isMean ? undefined : extendedWorths(flat, value)];
  if (!worths) return byExactSolve();
  const optimal = given.policyOptimal ? playOf(game, given.policy) : undefined;
  return {
    ...decimalActionValues(flat, worths, digits, optimal),
    actionGains: gains && writtenByMove(flat, gains, digits),
  };
}

/**
 * What each move is worth, and which choices are optimal, given the game's own solution. For a
 * solution in decimals they are within 10^−digits, and exact ties are not found.
 */
export function actionValues(game: Game, solution: Solution, options?: SolveOptions): ActionValues;
export function actionValues(
  game: Game,
  solution: EnclosedSolution,
  options?: SolveOptions,
): ActionValues<string>;
export function actionValues(
  game: Game,
  solution: Solution | EnclosedSolution,
  options: SolveOptions = {},
): ActionValues | ActionValues<string> {
  return watched(options, () => {
    const { size, criterion } = flatOf(requireGame(game));
    if (solution.value.length !== size || solution.criterion !== criterion || 'horizon' in solution)
      throw inputError('bad-vector', 'this is not what solve or solveToDigits gave for this game');
    return solution.exact
      ? exactActionValues(game, solution, options)
      : enclosedActionValues(game, solution, options);
  });
}
