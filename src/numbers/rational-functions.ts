import { filled, range } from '../support/lists.js';
import type { Field } from './field.js';
import { ONE, type Rational, ZERO } from './rational.js';

/** Coefficients from the constant term up, without trailing zeros. */
type Polynomial = readonly Rational[];

/** A quotient of coprime polynomials in ε. */
export interface RationalFunction {
  readonly top: Polynomial;
  readonly bottom: Polynomial;
}

function trimmed(p: Polynomial): Polynomial {
  return p.slice(0, p.findLastIndex((c) => c.sign() !== 0) + 1);
}

function plus(p: Polynomial, q: Polynomial): Polynomial {
  const degrees = range(Math.max(p.length, q.length));
  return trimmed(degrees.map((k) => (p[k] ?? ZERO).add(q[k] ?? ZERO)));
}

function times(p: Polynomial, q: Polynomial): Polynomial {
  const product = filled(p.length + q.length, ZERO);
  p.forEach((a, i) => q.forEach((b, j) => (product[i + j] = product[i + j].add(a.mul(b)))));
  return trimmed(product);
}

function divide(p: Polynomial, q: Polynomial): { quotient: Polynomial; remainder: Polynomial } {
  const quotient = filled(p.length, ZERO);
  const remainder = [...p];
  for (let k = p.length - q.length; k >= 0; k--) {
    quotient[k] = remainder[k + q.length - 1].div(q[q.length - 1]);
    q.forEach((c, j) => (remainder[k + j] = remainder[k + j].sub(c.mul(quotient[k]))));
  }
  return { quotient: trimmed(quotient), remainder: trimmed(remainder) };
}

const order = (p: Polynomial): number => p.findIndex((c) => c.sign() !== 0);
const negated = (p: Polynomial): Polynomial => p.map((c) => c.neg());

/** In lowest terms, with 1 as the bottom's lowest coefficient, so the bottom is positive. */
function quotientOf(top: Polynomial, bottom: Polynomial): RationalFunction {
  let [common, rest] = [bottom, top];
  while (rest.length > 0) {
    const monic = times(rest, [rest[rest.length - 1].inverse()]);
    [common, rest] = [monic, divide(common, monic).remainder];
  }
  const divisor = times(common, [bottom[order(bottom)].div(common[order(common)])]);
  return { top: divide(top, divisor).quotient, bottom: divide(bottom, divisor).quotient };
}

function differenceTop(a: RationalFunction, b: RationalFunction): Polynomial {
  return plus(times(a.top, b.bottom), negated(times(b.top, a.bottom)));
}

/** A positive infinitesimal. */
export const EPSILON: RationalFunction = { top: [ZERO, ONE], bottom: [ONE] };

/** Q(ε), ordered as the functions are for all small ε > 0. */
export const rationalFunctions: Field<RationalFunction> = {
  zero: { top: [], bottom: [ONE] },
  one: { top: [ONE], bottom: [ONE] },
  from: (x) => ({ top: trimmed([x]), bottom: [ONE] }),
  add: (a, b) => rationalFunctions.sub(a, { top: negated(b.top), bottom: b.bottom }),
  sub: (a, b) => quotientOf(differenceTop(a, b), times(a.bottom, b.bottom)),
  mul: (a, b) => quotientOf(times(a.top, b.top), times(a.bottom, b.bottom)),
  div: (a, b) => quotientOf(times(a.top, b.bottom), times(a.bottom, b.top)),
  compare(a, b) {
    const gap = differenceTop(a, b);
    return gap.length === 0 ? 0 : gap[order(gap)].sign();
  },
};

/** The coefficient of ε^power in the Laurent series at 0. */
export function laurentCoefficient({ top, bottom }: RationalFunction, power: number): Rational {
  const unit = bottom.slice(order(bottom));
  const series: Rational[] = [];
  for (let k = 0; k <= power + order(bottom); k++) {
    const known = series.reduce((total, c, j) => total.add(c.mul(unit[k - j] ?? ZERO)), ZERO);
    series.push((top[k] ?? ZERO).sub(known));
  }
  return series.at(-1) ?? ZERO;
}
