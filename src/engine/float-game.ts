import type { Skeleton } from '../graph/skeleton.js';
import { type Fraction, toDouble } from '../numbers/fraction.js';
import { abs, bitLength } from '../numbers/integers.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { checkpointAt } from '../support/progress.js';

/** A game's weights as doubles, by edge, and each move's 1 − Σ weights, rounded only once. */
export interface FloatWeights {
  readonly weight: Float64Array;
  readonly leak: Float64Array;
}

/** Rewards as doubles, in units of 2^exponent so that none overflows. */
export interface FloatRewards {
  readonly reward: Float64Array;
  readonly exponent: number;
}

export function floatWeights({ moves, edgeStart, target }: Skeleton): FloatWeights {
  const weight = new Float64Array(target.length);
  const leak = new Float64Array(moves.length);
  let last: Rational | undefined;
  let [factor, loss] = [0, 1];
  for (let m = 0; m < moves.length; m++) {
    checkpointAt(m, 'guessing the policies');
    const { discount, to } = moves[m];
    if (discount !== last)
      [last, factor, loss] = [discount, toDouble(discount), toDouble(ONE.sub(discount))];
    leak[m] = to.length === 0 ? 1 : loss;
    for (let e = edgeStart[m]; e < edgeStart[m + 1]; e++) {
      weight[e] = factor * toDouble(to[e - edgeStart[m]].probability);
    }
  }
  return { weight, leak };
}

export function timesPowerOfTwo({ numerator, denominator }: Fraction, exponent: number): Fraction {
  return exponent >= 0
    ? { numerator: numerator << BigInt(exponent), denominator }
    : { numerator, denominator: denominator << BigInt(-exponent) };
}

export function floatRewards({ moves }: Skeleton): FloatRewards {
  const reward = new Float64Array(moves.length);
  let largest = 0;
  for (let m = 0; m < moves.length; m++) {
    largest = Math.max(largest, Math.abs((reward[m] = toDouble(moves[m].reward))));
  }
  if (largest > 1e-50 && largest < 1e50) return { reward, exponent: 0 };
  const sizes = moves
    .filter((move) => move.reward.sign() !== 0)
    .map((move) => bitLength(abs(move.reward.numerator)) - bitLength(move.reward.denominator));
  const exponent = sizes.reduce((most, size) => Math.max(most, size), sizes[0] ?? 0);
  return {
    reward: reward.map((_, m) => toDouble(timesPowerOfTwo(moves[m].reward, -exponent))),
    exponent,
  };
}
