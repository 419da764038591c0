import { checkpointAt } from '../support/progress.js';
import { bitLength } from './integers.js';
import { ONE, Rational } from './rational.js';

// decimal.js stops at about 1,000 digits of a logarithm, which λ = 1 − 10^−600 already passes.

type Interval = readonly [low: Rational, high: Rational];

const TWO = Rational.of(2);

/** ln y = 2z Σ z^2j / (2j + 1) with z = (y − 1)/(y + 1), for 1 ≤ y ≤ 2. */
function seriesLog(y: Rational, bits: bigint): Interval {
  const z = y.sub(ONE).div(y.add(ONE));
  const square = ((z.numerator ** 2n) << bits) / z.denominator ** 2n;
  let total = 0n;
  let count = 0n;
  for (let power = 1n << bits; power > 0n; power = (power * square) >> bits) {
    checkpointAt(Number(count), 'enclosing a logarithm');
    total += power / (2n * count++ + 1n);
  }
  // z² ≤ 1/9, so each rounded term is short by less than 4 units, and so is the whole tail.
  const scaled = (units: bigint): Rational => Rational.of(2n * units, 1n << bits).mul(z);
  return [scaled(total), scaled(total + 4n * (count + 1n))];
}

/** Bounds on ln x for x ≥ 1, with a relative width of about 2^−bits. */
export function encloseLog(x: Rational, bits: number): Interval {
  const doublings = bitLength(x.floor()) - 1;
  const rest = seriesLog(x.div(TWO.pow(doublings)), BigInt(bits));
  if (doublings === 0) return rest;
  const [low, high] = seriesLog(TWO, BigInt(bits)).map((log) => log.mul(Rational.of(doublings)));
  return [low.add(rest[0]), high.add(rest[1])];
}

/** Whether ln a / ln b = u/w. Then a = t^u and b = t^w for a fraction t, which bounds u and w. */
function isLogRatio(a: Rational, b: Rational, { numerator: u, denominator: w }: Rational): boolean {
  return u <= bitLength(a.numerator) && w <= bitLength(b.numerator) && a.pow(w).equals(b.pow(u));
}

/** ⌊factor · ln a / ln b⌋ for a ≥ 1 and b > 1. The precision rises until the floor is certain. */
export function floorOfLogRatio(a: Rational, b: Rational, factor = 1n): bigint {
  const times = Rational.of(factor);
  for (let bits = 64; ; bits *= 2) {
    const [top, bottom] = [encloseLog(a, bits), encloseLog(b, bits)];
    const low = times.mul(top[0]).div(bottom[1]).floor();
    const high = times.mul(top[1]).div(bottom[0]).floor();
    if (low === high) return low;
    if (high === low + 1n && isLogRatio(a, b, Rational.of(high, factor))) return high;
  }
}
