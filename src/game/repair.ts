// The rules for rounded numbers, in exact arithmetic. spec/formats.md states them.
import { decimalExponent } from '../numbers/decimals.js';
import {
  compareFractions,
  type Fraction,
  productOf,
  roundHalfEven,
  Sum,
} from '../numbers/fraction.js';
import { abs } from '../numbers/integers.js';
import type { Literal } from '../numbers/parse.js';
import { ONE, Rational } from '../numbers/rational.js';
import { simplestNear } from '../numbers/simplest.js';

const over = (denominator: bigint): Fraction => ({ numerator: 1n, denominator });

export const LARGEST_MISS = Rational.of(1, 100_000);
/** Relative noise of a double after a few dozen operations. */
export const DOUBLE_NOISE = over(2n ** 48n);
/** Absolute noise of a double computed as 1 − x, up to a share of the number. */
export const COMPLEMENT_NOISE = over(2n ** 50n);
export const COMPLEMENT_SHARE = over(10n ** 10n);
export const FLOAT32_NOISE = over(2n ** 23n);
/** A random number has at most about this chance to pass for a simple fraction. */
export const COINCIDENCE = over(1000n);
/** A decimal this short is plain too, however large its denominator. */
export const SHORT_DIGITS = 10;

const larger = (a: Fraction, b: Fraction): Fraction => (compareFractions(a, b) < 0 ? b : a);
const smaller = (a: Fraction, b: Fraction): Fraction => (compareFractions(a, b) < 0 ? a : b);

function powerOfTen(k: number): Fraction {
  return k < 0 ? over(10n ** BigInt(-k)) : { numerator: 10n ** BigInt(k), denominator: 1n };
}

/**
 * The digits that a decimal was rounded to, or 0 if it is too short to have been rounded. A tool
 * that prints a known `precision` may have cut trailing zeros.
 */
export function roundedDigits(digits: number, precision?: number): number {
  if (precision === undefined) return digits >= 12 ? digits : 0;
  return digits >= precision - 2 ? Math.max(digits, precision) : 0;
}

function plainFraction(value: Rational, digits: number): Rational | undefined {
  if (value.denominator === 1n) return undefined;
  const [size, exponent] = [value.abs(), decimalExponent(value)];
  const halfUnit = productOf(powerOfTen(exponent - digits + 1), over(2n));
  const complement = smaller(COMPLEMENT_NOISE, productOf(size, COMPLEMENT_SHARE));
  const radius = larger(halfUnit, larger(productOf(size, DOUBLE_NOISE), complement));
  let plain = simplestNear(value, radius);
  const chance = productOf(radius, { numerator: plain.denominator ** 2n, denominator: 1n });
  if (compareFractions(chance, COINCIDENCE) > 0) {
    const places = SHORT_DIGITS - 1 - exponent;
    const units = {
      numerator: roundHalfEven(productOf(value, powerOfTen(places))),
      denominator: 1n,
    };
    const short = productOf(units, powerOfTen(-places));
    const { numerator, denominator } = new Sum().add(short).subtract(value).total();
    if (compareFractions(radius, { numerator: abs(numerator), denominator }) < 0) return undefined;
    plain = Rational.reduce(short);
  }
  return plain.equals(value) ? undefined : plain;
}

/** A number from a file. */
export class Written {
  readonly value: Rational;
  /** The digits that it may have been rounded to, or 0. */
  readonly digits: number;
  private found?: Rational | null;

  constructor(literal: Literal, precision?: number) {
    this.value = Rational.reduce(literal);
    this.digits = roundedDigits(literal.significantDigits ?? 0, precision);
  }

  /** The simple fraction that it plainly stands for, if that is another number. */
  get plain(): Rational | undefined {
    if (this.found === undefined)
      this.found = (this.digits > 0 && plainFraction(this.value, this.digits)) || null;
    return this.found ?? undefined;
  }
}

export function totalOf(row: readonly Fraction[]): Rational {
  const total = new Sum();
  for (const probability of row) total.add(ONE, probability);
  return Rational.reduce(total.total());
}

function sumsToOne(row: readonly Rational[]): boolean {
  if (row.length > 8) {
    // Unrelated denominators make the exact sum long. Nearly always 128 binary places refute it.
    let rest = 1n << 128n;
    for (const { numerator, denominator } of row) rest -= (numerator << 128n) / denominator;
    if (rest < 0n || rest > row.length) return false;
  }
  return totalOf(row).equals(ONE);
}

/** Rule 1: the plain fractions, if they sum to 1. */
export function snapped(row: readonly Written[]): Rational[] | undefined {
  if (!row.some(({ plain }) => plain)) return undefined;
  const candidate = row.map(({ value, plain }) => plain ?? value);
  return sumsToOne(candidate) ? candidate : undefined;
}

/** The simplest fractions within the miss, or within a relative noise too, if they sum to 1. */
export function simplified(
  row: readonly Written[],
  total: Rational,
  noise?: Fraction,
): Rational[] | undefined {
  const miss = total.sub(ONE).abs();
  const candidate = row.map(({ value }) => {
    const radius = noise ? larger(miss, productOf(value, noise)) : miss;
    // The cap keeps a rare transition from being rounded away.
    return simplestNear(value, smaller(radius, productOf(value, COINCIDENCE)));
  });
  return sumsToOne(candidate) ? candidate : undefined;
}

export function divided(row: readonly Written[], total: Rational): Rational[] {
  return row.map(({ value }) => value.div(total));
}

/** Rule 3, for a row that misses 1 by a little. */
export function repaired(row: readonly Written[], total: Rational): Rational[] {
  return (
    snapped(row) ??
    simplified(row, total) ??
    simplified(row, total, FLOAT32_NOISE) ??
    divided(row, total)
  );
}
