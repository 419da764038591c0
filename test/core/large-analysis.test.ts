import { analyze, defineGame, eliminationPeriod, type Game, Rational, scale } from 'policy-oracle';
import { expect, test } from 'vitest';
import { yieldOf } from '../../properties/definitions.js';
import { range } from '../../src/support/lists.js';
import { discounted, go, max, mean, q, refusal } from '../helpers/games.js';
import { NO_BUDGET } from '../judge/helpers.js';

function contracts(game: Game, phi: readonly Rational[], lambda: Rational): boolean {
  return game.states.every(({ actions: [{ replies }] }, i) =>
    replies.every((move) => yieldOf({ ...move, reward: q(0) }, phi).le(lambda.mul(phi[i]))),
  );
}

test('return times that pass the budget come as bounds', () => {
  // Round a ring, the worst move returns with probability p, and a second state just passes on.
  // So from the first kind the wait is t = 1 + (1 − p)(1 + t), and from the second 1 + t.
  const [size, p] = [41, q('0.250000000000000000000000000001')];
  const next = (i: number) => (i % (size - 1)) + 1;
  const game = mean(
    ...range(size).map((i) =>
      max(go(0, 0), go(0, i % 2 ? { 0: p, [next(i)]: q(1).sub(p) } : next(i))),
    ),
  );
  const timeOf = (i: number) =>
    q(2)
      .div(p)
      .sub(q(i % 2));
  const { K, KBounds, returnTimeBounds, roundedUp, innerIterationBound } = analyze(game, {
    budget: NO_BUDGET,
  });
  const { lower, upper } = returnTimeBounds!;
  expect([K, roundedUp, KBounds?.lower.le(timeOf(0)), timeOf(0).le(KBounds!.upper)]).toEqual([
    undefined,
    true,
    true,
    true,
  ]);
  const isTight = (i: number) =>
    lower[i].le(timeOf(i)) && timeOf(i).le(upper[i]) && upper[i].sub(lower[i]).lt(q('1e-9'));
  expect(range(size).filter((i) => !isTight(i))).toEqual([]);
  // K is all but 8, and (7/8)^16 < 1/8 < (7/8)^15.
  expect(innerIterationBound).toEqual(q(size * 16));
  expect(refusal(() => scale(game, { budget: NO_BUDGET })).reason).toMatch(/MB; raise --budget$/);
});

test('a radius within 1e-60 of 1 gets its exact period', () => {
  // The cycle's weights multiply to r², so its radius is r.
  const r = q(1).sub(q('1e-60'));
  const game = discounted(1, max(go(0, 1, 2), go(0)), max(go(0, 0, r.mul(r).div(q(2)))));
  const { spectralRadius, innerIterationBound, roundedUp } = analyze(game);
  expect([spectralRadius.lower.le(r), r.le(spectralRadius.upper), roundedUp]).toEqual([
    true,
    true,
    undefined,
  ]);
  expect(innerIterationBound).toEqual(Rational.of(eliminationPeriod(r)));
});

test('a long walk against the drift gets a proved scaling, and bounds that say they are rounded up', () => {
  const step = (i: number, back: string) =>
    go(1, { [i + 1]: q(1).sub(q(back)), [Math.max(i - 1, 0)]: back });
  const game = defineGame({
    criterion: 'total-reward',
    states: range(200).map((i) => (i === 199 ? max(go(0)) : max(step(i, '1/2'), step(i, '4/5')))),
  });
  const { scaling, contraction, spectralRadius, roundedUp } = analyze(game);
  expect([roundedUp, contraction!.lt(q(1)), contracts(game, scaling!, contraction!)]).toEqual([
    true,
    true,
    true,
  ]);
  expect(spectralRadius.upper.sub(spectralRadius.lower).le(q('1e-6'))).toBe(true);
});

test('the secant method brackets the radius of a long cycle', () => {
  // Weights of 2 and 9/32 take turns, so the radius is 3/4, and (3/4)^5 < 1/4 < (3/4)^4.
  const game = discounted(
    1,
    ...range(120).map((i) => max(go(0, (i + 1) % 120, i % 2 ? 2 : '9/32'), go(0))),
  );
  const {
    spectralRadius: { lower, upper },
    innerIterationBound,
    scaling,
    contraction,
  } = analyze(game);
  expect([lower.le(q(0.75)), q(0.75).le(upper), upper.sub(lower).le(q('1e-6'))]).toEqual([
    true,
    true,
    true,
  ]);
  expect([innerIterationBound, contracts(game, scaling!, contraction!)]).toEqual([q(600), true]);
});
