// What the judge proves from ranges alone, and the order in which it narrows them.
import fc from 'fast-check';
import type { Game, Rational, Value } from 'policy-oracle';
import { games } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { yieldOf } from '../../properties/definitions.js';
import { runEngine } from '../../src/engine/engine.js';
import { engineSettings } from '../../src/engine/settings.js';
import type { FlatGame } from '../../src/game/flat.js';
import { flatOf } from '../../src/game/view.js';
import type { Choice } from '../../src/judge/answer/choice.js';
import type { Finding } from '../../src/judge/finding.js';
import { hasClearMistake, isPlainlyOptimal } from '../../src/judge/greedy.js';
import {
  asValue,
  describeRange,
  isWithin,
  magnitude,
  type Range,
} from '../../src/judge/numbers.js';
import {
  type Estimate,
  exactly,
  Ladder,
  type Precision,
  Valuation,
} from '../../src/judge/valuation.js';
import { Worths } from '../../src/judge/worths.js';
import { overBudget } from '../../src/linear/integer-system.js';
import { compareValues, isInfinite } from '../../src/numbers/extended.js';
import { inputError } from '../../src/support/errors.js';
import {
  both,
  discounted,
  go,
  max,
  mean,
  min,
  q,
  refusal,
  shortest,
  total,
} from '../helpers/games.js';

const value = (text: string): Value => (isInfinite(text) ? text : q(text));
const between = (lower: string, upper: string): Range => ({
  lower: value(lower),
  upper: value(upper),
});

test.each([
  ['1.23451', '1.23454', 'about 1.2345'],
  ['1.21', '1.24', 'about 1.2'],
  ['1.2345', '1.3456', 'between 1.23 and 1.35'],
  ['1/3', 'Infinity', 'between 0.3333333333 and Infinity'],
  ['-Infinity', '1/3', 'between -Infinity and 0.3333333333'],
])('from %s to %s is %s', (lower, upper, words) =>
  expect(describeRange(between(lower, upper))).toBe(words),
);

test('a range about 0 may be as small as 0, and a scale that may be infinite decides nothing', () => {
  expect(Object.values(magnitude(between('-3', '2'))).map(asValue)).toEqual([q(0), q(3)]);
  expect(isWithin(between('5', '5'), between('1', 'Infinity'), q(1))).toBeUndefined();
});

describe('the worth of a move', () => {
  test('lies within float bounds that are little wider than the ranges', () => {
    const entries = fc.array(
      fc.tuple(fc.integer({ min: -999, max: 999 }), fc.constantFrom('0', '1e-20', '1e-3')),
      { minLength: 6, maxLength: 6 },
    );
    fc.assert(
      fc.property(
        games('varying-discount-game', { maxStates: 6 }),
        entries,
        fc.constantFrom('1/7', '1e-9', '1000000000/7'),
        (game, draws, unit) => {
          const lower = game.states.map((_, i) => q(draws[i][0]).mul(q(unit)));
          const upper = lower.map((x, i) => x.add(q(draws[i][1])));
          const sizes = lower.map((x) => x.abs());
          const worths = new Worths(flatOf(game), { lower, upper });
          game.states
            .flatMap(({ actions }) => actions.flatMap(({ replies }) => replies))
            .forEach((move, k) => {
              const [low, high] = [yieldOf(move, lower), yieldOf(move, upper)];
              const [from, to] = Object.values(worths.roughRange(k)).map(asValue) as Rational[];
              const size = yieldOf({ ...move, reward: move.reward.abs() }, sizes);
              const most = high
                .sub(low)
                .mul(q(3))
                .add(size.mul(q('1e-14')))
                .add(q('1e-150'));
              expect([from.le(low), high.le(to), to.sub(from).le(most)]).toEqual([
                true,
                true,
                true,
              ]);
            });
        },
      ),
      { numRuns: 30 },
    );
  });

  const coin = flatOf(total(max(go(1, { 0: '1/2', 1: '1/2' })), max(go(0))));
  test.each([
    [['-Infinity', '0'], ['2', '0'], between('-Infinity', '2')],
    [['-Infinity', 'Infinity'], ['0', 'Infinity'], between('-Infinity', 'Infinity')],
    [['-Infinity', '0'], ['-Infinity', 'Infinity'], between('-Infinity', 'Infinity')],
  ])('between %j and %j has no float bounds', (lower, upper, range) => {
    const worths = new Worths(coin, { lower: lower.map(value), upper: upper.map(value) });
    const { lower: low, upper: high } = worths.range(0);
    expect([
      worths.roughRange(0),
      compareValues(low, range.lower),
      compareValues(high, range.upper),
    ]).toEqual([between('-Infinity', 'Infinity'), 0, 0]);
  });

  test('exceeds another only if it is more, however little', () => {
    const worths = new Worths(
      flatOf(total(max(go('1/3'), go('1/3'), go(q('1/3').add(q('1e-40')))))),
      { lower: [q(0)], upper: [q(0)] },
    );
    expect([worths.exceeds(0, 1), worths.exceeds(0, 2), worths.exceeds(2, 0)]).toEqual([
      false,
      false,
      true,
    ]);
  });
});

describe('without solving what a strategy leaves', () => {
  const exact = (game: Game) => exactly(runEngine(game, engineSettings()));
  const ranges = (game: Game): Estimate => ({ ...exact(game), isExact: false, outcome: undefined });
  const ask = (
    test: typeof isPlainlyOptimal,
    game: Game,
    player: 'min' | 'max',
    choices: Choice[],
    truth = ranges(game),
  ) => test(flatOf(game), { player, choices }, truth);
  const stay = max(go(0, 1));

  test.each<[string, boolean, Game, 'min' | 'max', Choice[]]>([
    ['a move with one more edge', false, total(max(go(0), go(0, 1)), max(go(1))), 'max', [0, 0]],
    [
      'a move with another discount',
      false,
      discounted(0.5, max(go(0, 1), go(0, 1, 0.9)), max(go(1))),
      'max',
      [0, 0],
    ],
    [
      'a move with other probabilities',
      false,
      total(max(go(0, { 1: 0.5, 2: 0.5 }), go(0, { 1: 0.9, 2: 0.1 })), max(go(1)), max(go(0))),
      'max',
      [0, 0, 0],
    ],
    ['an action with one more reply', false, total(both([go(1), go(2)], [go(1)])), 'min', [0]],
    [
      'an action with one other reply',
      false,
      total(both([go(1), go(3)], [go(1), go(2)])),
      'min',
      [0],
    ],
    [
      'a copy of the action',
      true,
      total(both([go(1), go(2)], [go(1), go(2)]), both([go(0)], [go(1), go(-5)])),
      'min',
      [1, 0],
    ],
    ['a move with a lower bias', true, mean(max(go(0, 1), go(5, 1)), stay), 'max', [1, 0]],
    [
      'a move with a higher reward and a lower bias',
      false,
      mean(max(go(1, 1), go(0, 2)), stay, max(go(9, 1))),
      'max',
      [0, 0, 0],
    ],
    ['a state that is lost anyway', true, shortest(min(go(1, 0), go(2, 0))), 'min', [1]],
    ['a way out of an infinite sum', false, total(min(go(1, 0), go(2, 0))), 'min', [1]],
    ['a shorter path', false, shortest(min(go(1), go(2))), 'min', [1]],
  ])('beside %s, a choice is proved optimal: %s', (_, isProved, game, player, choices) =>
    expect(ask(isPlainlyOptimal, game, player, choices)).toBe(isProved),
  );

  test('the certificate of the exact solution proves a tie optimal', () => {
    const game = total(max(go(1), go(0, 1)), max(go(1)));
    expect(ask(isPlainlyOptimal, game, 'max', [1, 0], exact(game))).toBe(true);
  });

  test.each([
    ['max', max, 1],
    ['min', min, -1],
  ] as const)('a clear mistake of %s is one that floats see', (player, state, sign) => {
    const options = (to?: number) => [
      go(0, to),
      go(sign, to),
      go(q(sign).mul(q(1).sub(q('1e-30'))), to),
    ];
    const mixed: Choice = {
      odds: [
        [1, q(0.5)],
        [0, q(0.5)],
      ],
    };
    for (const game of [
      total(state(go(0)), state(...options())),
      mean(state(go(0, 0)), state(...options(0))),
    ])
      expect(
        [0, 1, 2, mixed].map((choice) => ask(hasClearMistake, game, player, [0, choice])),
      ).toEqual([true, false, false, true]);
  });

  test('under mean payoff a mistake is sought by the bias, and without one is assumed', () => {
    const game = mean(max(go(1, 1), go(0, 2)), stay, max(go(9, 1)));
    expect([
      ask(hasClearMistake, game, 'max', [0, 0, 0]),
      ask(hasClearMistake, game, 'max', [1, 0, 0], { ...ranges(game), bias: undefined }),
    ]).toEqual([true, true]);
  });
});

describe('a valuation', () => {
  const estimate = { isExact: true } as Estimate;
  const within = (megabytes: number, digits?: number): Precision => ({
    digits,
    settings: engineSettings(megabytes),
  });

  test('works each estimate out once, and the exact one serves all', () => {
    const asked: unknown[] = [];
    const valuation = new Valuation(
      ({ digits }) => (asked.push(digits), digits ? undefined : estimate),
    );
    const known = [7, 7, undefined, 21, undefined].map(
      (digits) => (valuation.at(within(1, digits)), valuation.isKnown),
    );
    expect([asked, known]).toEqual([
      [7, undefined],
      [false, false, true, true, true],
    ]);
  });

  test('tries again after a refusal only with more budget, or another cause', () => {
    const triesAfter = (error: Error) => {
      const tried: number[] = [];
      const valuation = new Valuation(({ settings }) => {
        tried.push(settings.budgetBits / 8e6);
        throw error;
      });
      for (const megabytes of [2, 2, 1, 3])
        expect(() => valuation.at(within(megabytes))).toThrow(error);
      return tried;
    };
    expect([triesAfter(overBudget(8)), triesAfter(inputError('other', 'cause'))]).toEqual([
      [2, 3],
      [2, 2, 1, 3],
    ]);
  });

  test('keeps the ties of its guess, from one precision to the next', () => {
    const guesses = [1, 0].map((reply) => ({ min: [0], max: [[reply]] }));
    const valuation = Valuation.of(discounted(0.5, max(go(1, 0), go(1, 0))), undefined, () =>
      guesses.shift(),
    );
    expect([7, 21].map((digits) => valuation.at(within(1, digits)))).toMatchObject(
      [7, 21].map(() => ({ isExact: false, policy: { max: [[1]] } })),
    );
  });
});

describe('the ladder', () => {
  const [open, wrong]: Finding[] = ['value-undecided', 'value-wrong'].map((code) => ({
    code,
    message: '',
  }));
  /** The precisions that are tried on a game of this size, as digits or as megabytes, if each gives these findings. */
  function steps(size: number, findings: Finding[], known?: Estimate) {
    const flat = { size, target: { length: 0 } } as FlatGame;
    const tried: string[] = [];
    new Ladder(flat, new Valuation(() => undefined, known), 7, engineSettings()).settle(
      2,
      ({ digits, settings }) => {
        tried.push(digits ? `${digits}` : `${settings.budgetBits / 8e6}MB`);
        return findings;
      },
    );
    return tried.join(' ');
  }

  test('starts exactly where that is instant, and else ends so', () =>
    expect([
      steps(100, [open]),
      steps(101, [open], {} as Estimate),
      steps(101, [wrong, open]),
    ]).toEqual(['128MB 7 21 70', '128MB 7 21 70', '7 21 70 128MB']));

  test('seeks exact figures for a fault, where they are cheap', () =>
    expect([
      steps(100, [wrong]),
      steps(101, [wrong]),
      steps(101, []),
      steps(5001, [wrong]),
    ]).toEqual(['128MB', '7 4MB', '7', '7']));

  test('stops at an error other than the budget', () => {
    const ladder = new Ladder(
      flatOf(total(max(go(0)))),
      new Valuation(() => undefined),
      7,
      engineSettings(),
    );
    const failingOnce = ({ digits }: Precision) => {
      if (!digits) throw inputError('other', 'cause');
      return [];
    };
    expect(refusal(() => ladder.settle(0, failingOnce)).code).toBe('other');
  });
});
