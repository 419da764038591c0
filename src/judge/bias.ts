import type { Game, Move } from '../game/game.js';
import { isInfinite, roughly } from '../numbers/extended.js';
import { compareFractions, type Fraction, Sum } from '../numbers/fraction.js';
import type { Rational } from '../numbers/rational.js';
import { largest, smallest } from '../numbers/vectors.js';
import { bestIndex } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import { quote } from '../support/text.js';
import type { Finding } from './finding.js';
import { readClaimedVector, relativeSize, worstOf } from './numbers.js';

/** The true gain, and one true bias. */
export interface MeanPayoff {
  readonly gain: readonly Rational[];
  readonly bias: readonly Rational[];
}

type Pair = readonly [gain: Fraction, bias: Fraction];

function comparePairs(a: Pair, b: Pair): number {
  return compareFractions(a[0], b[0]) || compareFractions(a[1], b[1]);
}

/** f(h) − h − g in state i, over the moves that are best for the gain g. */
function residual(game: Game, i: number, g: readonly Rational[], h: readonly Fraction[]): Fraction {
  checkpointAt(i, 'judging the bias');
  const pairOf = ({ to, reward }: Move): Pair => {
    const drift = (x: readonly Fraction[]): Sum =>
      to
        .reduce((sum, { state, probability }) => sum.add(x[state], probability), new Sum())
        .subtract(x[i]);
    return [drift(g).total(), drift(h).add(reward).subtract(g[i]).total()];
  };
  const best = (pairs: readonly Pair[], sign: number): Pair =>
    pairs[bestIndex(pairs, (a, b) => sign * comparePairs(a, b) > 0)];
  const actions = game.states[i].actions.map(({ replies }) => best(replies.map(pairOf), 1));
  return best(actions, -1)[1];
}

/** Whether h is the true bias plus a constant, to within the tolerance of its span. Such rounding can leave a larger residual. */
function isRounded(
  h: readonly Fraction[],
  bias: readonly Rational[],
  tolerance: Rational,
): boolean {
  const shifts = h.map((x, i) => new Sum().add(x).subtract(bias[i]).total());
  const [least, most] = [-1, 1].map(
    (sign) => shifts[bestIndex(shifts, (a, b) => sign * compareFractions(a, b) > 0)],
  );
  const halfSpread = new Sum()
    .add(most)
    .subtract(least)
    .multiply({ numerator: 1n, denominator: 2n });
  return (
    compareFractions(
      relativeSize(halfSpread.total(), largest(bias).sub(smallest(bias))),
      tolerance,
    ) <= 0
  );
}

/** A bias is judged by its equation, so any constant may be added to it. */
export function judgeBias(
  game: Game,
  raw: unknown,
  truth: MeanPayoff,
  tolerance: Rational,
): Finding[] {
  const claimed = readClaimedVector(game, raw, 'bias');
  if (!Array.isArray(claimed)) return [claimed];
  const nameOf = (state: number): string => quote(game.states[state].name);
  if (!claimed.every((x): x is Fraction => !isInfinite(x))) {
    const state = claimed.findIndex(isInfinite);
    return [
      {
        code: 'bias-not-a-number',
        message: `the bias of state ${nameOf(state)} is infinite`,
        state,
      },
    ];
  }
  const residuals = game.states.map((_, i) => residual(game, i, truth.gain, claimed));
  const errors = residuals.map((gap, i) => relativeSize(gap, truth.gain[i]));
  const state = worstOf(errors, tolerance)?.state;
  if (state === undefined || isRounded(claimed, truth.bias, tolerance)) return [];
  const message = `the bias misses its equation, gain + bias = f(bias), by ${roughly(residuals[state])} in state ${nameOf(state)}`;
  return [{ code: 'bias-wrong', message, state }];
}
