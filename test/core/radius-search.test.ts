// How the spectral radius is searched for, and what stands in for figures that pass the budget.
import {
  analyze,
  eliminationPeriod,
  type Game,
  renewalContraction,
  spectralRadius,
  spectralRadiusBelow,
  sPhi,
  withCemetery,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { isModerate, isSmall, shortBudget } from '../../src/analysis/budget.js';
import { PoleFinder } from '../../src/analysis/pole.js';
import { RadiusSearch } from '../../src/analysis/radius-search.js';
import { engineSettings } from '../../src/engine/settings.js';
import type { FlatGame } from '../../src/game/flat.js';
import { range } from '../../src/support/lists.js';
import { discounted, go, max, mean, q, refusal, reportsOf } from '../helpers/games.js';

/** Weights of 2 and r²/2 take turns round a cycle, so the radius is r. */
const cycle = (size: number, r: string) =>
  discounted(
    1,
    ...range(size).map((i) => max(go(0, (i + 1) % size, i % 2 ? 2 : q(r).pow(2).div(q(2))), go(0))),
  );

function probesFor(game: Game, width: string): number {
  const search = new RadiusSearch(game, engineSettings());
  const reports = reportsOf(() => search.narrowTo(q(width)));
  return reports.filter((stage) => stage === 'bounding the spectral radius').length;
}

test('bisection gains a bit a step, and the secant method takes over past 40 or in a large game', () => {
  const [few, many, large] = [
    probesFor(cycle(2, '5/7'), '1e-6'),
    probesFor(cycle(2, '5/7'), '1e-60'),
    probesFor(cycle(102, '5/7'), '1e-6'),
  ];
  // 10^−6 is 2^−20, and 10^−60 is 2^−200.
  expect(
    [few >= 19 && few <= 30, many > 40 && many < 55, large < 15],
    String([few, many, large]),
  ).toEqual([true, true, true]);
});

test('1 and 1/2, where the answers change, are tried exactly', () => {
  const search = new RadiusSearch(cycle(2, '1/2'), engineSettings());
  expect([search.narrowTo(q('1.9')).upper, search.narrowTo(q('0.9')).lower]).toEqual([
    q(1),
    q('1/2'),
  ]);
});

test('each φ comes with the λ that its largest entry proves', () => {
  // At λ = 1, φ = (1 + φ₁/8, 1 + 2 φ₀) is (3/2, 4), and the third state has 1.
  const game = discounted(1, max(go(0, 1, '1/8')), max(go(0, 0, 2)), max(go(0)));
  expect(new RadiusSearch(game, engineSettings()).narrowTo(q('1.9')).scaling?.lambda).toEqual(
    q('4/5'),
  );
});

test('the secant method finds a simple pole from two points', () => {
  const pole = new PoleFinder();
  // φ = 1 / (λ − 1/4).
  pole.add(q('3/4'), q(2));
  pole.add(q('1/2'), q(4));
  expect(pole.aim).toEqual({ root: q('1/4'), doubt: q('1/32') });
  pole.add(q('3/8'), q(8));
  expect(pole.aim).toEqual({ root: q('1/4'), doubt: q('1/256') });
});

test('small and moderate games are bounded in states and in edges', () => {
  const sized = (size: number, edges: number) => ({ size, target: { length: edges } }) as FlatGame;
  expect([sized(100, 2000), sized(101, 1), sized(1, 2001)].map(isSmall)).toEqual([
    true,
    false,
    false,
  ]);
  expect([sized(5000, 1e5), sized(5001, 1), sized(1, 1e5 + 1)].map(isModerate)).toEqual([
    true,
    false,
    false,
  ]);
  expect([1, 128].map((megabytes) => shortBudget(engineSettings(megabytes)))).toEqual([
    engineSettings(1),
    engineSettings(4),
  ]);
});

describe('what passes the budget is left out, with a warning', () => {
  // Odd and even states take turns, so the radius is 5/7.
  const tangle = discounted(
    1,
    ...range(42).map((i) =>
      max(go(0, { [(i + 1) % 42]: '1/3', [(i + 5) % 42]: '2/3' }, i % 2 ? '25/98' : 2), go(0)),
    ),
  );

  test('the scaling', () => {
    const analysis = analyze(tangle, { budget: 1e-9, lambda: q('5/7').add(q('1e-40')) });
    expect(analysis).toMatchObject({
      assumptionsHold: true,
      warnings: [expect.stringMatching(/^the scaling.*--budget$/)],
    });
    expect([
      analysis.scaling,
      analysis.spectralRadius.lower.le(q('5/7')),
      q('5/7').le(analysis.spectralRadius.upper),
    ]).toEqual([undefined, true, true]);
  });

  test('narrow bounds on the radius', () => {
    const { warnings, iterationBound } = analyze(tangle, { budget: 1e-2, width: '1e-300' });
    expect([warnings, iterationBound]).toEqual([
      [expect.stringMatching(/^narrower bounds.*--budget$/)],
      q(0),
    ]);
  });
});

const loop = discounted('1/2', max(go(1, 0)));
test.each<[RegExp, () => unknown]>([
  [/^λ must be positive/, () => analyze(loop, { lambda: 0 })],
  [/^λ must be below 1/, () => analyze(loop, { lambda: 1 })],
  [
    /^λ must exceed every spectral radius, but one is at least 1\/3/,
    () => analyze(loop, { lambda: '1/3' }),
  ],
  [/λ cannot be chosen/, () => analyze(mean(max(go(1, 0))), { lambda: '1/2' })],
  [/^the width must be positive/, () => analyze(loop, { width: 0 })],
  [/^the width must be positive/, () => spectralRadius(loop, 0)],
  [/^λ must be positive/, () => spectralRadiusBelow(loop, 0)],
  [/^λ must be at least 0 and below 1/, () => eliminationPeriod(1)],
  [/^K must be at least 1/, () => renewalContraction(0)],
  [/^every entry of φ must be positive/, () => sPhi([1], [0])],
  [
    /^a cemetery needs γ ≤ λ < 1, but γ reaches 1\/2 and λ is 1\/3/,
    () => withCemetery(loop, '1/3'),
  ],
])('a bad argument is named: %s', (reason, work) => expect(refusal(work).reason).toMatch(reason));
