import type { Fraction } from '../numbers/fraction.js';
import { bitLength, bitLengthBelow, euclidSteps } from '../numbers/integers.js';
import { checkpointAt } from '../support/progress.js';

/** A random residue passes for a fraction with a chance of about 2^−MARGIN_BITS. */
export const MARGIN_BITS = 40;

/** The short fraction that is congruent to `residue`, if there plainly is one. */
export function reconstruct(residue: bigint, modulus: bigint): Fraction | undefined {
  const total = bitLength(modulus);
  const half = 1n << BigInt(total >> 1);
  // One batch of Lehmer's steps removes fewer than 64 bits, so it cannot jump past the answer.
  const nearHalf = half << 64n;
  let [a, b, s, t] = [modulus, ((residue % modulus) + modulus) % modulus, 0n, 1n];
  for (let bits = total, step = 0; b >= nearHalf; step++) {
    checkpointAt(step, 'recovering fractions');
    const [p, q, u, v] = euclidSteps(a, b, bits);
    [a, b, s, t] = [p * a + q * b, u * a + v * b, p * s + q * t, u * s + v * t];
    bits = bitLengthBelow(a, bits);
  }
  while (b >= half) {
    const quotient = a / b;
    [a, b, s, t] = [b, a - quotient * b, t, s - quotient * t];
  }
  if (bitLength(b) + bitLength(t) + MARGIN_BITS > total) return undefined;
  return t < 0n ? { numerator: -b, denominator: -t } : { numerator: b, denominator: t };
}
