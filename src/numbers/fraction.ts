import { abs, bitLength, gcd, lcm, signOf } from './integers.js';

/** A quotient with a positive denominator, not always in lowest terms. Every Rational is one. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

const UNIT: Fraction = { numerator: 1n, denominator: 1n };

export function negated({ numerator, denominator }: Fraction): Fraction {
  return { numerator: -numerator, denominator };
}

/** Not reduced. */
export function productOf(a: Fraction, b: Fraction): Fraction {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

export function compareFractions(a: Fraction, b: Fraction): number {
  return a.denominator === b.denominator
    ? signOf(a.numerator - b.numerator)
    : signOf(a.numerator * b.denominator - b.numerator * a.denominator);
}

/**
 * An exact running sum of weight × value, for short weights and possibly very long values. It
 * never takes a numerator's gcd, which would cost far more than the sum.
 */
export class Sum {
  private numerator = 0n;
  private weightDenominator = 1n;
  private valueDenominator = 1n;

  add(value: Fraction, weight: Fraction = UNIT): this {
    return this.include(value, weight.numerator, weight.denominator);
  }

  subtract(value: Fraction, weight: Fraction = UNIT): this {
    return this.include(value, -weight.numerator, weight.denominator);
  }

  subtractSum(other: Sum): this {
    const value = { numerator: other.numerator, denominator: other.valueDenominator };
    return this.include(value, -1n, other.weightDenominator);
  }

  multiply(weight: Fraction): this {
    this.numerator *= weight.numerator;
    this.weightDenominator *= weight.denominator;
    return this;
  }

  sign(): number {
    return signOf(this.numerator);
  }

  total(): Fraction {
    const denominator = times(this.weightDenominator, this.valueDenominator);
    return { numerator: this.numerator, denominator };
  }

  private include(value: Fraction, top: bigint, bottom: bigint): this {
    if (value.numerator === 0n) return this;
    if (this.numerator === 0n) {
      this.numerator = times(value.numerator, top);
      this.weightDenominator = bottom;
      this.valueDenominator = value.denominator;
      return this;
    }
    let widening = 1n;
    if (bottom !== this.weightDenominator) {
      const shared = gcd(bottom, this.weightDenominator);
      top = times(top, over(this.weightDenominator, shared));
      widening = over(bottom, shared);
      this.weightDenominator = times(this.weightDenominator, widening);
    }
    if (value.denominator !== this.valueDenominator) {
      const shared = commonFactor(value.denominator, this.valueDenominator);
      const wider = over(value.denominator, shared);
      top = times(top, over(this.valueDenominator, shared));
      widening = times(widening, wider);
      this.valueDenominator = times(this.valueDenominator, wider);
    }
    this.numerator = times(this.numerator, widening) + times(value.numerator, top);
    return this;
  }
}

// Most factors are 1, and every product allocates.

function times(a: bigint, b: bigint): bigint {
  return b === 1n ? a : a === 1n ? b : a * b;
}

function over(a: bigint, divisor: bigint): bigint {
  return divisor === 1n ? a : divisor === a ? 1n : a / divisor;
}

/** The gcd of two denominators, of which one mostly divides the other. */
function commonFactor(a: bigint, b: bigint): bigint {
  if (a === 1n || b === 1n) return 1n;
  const small = a < b ? a : b;
  const rest = (a < b ? b : a) % small;
  return rest === 0n ? small : gcd(small, rest);
}

const LONG = 1n << 512n;

/**
 * The same numbers, the long ones over one denominator where that lengthens them little. Sums of
 * them then need no gcd at all.
 */
export function shareDenominator(vector: readonly Fraction[]): readonly Fraction[] {
  const longest = vector.reduce((most, x) => (x.denominator > most ? x.denominator : most), 1n);
  if (longest < LONG) return vector;
  const slack = BigInt(bitLength(longest) >> 3);
  const [shortest, ceiling] = [longest >> slack, longest << slack];
  let common = longest;
  for (const { denominator } of vector) {
    if (denominator < shortest || denominator === common || common % denominator === 0n) continue;
    common = lcm(common, denominator);
    if (common > ceiling) return vector;
  }
  return vector.map((x) =>
    x.denominator < shortest
      ? x
      : { numerator: x.numerator * (common / x.denominator), denominator: common },
  );
}

/** The nearest double, with ties to even. Only for guesses and display. */
export function toDouble({ numerator, denominator }: Fraction): number {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Math.abs(top) < 2 ** 53 && bottom < 2 ** 53) return top / bottom;
  const size = abs(numerator);
  const inUnitsOf = (exponent: number): Fraction =>
    exponent < 0
      ? { numerator: size << BigInt(-exponent), denominator }
      : { numerator: size, denominator: denominator << BigInt(exponent) };
  const rough = bitLength(size) - bitLength(denominator);
  const leading = compareFractions(inUnitsOf(rough), UNIT) < 0 ? rough - 1 : rough;
  const lastPlace = Math.max(leading - 52, -1074);
  const magnitude = Number(roundHalfEven(inUnitsOf(lastPlace))) * 2 ** lastPlace;
  return numerator < 0n ? -magnitude : magnitude;
}

/** x to a relative 2^−51 or an absolute 10^−290, or NaN beyond 10^100. Far quicker than the nearest. */
export function toRoughDouble({ numerator, denominator }: Fraction): number {
  let rough = Number(numerator);
  const bottom = Number(denominator);
  if (Math.abs(rough) < Infinity && bottom < Infinity) rough /= bottom;
  else {
    const [up, down] = [numerator, denominator].map((x) => Math.max(0, bitLength(x) - 64));
    rough =
      (Number(numerator >> BigInt(up)) / Number(denominator >> BigInt(down))) * 2 ** (up - down);
  }
  return Math.abs(rough) < 1e100 ? rough : NaN;
}

/** The nearest integer, with ties to even. */
export function roundHalfEven({ numerator, denominator }: Fraction): bigint {
  const size = abs(numerator);
  const quotient = size / denominator;
  const twiceRest = 2n * (size - quotient * denominator);
  const up = twiceRest > denominator || (twiceRest === denominator && (quotient & 1n) === 1n);
  const rounded = up ? quotient + 1n : quotient;
  return numerator < 0n ? -rounded : rounded;
}
