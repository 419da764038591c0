import { checkpointAt } from '../support/progress.js';
import { Rational, ZERO } from './rational.js';

/** The fraction of least denominator in [low, high], from their common continued fraction. */
export function simplestBetween(low: Rational, high: Rational): Rational {
  if (high.sign() < 0) return simplestBetween(high.neg(), low.neg()).neg();
  if (low.sign() <= 0) return ZERO;
  // The answer is (p·x + q)/(r·x + s) for the simplest x in [a/b, c/d].
  let [p, q, r, s] = [1n, 0n, 0n, 1n];
  let [a, b, c, d] = [low.numerator, low.denominator, high.numerator, high.denominator];
  for (let step = 0; ; step++) {
    checkpointAt(step, 'simplifying a fraction');
    const ceiling = (a + b - 1n) / b;
    if (ceiling * d <= c) return Rational.of(p * ceiling + q, r * ceiling + s);
    const whole = ceiling - 1n;
    [p, q, r, s] = [p * whole + q, p, r * whole + s, r];
    [a, b, c, d] = [d, c - whole * d, b, a - whole * b];
  }
}

export function simplestNear(x: Rational, radius: Rational): Rational {
  return simplestBetween(x.sub(radius), x.add(radius));
}
