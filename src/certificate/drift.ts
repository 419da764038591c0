// The one sum that the kernel takes. Rigorous float bounds settle its sign where they can.
import type { FlatGame } from '../game/flat.js';
import { type Infinite, isInfinite } from '../numbers/extended.js';
import { type Fraction, shareDenominator, Sum, toRoughDouble } from '../numbers/fraction.js';
import { ONE_ID, ZERO_ID } from '../numbers/pool.js';
import { ONE, ZERO } from '../numbers/rational.js';

/** Covers the entries and products that underflow, since no rough entry passes 10^100. */
const UNDERFLOW = 1e-190;

/** One number per state, with a double near each. */
export class Vector {
  readonly rough: Float64Array;
  private shared?: readonly Fraction[];

  constructor(readonly entries: readonly Fraction[]) {
    this.rough = new Float64Array(entries.length);
    for (let i = 0; i < entries.length; i++) this.rough[i] = toRoughDouble(entries[i]);
  }

  /** The same numbers, in the form that is quickest to add. */
  get summands(): readonly Fraction[] {
    return (this.shared ??= shareDenominator(this.entries));
  }
}

/** The vector with 0 in place of each infinite entry. */
export function finiteParts(value: readonly (Fraction | Infinite)[]): Vector {
  return new Vector(value.map((x) => (isInfinite(x) ? ZERO : x)));
}

/** The sign of reward + M x − x_i − less_i, for a move of state i. `reward` is a number's id. */
export type DriftSign = (
  game: FlatGame,
  move: number,
  i: number,
  x: Vector,
  reward?: number,
  less?: Vector,
) => number;

export const exactDriftSign: DriftSign = (game, move, i, x, reward = ZERO_ID, less) => {
  const { numbers, edgeStart, target, probability, discount } = game;
  const { summands } = x;
  const sum = new Sum();
  for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++)
    sum.add(summands[target[e]], numbers.exact(probability[e]));
  sum.multiply(numbers.exact(discount[move]));
  sum.subtract(summands[i]).add(ONE, numbers.exact(reward));
  return (less ? sum.subtract(less.summands[i]) : sum).sign();
};

/** 0 where floats cannot tell. */
const roughDriftSign: DriftSign = (game, move, i, { rough }, reward = ZERO_ID, less) => {
  const { numbers, edgeStart, target, probability, discount } = game;
  const { floats, errors } = numbers;
  let total = 0;
  let size = 0;
  let error = 0;
  for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++) {
    const term = floats[probability[e]] * rough[target[e]];
    total += term;
    size += Math.abs(term);
    error += errors[probability[e]] * Math.abs(rough[target[e]]);
  }
  const factor = floats[discount[move]];
  const doubt = errors[discount[move]];
  const taken = less ? less.rough[i] : 0;
  const drift = floats[reward] + factor * total - rough[i] - taken;
  // A term is rounded once per edge and four more times, and a rough entry counts as four.
  const noise = (edgeStart[move + 1] - edgeStart[move] + 8) * 2 ** -53;
  const sizes = factor * size + Math.abs(floats[reward]) + Math.abs(rough[i]) + Math.abs(taken);
  const bound =
    noise * sizes + (factor + doubt) * (error + UNDERFLOW) + doubt * size + errors[reward];
  // The margin covers the rounding of the bound itself. A NaN decides nothing.
  // Stryker disable next-line EqualityOperator: by that margin, ≥ gives the same signs.
  return Math.abs(drift) > 1.01 * bound + UNDERFLOW ? Math.sign(drift) : 0;
};

/** M x = x_i, because the probabilities sum to 1 and every target holds the very entry of i. */
function isLevel(game: FlatGame, move: number, i: number, { entries }: Vector): boolean {
  if (game.discount[move] !== ONE_ID || game.ends(move)) return false;
  for (let e = game.edgeStart[move]; e < game.edgeStart[move + 1]; e++)
    if (entries[game.target[e]] !== entries[i]) return false;
  return true;
}

/** Always equal to `exactDriftSign`. */
export const driftSign: DriftSign = (game, move, i, x, reward = ZERO_ID, less) => {
  const isBare = reward === ZERO_ID && (!less || less.entries[i].numerator === 0n);
  if (isBare && isLevel(game, move, i, x)) return 0;
  return (
    roughDriftSign(game, move, i, x, reward, less) || exactDriftSign(game, move, i, x, reward, less)
  );
};
