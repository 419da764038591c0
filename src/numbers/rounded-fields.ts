import Big from 'big.js';
import { Decimal } from 'decimal.js';
import { inputError, limitError, requireInteger } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { checkpoint } from '../support/progress.js';
import { quote } from '../support/text.js';
import { toFixed, toSignificant } from './decimals.js';
import { exactValueOf } from './doubles.js';
import type { Arithmetic } from './field.js';
import { type Fraction, productOf } from './fraction.js';
import { abs } from './integers.js';
import { parseLiteral } from './parse.js';
import { Rational } from './rational.js';

function finite(x: number): number {
  if (Number.isFinite(x)) return x;
  throw limitError('arithmetic-overflow', 'a number left the range of float64');
}

/** IEEE doubles. An overflow is an error. */
export const float64: Arithmetic<number> = {
  name: 'float64',
  zero: 0,
  one: 1,
  from: (x) => finite(x.toNumber()),
  toRational: (x) => Rational.reduce(exactValueOf(x)),
  add: (a, b) => finite(a + b),
  sub: (a, b) => finite(a - b),
  mul: (a, b) => finite(a * b),
  div: (a, b) => finite(a / b),
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
};

function toRational(x: Decimal | Big): Rational {
  checkpoint('reducing fractions');
  return Rational.reduce(exactly(x));
}

/** Past this many digits, one product or quotient of either library could outlast a deadline. */
const LONG = 200;

function exactly(x: Decimal | Big): Fraction {
  return parseLiteral(x.toFixed(), limits.solutionDigits);
}

function inverse({ numerator, denominator }: Fraction): Fraction {
  return { numerator: numerator < 0n ? -denominator : denominator, denominator: abs(numerator) };
}

/** The same correctly rounded results, from BigInt's quicker products, with a look at the clock. */
function withLongProducts<T extends Decimal | Big>(
  field: Arithmetic<T>,
  round: (x: Fraction) => T,
): Arithmetic<T> {
  const timed = (x: Fraction): T => {
    checkpoint(`computing in ${field.name}`);
    return round(x);
  };
  return {
    ...field,
    from: timed,
    mul: (a, b) => timed(productOf(exactly(a), exactly(b))),
    div: (a, b) =>
      field.compare(b, field.zero) === 0
        ? field.div(a, b)
        : timed(productOf(exactly(a), inverse(exactly(b)))),
  };
}

/** decimal.js, with every result rounded to `digits` significant digits. */
export function decimalField(digits: number): Arithmetic<Decimal> {
  const precision = requireInteger('the number of digits', digits, 1, limits.precision);
  const Rounded = Decimal.clone({ defaults: true, precision, rounding: Decimal.ROUND_HALF_EVEN });
  const round = (x: Fraction): Decimal => new Rounded(toSignificant(x, digits));
  const field: Arithmetic<Decimal> = {
    name: `decimal:${digits}`,
    zero: new Rounded(0),
    one: new Rounded(1),
    from: round,
    toRational,
    add: (a, b) => Rounded.add(a, b),
    sub: (a, b) => Rounded.sub(a, b),
    mul: (a, b) => Rounded.mul(a, b),
    div: (a, b) => Rounded.div(a, b),
    compare: (a, b) => a.cmp(b),
  };
  return digits > LONG ? withLongProducts(field, round) : field;
}

/** big.js, with every result rounded to `places` digits after the point. */
export function bigField(places: number): Arithmetic<Big> {
  const Rounded = Big();
  Rounded.DP = requireInteger('the number of places', places, 0, limits.precision);
  Rounded.RM = Rounded.roundHalfEven;
  const round = (x: Fraction): Big => new Rounded(toFixed(x, places));
  const field: Arithmetic<Big> = {
    name: `big:${places}`,
    zero: new Rounded(0),
    one: new Rounded(1),
    from: round,
    toRational,
    add: (a, b) => a.plus(b),
    sub: (a, b) => a.minus(b),
    mul: (a, b) => new Rounded(a).times(b).round(places),
    div: (a, b) => new Rounded(a).div(b),
    compare: (a, b) => a.cmp(b),
  };
  return places > LONG ? withLongProducts(field, round) : field;
}

/** `float64`, `decimal:30` or `big:20`. */
export function roundedArithmetic(name: string): Arithmetic<unknown> {
  if (name === 'float64') return float64;
  const [, library, precision] = /^(decimal|big):(\d+)$/.exec(name) ?? [];
  if (library === 'decimal') return decimalField(Number(precision));
  if (library === 'big') return bigField(Number(precision));
  const known = 'rational, float64, decimal:DIGITS or big:PLACES';
  throw inputError('bad-option', `unknown arithmetic ${quote(name)}; use ${known}`);
}
