// The two forms of backward induction, and what they tell the budget.
import { type Game, solveHorizon } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { flatOf } from '../../src/game/view.js';
import { induct } from '../../src/solve/induction.js';
import { firstStage, type Stage } from '../../src/solve/stages.js';
import { range } from '../../src/support/lists.js';
import { discounted, go, max, min, q, refusal, stagesOf, texts, total } from '../helpers/games.js';

const LONG = 3n ** 200n;
const stageOf = (game: Game, ...start: string[]) => firstStage(flatOf(game), start.map(q));

test('values share one denominator, unless that would be long', () => {
  const denominators = (reward: string) =>
    stageOf(total(max(go(reward)), max(go(1))), '1/2', '1/5')
      .values()
      .map(({ denominator }) => denominator);
  expect([denominators('1/3'), denominators(`1/${LONG}`)]).toEqual([
    [30n, 30n],
    [2n, 5n],
  ]);
});

test('the size of the values counts their spread and their denominator', () => {
  const bitsOf = (reward: string, ...start: string[]) =>
    stageOf(total(...start.map(() => max(go(reward)))), ...start).bits();
  // Three entries from −12 to 20 quarters: 6 bits, and 3 for the 4.
  expect(bitsOf('1', '-3', '5', '0', '1/4')).toBe(3 * (6 + 3));
  expect(bitsOf(`1/${LONG}`, '-3', '1/4')).toBe(2 + 1 + 1 + 3);
});

describe.each(['1', `1/${LONG}`])('with a reward of %s', (reward) => {
  test('a tie keeps the choice, and the policies that repeat are one object', () => {
    const tied = [go(reward, 1), go(reward, 1)];
    const { policies } = solveHorizon(total(max(...tied), min(...tied)), 3);
    expect(policies![0]).toEqual({ min: [0, 0], max: [[0], [0, 0]] });
    expect(new Set(policies).size).toBe(1);
  });

  test('the work goes on while one value moves, and no longer', () => {
    const line = total(max(go(reward, 1)), max(go(reward, 2)), max(go(reward)));
    const { value } = solveHorizon(line, 1e15, { policies: false });
    expect(value).toEqual([3, 2, 1].map((count) => q(reward).mul(q(count))));
  });
});

test('a value whose numerator stands still has not stopped', () => {
  expect(texts(solveHorizon(discounted('1/2', max(go(0, 0))), 3, { terminal: [1] }).value)).toEqual(
    ['1/8'],
  );
});

test('a discount of 1 or of 2 beside others counts as itself', () => {
  const after = (other: string) =>
    texts(solveHorizon(discounted(1, max(go(1, 0)), max(go(1, 1, other))), 3).value);
  expect([after('1/2'), after('2')]).toEqual([
    ['3', '7/4'],
    ['3', '7'],
  ]);
});

describe('the budget', () => {
  /** How many moves are worked out for values of this size, and the refusal that ends them. */
  function movesWithin(
    budgetBits: number,
    horizon: number,
    bitsAt: (step: number) => number,
    size = 1,
  ) {
    let step = 0;
    const stage: Stage<number> = {
      worth: () => 0,
      exceeds: () => false,
      asFraction: () => q(0),
      advance: () => ++step < 20_000,
      values: () => [],
      bits: () => bitsAt(step),
    };
    const game = flatOf(total(...range(size).map(() => max(go(0)))));
    try {
      induct(game, stage, horizon, { budgetBits, keepsPolicies: false, keepsWorths: false });
      return [step];
    } catch (error) {
      return [step, (error as { code: string }).code];
    }
  }

  test('is looked at after 1, 2, 4 and 8 moves, and then every 16', () => {
    expect([4, 5, 40, 48].map((budget) => movesWithin(budget, 100, (step) => step)[0])).toEqual([
      8, 8, 48, 64,
    ]);
  });

  test('refuses early what has long grown at a rate that will pass it, and nothing else', () => {
    expect([
      movesWithin(99_999, 100_000, (step) => step),
      movesWithin(100_000, 100_000, (step) => step),
      movesWithin(99_999, 1e9, (step) => Math.min(step, 3000)),
    ]).toEqual([[4096, 'over-budget'], [20_000], [20_000]]);
  });

  test('counts each policy that differs from the last', () => {
    // One policy of 2 states and 2 actions takes 128 bytes, and each move 8 more.
    const planting = total(max(go(2, 0), go(0, 1)), max(go(3, 1)));
    const within = (bytes: number) => () => solveHorizon(planting, 5, { budget: bytes / 1e6 });
    expect(within(2 * 128 + 40)().policies).toHaveLength(5);
    expect(refusal(within(2 * 128 + 39)).reason).toMatch(/a policy for every move/);
    expect(solveHorizon(planting, 5, { budget: 100 / 1e6, policies: false }).value[0]).toEqual(
      q(12),
    );
  });

  test('counts the digits of every state', () => {
    // 1000 places take 415.2 bytes.
    const game = total(max(go(0)), max(go(0)));
    const within = (bytes: number) => () =>
      solveHorizon(game, 9, { digits: 996, policies: false, budget: bytes / 1e6 });
    expect(within(831)().digits).toBe(996);
    expect(refusal(within(830))).toMatchObject({
      code: 'over-budget',
      reason: expect.stringMatching(/ask for fewer/),
    });
  });
});

test('each stage is reported', () => {
  const game = total(...range(64).map((i) => max(go('1/3', i), go(0))));
  expect(stagesOf(() => solveHorizon(game, 1, { digits: 2, actionValues: true }))).toEqual([
    'starting',
    'working out 1 of 1 moves',
    'valuing the actions',
    'going back a move',
    'rounding',
    'comparing the actions',
  ]);
});
