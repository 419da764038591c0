import Big from 'big.js';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import Fraction from 'fraction.js';
import { bigField, decimalField, type Field, float64, Rational, rationals } from 'policy-oracle';
import { fractions } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { exactValueOf } from '../src/numbers/doubles.js';
import { compareFractions, shareDenominator, Sum } from '../src/numbers/fraction.js';
import { gcd } from '../src/numbers/integers.js';
import { encloseLog } from '../src/numbers/logarithm.js';
import {
  EPSILON,
  laurentCoefficient,
  rationalFunctions,
} from '../src/numbers/rational-functions.js';
import { reduceAll } from '../src/numbers/reduce-all.js';
import { simplestBetween } from '../src/numbers/simplest.js';
import { q, refusal, texts } from './helpers/games.js';

const anySize = fc.oneof(fractions({ bits: 4 }), fractions({ bits: 54 }), fractions({ bits: 300 }));
const theirs = (x: Rational) => new Fraction(x.numerator, x.denominator);
const Wide = Decimal.clone({ precision: 900, rounding: Decimal.ROUND_HALF_EVEN });
const wide = (x: Rational) => new Wide(String(x.numerator)).div(String(x.denominator));
const euclid = (a: bigint, b: bigint) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};

describe('Rational', () => {
  test('agrees with fraction.js', () => {
    fc.assert(
      fc.property(anySize, anySize, (a, b) => {
        for (const operation of [
          'add',
          'sub',
          'mul',
          ...(b.sign() ? (['div'] as const) : []),
        ] as const) {
          expect(a[operation](b).toString()).toBe(theirs(a)[operation](theirs(b)).toFraction());
        }
        expect(a.compare(b)).toBe(theirs(a).compare(theirs(b)));
        expect(String(a.floor())).toBe(theirs(a).floor().toFraction());
        expect(a.pow(3).toString()).toBe(theirs(a).pow(3).toFraction());
      }),
      { numRuns: 1000 },
    );
  });

  test.each([
    ['0.1', '1/10'],
    ['-2.5e-3', '-1/400'],
    [' 6 / -4 ', '-3/2'],
    ['+.5', '1/2'],
    ['12345678901234567890.5', '24691357802469135781/2'],
    [0.1, '1/10'],
    [1e21, '1000000000000000000000'],
    [7n, '7'],
    [new Big('1.25'), '5/4'],
    [new Decimal('-1e-3'), '-1/1000'],
  ])('reads %s as %s', (input, expected) => expect(q(input).toString()).toBe(expected));

  test.each([
    ['1/0', 'zero-denominator'],
    ['', 'bad-number'],
    ['.', 'bad-number'],
    ['0x10', 'bad-number'],
    [NaN, 'bad-number'],
    ['1e999999999', 'exponent-too-large'],
  ])('refuses %j with %s', (input, code) => expect(refusal(() => q(input)).code).toBe(code));

  test('is immutable', () =>
    expect(() => Object.assign(q(1), { numerator: 2n })).toThrow(TypeError));

  test('rounds decimals as decimal.js does', () => {
    const modes = {
      nearest: Decimal.ROUND_HALF_EVEN,
      floor: Decimal.ROUND_FLOOR,
      ceiling: Decimal.ROUND_CEIL,
    } as const;
    fc.assert(
      fc.property(
        anySize,
        fc.integer({ min: 1, max: 200 }),
        fc.constantFrom(...(Object.keys(modes) as (keyof typeof modes)[])),
        (x, digits, mode) => {
          expect(x.toFixed(digits - 1, mode)).toBe(
            wide(x)
              .toFixed(digits - 1, modes[mode])
              .replace(/^-(?=[0.]*$)/, ''),
          );
          expect(
            wide(x).toSignificantDigits(digits, modes[mode]).eq(x.toSignificant(digits, mode)),
          ).toBe(true);
        },
      ),
      { numRuns: 500 },
    );
    expect(['0.5', '1.5', '2.5', '-2.5'].map((x) => q(x).toFixed(0))).toEqual([
      '0',
      '2',
      '2',
      '-2',
    ]);
    expect(['999.96', '1e-7', '123456'].map((x) => q(x).toSignificant(4))).toEqual([
      '1000',
      '1e-7',
      '1.235e5',
    ]);
  });

  test('converts to the double that the parser of JavaScript picks', () => {
    fc.assert(
      fc.property(
        fc.bigInt(1n, 10n ** 25n),
        fc.integer({ min: -350, max: 310 }),
        (digits, exponent) => {
          expect(q(`${digits}e${exponent}`).toNumber()).toBe(Number(`${digits}e${exponent}`));
        },
      ),
      { numRuns: 2000 },
    );
    fc.assert(
      fc.property(
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        (x) => Rational.reduce(exactValueOf(x)).toNumber() === x,
      ),
    );
  });
});

const infinitesimals = fc
  .array(fractions({ bits: 3 }), { minLength: 3, maxLength: 3 })
  .map(([a, b, c]) => {
    const { add, mul, div, from } = rationalFunctions;
    return div(add(from(a), mul(from(b), EPSILON)), add(from(c), EPSILON));
  });
// Rounded fields obey the laws where nothing is rounded.
const smallWhole = <T>(field: Field<T>) =>
  fc.constantFrom(-8, -2, -1, 0, 1, 2, 4).map((x) => field.from(q(x)));

describe.each<[string, Field<never>, fc.Arbitrary<unknown>]>([
  ['rationals', rationals, anySize],
  ['rational functions', rationalFunctions, infinitesimals],
  ['float64', float64, smallWhole(float64)],
  ['decimal.js', decimalField(20), smallWhole(decimalField(20))],
  ['big.js', bigField(10), smallWhole(bigField(10))],
] as never)(
  'the laws of an ordered field',
  (name, { add, sub, mul, div, compare, zero, one }, elements) => {
    test(name, () => {
      const element = elements as fc.Arbitrary<never>;
      fc.assert(
        fc.property(element, element, element, (a, b, c) => {
          const equations = [
            [add(a, b), add(b, a)],
            [mul(a, b), mul(b, a)],
            [add(add(a, b), c), add(a, add(b, c))],
            [mul(mul(a, b), c), mul(a, mul(b, c))],
            [mul(a, add(b, c)), add(mul(a, b), mul(a, c))],
            [add(a, zero), mul(a, one)],
            [add(sub(a, b), b), a],
            ...(compare(b, zero) ? [[mul(div(a, b), b), a]] : []),
          ];
          for (const [left, right] of equations) expect(compare(left, right)).toBe(0);
          expect(compare(add(a, c), add(b, c))).toBe(compare(a, b));
          expect(compare(mul(a, c), mul(b, c)) === compare(a, b) * compare(c, zero)).toBe(true);
        }),
      );
    });
  },
);

test('each rounded field rounds in its own way', () => {
  const third = <T>(field: Field<T>) => String(field.div(field.from(q('0.01')), field.from(q(3))));
  expect([third(decimalField(4)), third(bigField(4))]).toEqual(['0.003333', '0.0033']);
  expect(refusal(() => float64.mul(1e200, 1e200)).code).toBe('arithmetic-overflow');
});

test('ε is positive and below every fraction, and series have the known terms', () => {
  const { compare, zero, one, from, div, mul, sub } = rationalFunctions;
  expect([compare(EPSILON, zero), compare(EPSILON, from(q('1e-99')))]).toEqual([1, -1]);
  const x = div(one, mul(EPSILON, sub(from(q(2)), EPSILON)));
  expect(texts([-2, -1, 0, 1].map((power) => laurentCoefficient(x, power)))).toEqual([
    '0',
    '1/2',
    '1/4',
    '1/8',
  ]);
});

describe('the fast routes agree with the plain ones', () => {
  const long = fc.bigInt(1n, 2n ** 1500n);

  test("Lehmer's gcd", () => {
    fc.assert(
      fc.property(long, long, long, (a, b, c) => gcd(a * c, -b * c) === euclid(a * c, b * c)),
      { numRuns: 300 },
    );
  });

  test('sums without gcds', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(anySize, anySize), { maxLength: 5 }), (terms) => {
        const sum = terms.reduce((all, [x, weight]) => all.add(x, weight), new Sum());
        const expected = terms.reduce(
          (all, [x, weight]) => all.add(theirs(x).mul(theirs(weight))),
          new Fraction(0),
        );
        expect(Rational.reduce(sum.total()).toString()).toBe(expected.toFraction());
      }),
    );
  });

  test('reducing a vector at once, and sharing its denominator', () => {
    const factors = fc
      .subarray([2n ** 70n, 3n, 125n, 131n, 131n ** 3n, 2n ** 61n - 1n])
      .map((all) => all.reduce((a, b) => a * b, 1n));
    fc.assert(
      fc.property(
        long,
        fc.array(fc.tuple(fc.bigInt(-(2n ** 1500n), 2n ** 1500n), factors, factors), {
          maxLength: 6,
        }),
        (base, parts) => {
          const vector = parts.map(([x, up, down]) => ({
            numerator: x * up,
            denominator: (base + 2n ** 1400n) * down,
          }));
          expect(texts(reduceAll(vector))).toEqual(
            vector.map((x) => new Fraction(x.numerator, x.denominator).toFraction()),
          );
          expect(
            shareDenominator(vector).every((x, i) => compareFractions(x, vector[i]) === 0),
          ).toBe(true);
        },
      ),
      { numRuns: 50 },
    );
  });
});

test('no fraction in an interval has a smaller denominator than the simplest', () => {
  fc.assert(
    fc.property(fractions({ bits: 7 }), fractions({ bits: 7 }), (a, b) => {
      const [low, high] = [a.min(b), a.max(b)];
      const x = simplestBetween(low, high);
      expect(low.le(x) && x.le(high)).toBe(true);
      for (let d = 1n; d < x.denominator; d++)
        expect(Rational.of(high.mul(q(d)).floor(), d).lt(low)).toBe(true);
    }),
  );
});

test("logarithms are enclosed tightly around decimal.js's", () => {
  const Precise = Decimal.clone({ precision: 250 });
  fc.assert(
    fc.property(anySize, (y) => {
      const x = y.abs().add(q(1));
      const [low, high] = encloseLog(x, 100);
      const log = q(Precise.div(String(x.numerator), String(x.denominator)).ln());
      expect(low.le(log) && log.le(high) && high.sub(low).le(log.mul(q('1e-26')))).toBe(true);
    }),
    { numRuns: 40 },
  );
});
