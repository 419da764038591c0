import type { Move } from '../game/game.js';
import { overBudget } from '../linear/integer-system.js';
import { type Fraction, Sum, toDouble } from '../numbers/fraction.js';
import { bitLength } from '../numbers/integers.js';
import { ZERO } from '../numbers/rational.js';
import { reduceIfShort } from '../numbers/reduce-all.js';
import { filled } from '../support/lists.js';

/** Shorter numbers cost no more than the game's own, and are not counted. */
const COUNTED = 1n << 256n;

/** Exact values in the making. Long ones stay unreduced, and their size is held to the budget. */
export class ExactVector {
  readonly entries: Fraction[];
  /** Each entry to a relative 2^−51 or an absolute 10^−300, or NaN for one beyond 10^100. */
  private readonly rough: Float64Array;
  private readonly bits: Float64Array;
  private totalBits = 0;

  constructor(
    size: number,
    private readonly budgetBits: number,
  ) {
    this.entries = filled<Fraction>(size, ZERO);
    this.rough = new Float64Array(size);
    this.bits = new Float64Array(size);
  }

  set(i: number, x: Fraction): void {
    const { numerator, denominator } = (this.entries[i] = reduceIfShort(x));
    const isShort = denominator < COUNTED && numerator < COUNTED && -numerator < COUNTED;
    const [top, bottom] = isShort ? [0, 0] : [bitLength(numerator), bitLength(denominator)];
    const [topShift, bottomShift] = [Math.max(0, top - 64), Math.max(0, bottom - 64)];
    const leading =
      Number(numerator >> BigInt(topShift)) / Number(denominator >> BigInt(bottomShift));
    const rough = leading * 2 ** (topShift - bottomShift);
    this.rough[i] = Math.abs(rough) < 1e100 ? rough : NaN;
    const bits = top + bottom;
    this.totalBits += bits - this.bits[i];
    this.bits[i] = bits;
    if (this.totalBits > this.budgetBits) throw overBudget(this.budgetBits);
  }

  /** Copies one entry to all states. It takes no more room. */
  fillFrom(i: number): void {
    this.entries.fill(this.entries[i]);
    this.rough.fill(this.rough[i]);
  }

  /** Doubles with low ≤ reward + M x ≤ high. Where floats cannot tell, they are NaN. */
  enclose({ to, discount }: Move, reward: Fraction): { low: number; high: number } {
    let [total, size] = [0, 0];
    for (const { state, probability } of to) {
      const term = toDouble(probability) * this.rough[state];
      total += term;
      size += Math.abs(term);
    }
    const [factor, paid] = [toDouble(discount), toDouble(reward)];
    // Each term is rounded fewer than to.length + 16 times. The constant covers underflow.
    const error =
      (to.length + 16) * 2 ** -52 * (factor * size + Math.abs(paid)) + (factor + 1) * 1e-190;
    return { low: paid + factor * total - error, high: paid + factor * total + error };
  }

  /** M x for one move. */
  future({ to, discount }: Move): Sum {
    const sum = new Sum();
    for (const { state, probability } of to) sum.add(this.entries[state], probability);
    return sum.multiply(discount);
  }
}
