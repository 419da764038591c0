import type { Move } from '../game/game.js';
import { overBudget } from '../linear/integer-system.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { bitLength } from '../numbers/integers.js';
import { ZERO } from '../numbers/rational.js';
import { reduceIfShort } from '../numbers/reduce-all.js';
import { filled } from '../support/lists.js';

/** Shorter numbers cost no more than the game's own, and are not counted. */
const COUNTED = 1n << 256n;

/** Exact values in the making. Long ones stay unreduced, and their size is held to the budget. */
export class ExactVector {
  readonly entries: Fraction[];
  private readonly bits: Float64Array;
  private totalBits = 0;

  constructor(
    size: number,
    private readonly budgetBits: number,
  ) {
    this.entries = filled<Fraction>(size, ZERO);
    this.bits = new Float64Array(size);
  }

  set(i: number, x: Fraction): void {
    const { numerator, denominator } = (this.entries[i] = reduceIfShort(x));
    const isShort = denominator < COUNTED && numerator < COUNTED && -numerator < COUNTED;
    const bits = isShort ? 0 : bitLength(numerator) + bitLength(denominator);
    this.totalBits += bits - this.bits[i];
    this.bits[i] = bits;
    if (this.totalBits > this.budgetBits) throw overBudget(this.budgetBits);
  }

  /** M x for one move. */
  future({ to, discount }: Move): Sum {
    const sum = new Sum();
    for (const { state, probability } of to) sum.add(this.entries[state], probability);
    return sum.multiply(discount);
  }
}
