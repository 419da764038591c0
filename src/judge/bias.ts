// A bias is judged by its equation, gain + bias = f(bias), so it may be any solution of that.
import { runEngine } from '../engine/engine.js';
import type { EngineSettings } from '../engine/settings.js';
import type { FlatGame } from '../game/flat.js';
import { subgame, withoutRewards } from '../game/subgame.js';
import { gameOf } from '../game/view.js';
import { findRenewalStates } from '../graph/renewal.js';
import { compareValues, isInfinite, roughly } from '../numbers/extended.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { Rational, ZERO } from '../numbers/rational.js';
import { proved } from '../solve/solution.js';
import { worthOf } from '../solve/stages.js';
import { bestIndex, range } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import type { Layout } from './answer/layout.js';
import { type Finding, Misfit } from './finding.js';
import {
  type Claimed,
  difference,
  isWithin,
  larger,
  magnitude,
  minus,
  point,
  type Range,
  rangeAt,
  type Ranges,
  relative,
  smaller,
} from './numbers.js';
import type { Estimate } from './valuation.js';

/** An estimate of a mean-payoff game that holds a bias. */
export type MeanPayoff = Estimate & { readonly bias: Ranges };

export interface BiasRules {
  readonly tolerance: Rational;
  readonly settings: EngineSettings;
}

/** A move counts as tight if it misses by at most this many times the largest residual. */
const SLACK = Rational.of(16);

export function hasBias(estimate?: Estimate): estimate is MeanPayoff {
  return estimate?.bias !== undefined;
}

/** P g for each move, or undefined where all gains are equal. */
export function gainsAfter(flat: FlatGame, truth: MeanPayoff): Fraction[] | undefined {
  const g = truth.lower as readonly Fraction[];
  if (!truth.isExact || g.every((x) => compareValues(x, g[0]) === 0)) return undefined;
  const unpaid = withoutRewards(flat);
  return range(flat.moveCount).map((move) => worthOf(unpaid, move, (j) => g[j]));
}

/** The move that both players pick in a state, by the gain after it and then by its worth. */
export function saddleMove(
  flat: FlatGame,
  state: number,
  gains: readonly Fraction[] | undefined,
  worths: readonly Claimed[],
): number {
  checkpointAt(state, 'judging the bias');
  const compare = (a: number, b: number): number =>
    (gains ? compareValues(gains[a], gains[b]) : 0) || compareValues(worths[a], worths[b]);
  const best = (moves: readonly number[], sign: number): number =>
    moves[bestIndex(moves, (a, b) => sign * compare(a, b) > 0)];
  const replies = (a: number): number[] =>
    range(flat.repliesTo(state, a)).map((b) => flat.moveAt(state, a, b));
  return best(
    range(flat.actionsIn(state)).map((a) => best(replies(a), 1)),
    -1,
  );
}

/** The largest of the ranges less the smallest. */
export function spreadOf(ranges: readonly Range[]): Range {
  const extreme = (pick: typeof larger): Range => ({
    lower: ranges.map(({ lower }) => lower).reduce((a, b) => pick(a, b)),
    upper: ranges.map(({ upper }) => upper).reduce((a, b) => pick(a, b)),
  });
  const { lower, upper } = difference(extreme(larger), extreme(smaller));
  return { lower: larger(lower, ZERO), upper };
}

/** Whether the shifts are one constant, to within the tolerance of the bias's span. */
function isLevel(
  shifts: readonly Range[],
  bias: readonly Range[],
  tolerance: Rational,
): boolean | undefined {
  return isWithin(spreadOf(shifts), spreadOf(bias), tolerance.add(tolerance));
}

/** The parts of the game between which no move leads. */
function islandsOf({ size, edgeStart, target, actionStart, moveStart }: FlatGame): number[][] {
  const leader = range(size);
  const find = (i: number): number => {
    while (leader[i] !== i) i = leader[i] = leader[leader[i]];
    return i;
  };
  for (let i = 0; i < size; i++) {
    const end = edgeStart[moveStart[actionStart[i + 1]]];
    for (let e = edgeStart[moveStart[actionStart[i]]]; e < end; e++)
      leader[find(target[e])] = find(i);
  }
  const islands = range(size).map((): number[] => []);
  for (let i = 0; i < size; i++) islands[find(i)].push(i);
  return islands.filter((island) => island.length > 0);
}

class Equation {
  /** r + P h for each move. */
  private readonly worths: Fraction[];
  /** f(h) − h − g for each state. */
  readonly residuals: Range[];

  constructor(
    private readonly flat: FlatGame,
    private readonly truth: MeanPayoff,
    private readonly h: readonly Fraction[],
    private readonly gains = gainsAfter(flat, truth),
  ) {
    this.worths = range(flat.moveCount).map((move) => {
      checkpointAt(move, 'judging the bias');
      return worthOf(flat, move, (j) => h[j]);
    });
    this.residuals = h.map((_, i) => this.excess(saddleMove(flat, i, gains, this.worths), i));
  }

  holds(tolerance: Rational): boolean | undefined {
    const each = this.residuals.map((gap, i) => isWithin(gap, rangeAt(this.truth, i), tolerance));
    return each.includes(false) ? false : each.includes(undefined) ? undefined : true;
  }

  /**
   * Without a renewal state, each recurrent class has a constant of its own. The game of the nearly
   * tight moves, with their excesses as rewards, has a bias that takes h to a solution near it.
   */
  isRoundedSolution({ tolerance, settings }: BiasRules): boolean {
    const { flat, truth, h, gains } = this;
    const largest = this.residuals
      .map((gap) => magnitude(gap).upper)
      .reduce((a, b) => larger(a, b));
    const slack = new Sum().add(largest as Fraction, SLACK).total();
    const excessOf = (move: number): Range => this.excess(move, flat.stateOfMove(move));
    const isTight = (move: number, i: number): boolean =>
      (!gains || compareValues(gains[move], truth.lower[i]) === 0) &&
      compareValues(magnitude(excessOf(move)).upper, slack) <= 0;
    const { game, origin } = subgame(flat, isTight);
    const reward = origin.map((move) =>
      flat.numbers.add(Rational.reduce(excessOf(move).lower as Fraction)),
    );
    const tight = gameOf(game.with({ reward }));
    const { bias: shifts = [] } = proved(tight, runEngine(tight, settings));
    const isSmall = islandsOf(game).every((island) =>
      isLevel(
        island.map((i) => point(shifts[i])),
        island.map((i) => rangeAt(truth.bias, i)),
        tolerance,
      ),
    );
    const moved = h.map((x, i) => new Sum().add(x).add(shifts[i]).total());
    return isSmall && new Equation(flat, truth, moved, gains).holds(tolerance) === true;
  }

  private excess(move: number, i: number): Range {
    return difference(point(minus(this.worths[move], this.h[i])), rangeAt(this.truth, i));
  }
}

/** An added state that an answer leaves out has the constant of a state that leads to it. */
function completions(
  { flat, own }: Layout,
  given: readonly (Fraction | undefined)[],
  { bias, policy }: MeanPayoff,
): Fraction[][] {
  const filledBy = (shift: Claimed): Fraction[] =>
    given.map((x, i) => x ?? (minus(bias.lower[i], shift) as Fraction));
  if (!given.includes(undefined)) return [filledBy(ZERO)];
  const leadsOut = (i: number): boolean =>
    flat.canReach(flat.moveAt(i, policy.min[i], policy.max[i][policy.min[i]]), (j) => j >= own);
  const near = range(own).find(leadsOut) ?? 0;
  return [filledBy(minus(bias.lower[near], given[near] ?? ZERO)), given.map((x) => x ?? ZERO)];
}

export function readBias(layout: Layout, raw: unknown): (Fraction | undefined)[] {
  return layout.vector(raw, 'bias').map((x, i) => {
    if (isInfinite(x))
      throw new Misfit('bias-not-a-number', `the bias of ${layout.nameOf(i)} is infinite`, i);
    if (x === undefined && i < layout.own)
      throw new Misfit('bias-shape', `the bias leaves out ${layout.nameOf(i)}`, i);
    return x;
  });
}

function judgeWhole(
  layout: Layout,
  h: readonly Fraction[],
  truth: MeanPayoff,
  rules: BiasRules,
): Finding[] {
  const { flat, own } = layout;
  const equation = new Equation(flat, truth, h);
  const holds = equation.holds(rules.tolerance);
  if (holds) return [];
  // Rounding a long bias can leave a larger residual than the tolerance allows.
  const bias = h.map((_, i) => rangeAt(truth.bias, i));
  const shifts = h.map((x, i) => difference(point(x), bias[i]));
  const isRounded = isLevel(shifts, bias, rules.tolerance);
  if (isRounded) return [];
  if (holds === undefined || isRounded === undefined) {
    const message = 'the bias is too near the edge of the tolerance to tell within the budget';
    return [{ code: 'bias-undecided', message }];
  }
  if (truth.isExact && findRenewalStates(flat).length === 0 && equation.isRoundedSolution(rules))
    return [];
  const errors = range(own).map((i) =>
    relative(magnitude(equation.residuals[i]).lower, magnitude(rangeAt(truth, i)).upper),
  );
  const state = bestIndex(errors, (a, b) => compareValues(a, b) > 0);
  const gap = `${truth.isExact ? '' : 'about '}${roughly(equation.residuals[state].lower)}`;
  const message = `the bias misses its equation, gain + bias = f(bias), by ${gap} in ${layout.nameOf(state)}`;
  return [{ code: 'bias-wrong', message, state }];
}

/** The findings on a bias, and the whole vector that was judged. */
export function judgeBias(
  layout: Layout,
  given: readonly (Fraction | undefined)[],
  truth: MeanPayoff,
  rules: BiasRules,
): { findings: Finding[]; h: Fraction[] } {
  const results = completions(layout, given, truth).map((h) => ({
    findings: judgeWhole(layout, h, truth, rules),
    h,
  }));
  return results.find(({ findings }) => findings.length === 0) ?? results[0];
}
