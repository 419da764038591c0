import { abs } from '../numbers/integers.js';

/** Conversions between integers and their digits in one base, by halving. */
export class Radix {
  /** base^(2^k). */
  private readonly squares: bigint[];

  constructor(readonly base: bigint) {
    this.squares = [base];
  }

  private square(level: number): bigint {
    while (this.squares.length <= level)
      this.squares.push(this.squares[this.squares.length - 1] ** 2n);
    return this.squares[level];
  }

  /** Σ digit(k) · base^k over k < count. Digits may be negative or exceed the base. */
  assemble(digit: (k: number) => number, count: number, from = 0): bigint {
    if (count === 1) return BigInt(digit(from));
    const level = 31 - Math.clz32(count - 1);
    const half = 2 ** level;
    const high = this.assemble(digit, count - half, from + half);
    return this.assemble(digit, half, from) + high * this.square(level);
  }

  /** Digits from the lowest up, each with the sign of x. */
  digitsOf(x: bigint): Int32Array {
    let levels = 0;
    while (this.square(levels) <= abs(x)) levels++;
    const digits = new Int32Array(2 ** levels);
    const split = (part: bigint, level: number, from: number): void => {
      if (level === 0) digits[from] = Number(part);
      if (level === 0 || part === 0n) return;
      const high = part / this.square(level - 1);
      split(part - high * this.square(level - 1), level - 1, from);
      split(high, level - 1, from + 2 ** (level - 1));
    };
    split(x, levels, 0);
    return digits;
  }
}
