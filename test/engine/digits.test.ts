import fc from 'fast-check';
import {
  type DigitsCertificate,
  type Enclosure,
  evaluatePolicy,
  type Game,
  Rational,
  solve,
  solveToDigits,
  type Value,
  type StateSpec,
} from 'policy-oracle';
import { classNames, games } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { engineSettings } from '../../src/engine/settings.js';
import { firstPolicy } from '../../src/game/policy.js';
import { isInfinite } from '../../src/numbers/extended.js';
import type { Fraction } from '../../src/numbers/fraction.js';
import { proveBounds } from '../../src/solve/bounds.js';
import { toEnclosedSolution } from '../../src/solve/digits.js';
import { range } from '../../src/support/lists.js';
import { endlessGame, families, isMdp, SEEDS } from '../helpers/endless-games.js';
import {
  both,
  discounted,
  example,
  go,
  max,
  mean,
  min,
  q,
  refusal,
  shortest,
  stagesOf,
  total,
} from '../helpers/games.js';

function expectEnclosed(
  exact: readonly Value[],
  { lower, upper }: Enclosure,
  middle: readonly string[],
  digits: number,
) {
  const unit = q(10).pow(-digits);
  const holds = (x: Value, i: number) =>
    isInfinite(x)
      ? [lower[i], upper[i], middle[i]].every((text) => text === x)
      : q(lower[i]).le(x) &&
        x.le(q(upper[i])) &&
        q(upper[i]).sub(q(lower[i])).le(unit) &&
        q(middle[i]).sub(x).abs().le(unit);
  expect(exact.filter((x, i) => !holds(x, i))).toEqual([]);
}

/** Holds the bounds, the loss and a claim of optimality to the exact solution. */
function expectBounded(game: Game, digits: number, note = '') {
  // The first choices are a poor start, and often an endless one.
  const start = digits === 9 ? firstPolicy(game) : undefined;
  const bounds = proveBounds(game, digits, engineSettings(), undefined, start);
  expect(bounds, note).toBeDefined();
  const [exact, enclosed] = [solve(game), toEnclosedSolution(game, bounds!, digits)];
  expectEnclosed(exact.value, enclosed.enclosure, enclosed.value, digits);
  if (exact.renewalState !== undefined)
    expectEnclosed(exact.bias!, enclosed.biasEnclosure!, enclosed.bias!, digits);
  const loss = q(enclosed.policyLoss);
  for (const half of [{ min: enclosed.policy.min }, { max: enclosed.policy.max }]) {
    const losesMore = (got: Value, i: number, best = exact.value[i]) =>
      isInfinite(got) || isInfinite(best) ? got !== best : loss.lt(got.sub(best).abs());
    expect(
      evaluatePolicy(game, half).value.filter((got, i) => losesMore(got, i)),
      note,
    ).toEqual([]);
  }
}

describe('bounds without an exact solve enclose the exact values', () => {
  // Total reward is left to the families below: its class has cycles of both signs.
  test.each(classNames.filter((name) => !/total|large-k/.test(name)))('of %s', (name) => {
    fc.assert(
      fc.property(games(name, { maxStates: 12 }), fc.constantFrom(0, 3, 9, 45), (game, digits) =>
        expectBounded(game, digits),
      ),
      { numRuns: SEEDS.length },
    );
  });

  test.each([
    ...families('total-reward', 'gains', 'costs', 'prizes', 'fines'),
    ...families('total-reward', 'prizes and fines').filter(isMdp),
    ...families('shortest-path', 'gains', 'prizes'),
    ...families('mean-payoff', 'gains', 'both signs'),
  ])('under $criterion, of $rewards for $players', (family) => {
    for (const seed of SEEDS)
      expectBounded(endlessGame(family, seed), [2, 9, 40][seed % 3], `seed ${seed}`);
  });

  test('of a gridworld with a prize, a pit and free cycles', () => {
    expectBounded(example('gridworld'), 9);
  });

  test('to 700 digits, far past the range of doubles', () => {
    expectBounded(
      total(
        max(go(1, { 0: '1/3', 1: '2/3' }), go(0, 0)),
        max(go('1/7', { 0: '1/11', 2: '10/11' })),
        max(go(2)),
      ),
      700,
    );
  });
});

describe('solveToDigits', () => {
  test('proves policies optimal where gaps allow it, and else bounds their loss', () => {
    const withSecond = (reward: string) =>
      discounted(0.9, ...range(120).map((i) => max(go(1, (i + 1) % 120), go(reward, i))));
    expect(solveToDigits(withSecond('0.5'), 9)).toMatchObject({
      policyOptimal: true,
      policyLoss: '0',
    });
    expect(solveToDigits(withSecond('1'), 9)).toMatchObject({
      policyOptimal: false,
      policyLoss: expect.stringMatching(/e-1\d$/),
    });
  });

  test('does not call a policy optimal that loses less than the digits show', () => {
    const game = discounted(
      0.9,
      ...range(120).map((i) => max(go(1, i), go('1.000000000000000000001', i))),
    );
    expect(solveToDigits(game, 3)).toMatchObject({
      policy: { max: range(120).map(() => [0]) },
      policyOptimal: false,
    });
  });

  test('bounds gains that vary by state', () => {
    const { value, certificate } = solveToDigits(
      mean(...range(120).map((i) => max(go(Rational.of(i, 3), i)))),
      3,
    );
    expect([value.slice(0, 3), certificate.kind]).toEqual([
      ['0.000', '0.333', '0.667'],
      'enclosure',
    ]);
  });

  test('rounds the exact solution of a small game', () => {
    const { value, enclosure, certificate } = solveToDigits(
      total(max(go(1, 0)), max(go('2/3'))),
      2,
    );
    expect([value, enclosure, certificate.kind]).toEqual([
      ['Infinity', '0.67'],
      { lower: ['Infinity', '0.666'], upper: ['Infinity', '0.667'] },
      'rounding',
    ]);
  });

  test.each([
    [100, 'rounding', true],
    [101, 'enclosure', false],
  ])(
    'with %d states gives a certificate by %s, and only an exact solve settles a tie',
    (size, kind, policyOptimal) => {
      const game = discounted(0.9, ...range(size).map((i) => max(go('1/7', i), go('1/7', 0))));
      expect(solveToDigits(game, 5)).toMatchObject({
        exact: false,
        certificate: { kind },
        policyOptimal,
      });
    },
  );

  test('names a bad number of digits', () => {
    expect(refusal(() => solveToDigits(total(max(go(1))), -1)).reason).toMatch(/^digits must be/);
  });

  test('says why it needs the exact solve that the budget refuses, and keeps other reasons', () => {
    const game = discounted(
      '0.9999999999999999999999999999999999999999',
      ...range(120).map((i) => max(go(i, { [(i + 1) % 120]: '1/3', [(7 * i + 2) % 120]: '2/3' }))),
    );
    expect(refusal(() => solveToDigits(game, 3, { budget: 1e-9 }))).toMatchObject({
      code: 'over-budget',
      reason: expect.stringMatching(/need an exact solve.*--budget/),
    });
    expect(refusal(() => solveToDigits(shortest(min(go(-1, 0), go(0))), 3)).kind).toBe(
      'assumption',
    );
  });

  test('reports each stage', () => {
    const game = discounted(0.9, ...range(130).map((i) => max(go(i, i))));
    expect(stagesOf(() => solveToDigits(game, 3))).toEqual(
      expect.arrayContaining(['bounding the error', 'checking the certificate', 'rounding']),
    );
  });

  test('rounds the exact solution where a cycle has rewards of both signs', () => {
    // 1 − 1 + 1 − … has the Abel sum 1/2.
    const game = total(...range(120).map((i) => max(go(i % 2 ? -1 : 1, i ^ 1))));
    expect(solveToDigits(game, 1).value.slice(0, 2)).toEqual(['0.5', '-0.5']);
  });
});

test('a lake on which max can dawdle for 10^40 moves is still bounded', () => {
  // Wading leads away from the only hole, at 0, and is all but a free cycle.
  const size = 45;
  const wade = (i: number) => go(0, { [i - 1]: 0.1, [Math.min(i + 1, size)]: 0.9 });
  const swim = (i: number) => go(0, { [i - 1]: 0.5, [size + 1]: 0.5 });
  const lake = range(size).map((k) => max(wade(k + 1), swim(k + 1)));
  expectBounded(total(max(go(0)), ...lake, max(go(1))), 9);
  expectBounded(total(max(go(0)), ...lake, max(go('2/3'))), 20);
});

const bounded = (game: Game, digits: number, start?: number[]) =>
  proveBounds(
    game,
    digits,
    engineSettings(),
    undefined,
    start && { min: start.map(() => 0), max: start.map((b) => [b]) },
  );

describe('the written solution', () => {
  const game = mean(max(go('1/3', 1)), max(go('2/7', { 0: '1/3', 1: '2/3' }), go(0, 0)));

  test('gives the middle of the bounds, which is nearer the truth than an end may be', () => {
    const ends = (...texts: string[]) => texts.map(q);
    const wide = { ...bounded(game, 1)!, lower: ends('0.14', '0.28'), upper: ends('0.22', '0.36') };
    expect(toEnclosedSolution(game, wide, 1).value).toEqual(['0.2', '0.3']);
  });

  test('has the proved bounds in its certificate as decimals, to the last digit', () => {
    const { certificate: proved, ...bounds } = bounded(game, 4)!;
    const { certificate } = toEnclosedSolution(game, { ...bounds, certificate: proved }, 4);
    if (certificate.kind !== 'enclosure' || proved.kind !== 'enclosure')
      return expect.unreachable();
    const vectors = <N>({ lower, upper, bias }: DigitsCertificate<N> & { kind: 'enclosure' }) =>
      [lower.value, lower.bias!, upper.value, bias!.lower.value, bias!.upper.value].flat();
    const units = vectors(proved) as Fraction[];
    expect(vectors(certificate)).toEqual(
      units.map((x) => Rational.reduce(x).toFixed(String(x.denominator).length - 1)),
    );
  });

  test('has the exact values in the certificate of a rounding', () => {
    // Stationary shares 1/4 and 3/4.
    expect(solveToDigits(game, 2).certificate).toMatchObject({
      exact: { value: [q('25/84'), q('25/84')] },
    });
  });
});

describe('what the graph settles is exact', () => {
  // From 3 the prize comes but for a chance of 10^−30, and from 4 only with that chance.
  const lottery = (state: typeof max, prize: number, leak = go(0)) => [
    state(go(prize)),
    state(leak),
    state(go(0, 0), go(0, { 0: '1/2', 2: '1/2' })),
    state(go(0, { 0: q(1).sub(q('1e-30')), 1: '1e-30' })),
    state(go(0, { 1: q(1).sub(q('1e-30')), 0: '1e-30' })),
  ];

  test.each([
    [
      'a prize',
      total(...lottery(max, 1)),
      ['1.0000', '0.0000', '1.0000', '0.9999', '0.0000'],
      ['1.0000', '0.0000', '1.0000', '1.0000', '0.0001'],
    ],
    [
      'a fine',
      total(...lottery(min, -1)),
      ['-1.0000', '0.0000', '-1.0000', '-1.0000', '-0.0001'],
      ['-1.0000', '0.0000', '-1.0000', '-0.9999', '0.0000'],
    ],
    [
      'a prize beside a free cycle',
      total(...lottery(max, 1, go(0, 1))),
      ['1.0000', '0.0000', '1.0000', '0.9999', '0.0000'],
      ['1.0000', '0.0000', '1.0000', '1.0000', '0.0001'],
    ],
  ])('for %s, and no bound passes 0 or that', (_, game, lower, upper) => {
    expect(toEnclosedSolution(game, bounded(game, 3)!, 3)).toMatchObject({
      enclosure: { lower, upper },
      // The tie in state 2 is between two ways to the same prize.
      policyOptimal: true,
    });
  });
});

test.each([
  ['a discount', (...states: StateSpec[]) => discounted(0.5, ...states), [go(1), go(1)]],
  ['plays that fade', total, [go(1), go(-1)]],
  ['rewards of one sign', total, [go(1), go(0, 2)]],
  ['resting places', total, [go(-1), go(0, 2)]],
  ['a shortest path', shortest, [go(1), go(1, 2)]],
])('under %s, a start that is optimal is kept, ties and all', (_, define, [first, second]) => {
  const game = define(max(go(2, 1), go(2, 1), go(2, 1)), max(go(3)), max(second), max(first));
  const chosen = range(3).map((b) => bounded(game, 9, [b, 0, 0, 0])!.policy.max[0][0]);
  expect(chosen).toEqual([0, 1, 2]);
});

describe('past the reach of doubles there are no bounds, and never wrong ones', () => {
  const leak = q('1e-400');
  const cycle = (reward: number, exit: number) => [
    max(go(reward, 1)),
    max(go(0, { 0: q(1).sub(leak), [exit]: leak })),
  ];

  test.each([
    ['a discount', discounted(q(1).sub(leak), max(go(1, 1)), max(go(0, 0)))],
    ['a slow end', total(...cycle(1, 2), max(go(0)))],
    ['a slow way to a free cycle', total(...cycle(1, 2), max(go(0, 2)))],
    ['a slow way to rest', total(...cycle(-1, 2), max(go(0, 2), go(1)))],
    ['a slow shortest path', shortest(...cycle(1, 2), max(go(0)), max(go(1, 3)))],
    ['a slow way to a renewal state', mean(...cycle(1, 2), max(go(0, 2)))],
    ['a slow way to one of two gains', mean(...cycle(1, 2), max(go(0, 2)), max(go(1, 3)))],
    [
      'two classes that barely mix, beside a third',
      mean(...cycle(1, 2), max(go(0, { 2: q(1).sub(leak), 0: leak })), max(go(1, 3))),
    ],
  ])('for %s', (_, game) => {
    expect(bounded(game, 6)?.certificate.kind).toBeUndefined();
  });

  test('for a bias, though the gain is bounded', () => {
    const game = mean(max(go(1, 0)), max(go(1, 2)), max(go(1, { 1: q(1).sub(leak), 0: leak })));
    const { value, bias } = toEnclosedSolution(game, bounded(game, 3)!, 3);
    expect([value, bias]).toEqual([['1.000', '1.000', '1.000'], undefined]);
  });
});

describe('where the first guess misleads', () => {
  const slowly = (leak: string, here: number, there: number) => ({
    [here]: q(1).sub(q(leak)),
    [there]: leak,
  });

  test('a tie that lasts 10^9 times longer than the guess gets more digits of room', () => {
    const game = total(max(go('1/3', 1), go('1/3000000000', slowly('1e-9', 0, 1))), max(go('1/7')));
    for (const digits of [9, 20]) expectBounded(game, digits);
  });

  test('a cycle that costs less than the room gets less room, or no bounds', () => {
    const game = (cost: string) => shortest(min(go('1/3'), go(cost, 0)), max(go(1), go(0, 0)));
    expectBounded(game('1e-9'), 3);
    expect(bounded(game('1e-400'), 3)?.certificate.kind).toBeUndefined();
  });

  test('a slow return gives the gain more digits, for the sake of the bias', () =>
    expectBounded(mean(max(go('1/3', 1)), max(go('1/7', slowly('1e-6', 1, 0)))), 20));

  test.each(['1e-9', '1e-400'])('a tie that returns with chance %s leaves the bias out', (leak) => {
    const game = mean(
      max(go('1/3', 0), go('1/3', 1)),
      max(go('1/3', 0), go('1/3', slowly(leak, 1, 0))),
    );
    const { lower, bias } = bounded(game, 20)!;
    expect([lower.length, bias]).toEqual([2, undefined]);
  });

  // A bonus of 1 outweighs a gain of less than the damping.
  const bait = (state: typeof max, sign: number, gap: string) => [
    state(go(sign, 1), go(0, 2)),
    state(go(0, 1)),
    state(go(q(gap).mul(q(sign)), 2)),
  ];

  test.each([
    ['max', bait(max, 1, '1e-12')],
    ['min', bait(min, -1, '1e-12')],
    ['both players', [...bait(max, 1, '1e-6'), min(go(0, 1), go(0, 2))]],
  ])('a small gain is found behind a large bonus, by %s', (_, states) =>
    expectBounded(mean(...states), 15),
  );
});

test('a contraction has bounds of one width, and a mean payoff a bias that is 0 where it renews', () => {
  const { lower, upper, renewalState } = bounded(
    discounted('9/10', max(go('1/3', 1)), max(go('1/7'))),
    9,
  )!;
  const widths = upper.map((x, i) => (x as Fraction).numerator - (lower[i] as Fraction).numerator);
  expect([widths[0] - widths[1], renewalState]).toEqual([0n, undefined]);
  expect(bounded(mean(max(go(1, 1)), max(go(3, 0))), 9)!.certificate).toMatchObject({
    lower: { bias: { 0: { numerator: 0n } } },
  });
});

test('a game whose plays all end needs no more than ranks, and one that grows is refused', () => {
  expect(bounded(total(max(go(1, 1), go(0)), max(go(-2))), 3)!.certificate).toMatchObject({
    lower: { certificate: { kind: 'ranking' } },
  });
  expect(refusal(() => bounded(discounted(2, max(go(1, 0))), 3)).code).toBe('spectral-radius');
  expect(bounded(discounted(0.5, max(go(1, 0))), 3)!.renewalState).toBeUndefined();
});

test('one gain for all is bounded as one, also where no state renews', () => {
  const { lower } = bounded(mean(max(go('1/3', 0)), max(go('1/3', 1))), 9)!;
  expect(lower[0]).toBe(lower[1]);
});

test('a shortest path whose least cost needs a negative cycle has no bounds', () => {
  const game = shortest(both([go(-3, 0), go(-5)], [go(-4)]), min(go(0)));
  expect(bounded(game, 3)?.certificate.kind).toBeUndefined();
});
