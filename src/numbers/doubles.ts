import type { Fraction } from './fraction.js';

const bytes = new DataView(new ArrayBuffer(8));

/** The number that a finite double is, to the last bit. */
export function exactValueOf(double: number): Fraction {
  bytes.setFloat64(0, double);
  const bits = bytes.getBigUint64(0);
  const biased = Number((bits >> 52n) & 0x7ffn);
  const mantissa = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  const numerator = double < 0 ? -mantissa : mantissa;
  const exponent = double === 0 ? 0 : Math.max(biased, 1) - 1075;
  return exponent >= 0
    ? { numerator: numerator << BigInt(exponent), denominator: 1n }
    : { numerator, denominator: 1n << BigInt(-exponent) };
}
