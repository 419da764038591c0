// The parts of the decimal bounds, each against exact arithmetic or a closed form.
import fc from 'fast-check';
import { type Game, Rational } from 'policy-oracle';
import { games } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { yieldOf } from '../../properties/definitions.js';
import {
  Approximation,
  durationsOf,
  precisionFor,
  toUnits,
} from '../../src/engine/bounds/approximation.js';
import { boundFixedPoint, isNarrow, secure } from '../../src/engine/bounds/fixed-point.js';
import { Residuals } from '../../src/engine/bounds/residuals.js';
import { flatOf } from '../../src/game/view.js';
import { Play } from '../../src/graph/play.js';
import { exactValueOf } from '../../src/numbers/doubles.js';
import { discounted, go, max, min, q, total } from '../helpers/games.js';

const playOf = (game: Game) => new Play(flatOf(game));

test.each([
  [1.5, 1, 10n, 30n],
  [-0.75, 0, 1n, -1n],
  [3, 400, 7n, 21n << 400n],
  [1, 0, 10n ** 120n, 10n ** 120n],
  // 2^−1100 is 0 as a double.
  [3, -1100, 1n << 1102n, 12n],
  [2 ** 100, -1100, 1n << 1002n, 4n],
])('%d · 2^%d, times %d, is a whole number of units', (x, exponent, scale, units) => {
  expect(toUnits(x, exponent, scale)).toBe(units);
});

test.each([
  [0, 1n],
  [12, 1000n],
  [40, 10n ** 30n],
])(
  '%d digits over %d moves leave a move many units, and few more than it needs',
  (digits, moves) => {
    const { scale, perMove } = precisionFor(digits, moves);
    expect(perMove * moves * 10n ** BigInt(digits)).toBeLessThanOrEqual(scale);
    const atLeastNineDigits = perMove / 10n ** BigInt(Math.max(0, 9 - digits));
    expect([atLeastNineDigits >= 1000n, atLeastNineDigits < 100_000n]).toEqual([true, true]);
  },
);

describe('durations', () => {
  test.each([min, max])('are those of the play as it stands, whoever could switch', (state) => {
    // A geometric wait with mean 4, which either player could shorten or stretch.
    const game = total(
      state(go(0, { 0: '3/4', 1: '1/4' }), go(0, 1), go(0, { 0: '9/10', 1: '1/10' })),
      state(go(0)),
    );
    const { times, horizon } = durationsOf(playOf(game))!;
    expect([[...times], horizon]).toEqual([[5, 1], 5n]);
  });

  test('are unknown for a play that never ends', () => {
    expect(durationsOf(playOf(total(max(go(0, 0)))))).toBeUndefined();
  });
});

test('bounds are narrow if all are within 0.8 of the last digit, whatever their units', () => {
  const over = (denominator: bigint, ...tops: bigint[]) =>
    tops.map((numerator) => ({ numerator, denominator }));
  const narrow = (upper: bigint) => [
    isNarrow({ min: over(100n, 100n, upper), max: over(1000n, 1000n, 2000n) }, 1),
    isNarrow({ min: over(1000n, 1000n, 10n * upper), max: over(100n, 100n, 200n) }, 1),
  ];
  expect([narrow(208n), narrow(209n)]).toEqual([
    [true, true],
    [false, false],
  ]);
});

describe('residuals', () => {
  /** r + M x − x_i of every move, in units. */
  const exactResiduals = (game: Game, x: bigint[], scale: bigint, offset: bigint) =>
    game.states.flatMap(({ actions }, i) =>
      actions
        .flatMap(({ replies }) => replies)
        .map((move) =>
          yieldOf(
            move,
            x.map((entry) => Rational.of(entry, scale)),
          )
            .mul(q(scale))
            .add(q(offset - x[i])),
        ),
    );

  test('are within their stated error, or right to four digits if the move is not played', () => {
    const entries = fc.array(fc.bigInt(-1000n, 1000n), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(
        games('varying-discount-game', { maxStates: 8 }),
        entries,
        fc.constantFrom(10n ** 9n, 10n ** 17n, 10n ** 40n),
        fc.constantFrom(0n, 12345n),
        (game, hundredths, scale, offset) => {
          const play = playOf(game);
          const x = game.states.map((_, i) => (hundredths[i] * scale) / 100n + 1n);
          const { reward, exponent, error } = new Residuals(play, x, scale, () => offset, 1000n);
          exactResiduals(game, x, scale, offset).forEach((exact, move) => {
            const found = Rational.reduce(exactValueOf(reward[move])).mul(
              q(1n << BigInt(exponent)),
            );
            const isPlayed = move === play.move(play.game.stateOfMove(move));
            const rounding = exact.abs().mul(q(isPlayed ? '1e-15' : '1e-4'));
            expect(found.sub(exact).abs().le(q(error).add(rounding)), `move ${move}`).toBe(true);
          });
        },
      ),
      { numRuns: 30 },
    );
  });

  // The value is 2/3, and the second move misses it by exactly 10^−30.
  const near = discounted('1/2', max(go('1/3', 0), go(q('1/3').add(q('1e-30')), 0), go(-1, 0)));
  const atValue = (scale: bigint, accuracy: bigint) =>
    new Residuals(playOf(near), [(2n * scale) / 3n], scale, () => 0n, accuracy);

  test('come from floats where those are accurate enough, which then count in the error', () => {
    const { reward, error } = atValue(3n * 10n ** 33n, 10n ** 19n);
    expect([reward[1] === reward[0], error > 10n ** 17n, error <= 10n ** 19n]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('are exact for a move that floats cannot tell from the played one', () => {
    const { reward, exponent, error } = atValue(3n * 10n ** 33n, 1n);
    expect([reward[0], reward[1], exponent, error]).toEqual([0, 3000, 0, 2n]);
  });

  test('count the rounding of x itself in the error', () => {
    const scale = 3n * 10n ** 30n;
    const { reward, exponent, error } = new Residuals(
      playOf(total(max(go(0)))),
      [scale / 3n],
      scale,
      () => 0n,
      10n ** 18n,
    );
    const miss = (BigInt(reward[0]) << BigInt(exponent)) + scale / 3n;
    expect([miss !== 0n, -error <= miss && miss <= error]).toEqual([true, true]);
  });

  test('need no exact number of a move that is far from being played', () => {
    const play = playOf(discounted('1/2', max(go('1/3', 0), go('1/7', 0))));
    const { numbers, reward } = play.game;
    const [asked, exact] = [new Set<number>(), numbers.exact.bind(numbers)];
    numbers.exact = (id) => (asked.add(id), exact(id));
    new Residuals(play, [2n * 10n ** 30n], 3n * 10n ** 30n, () => 0n, 1n);
    expect([asked.has(reward[0]), asked.has(reward[1])]).toEqual([true, false]);
  });

  test('cut off a gap that would overflow', () => {
    expect(atValue(3n * 10n ** 200n, 1n).reward.subarray(1)).toEqual(
      Float64Array.of(1e100, -1e100),
    );
  });

  test('count the bits that they drop in the error', () => {
    const { exponent, error } = new Residuals(playOf(near), [0n], 3n << 100n, () => 0n, 1n);
    expect([exponent, error > 1n << 41n]).toEqual([41, true]);
  });
});

test('a refinement stops at a miss that just meets the tolerance', () => {
  // The vector is exact, so only the 2 units for rounding are left.
  const near = new Approximation(playOf(total(max(go(1)))), [10n ** 30n], 10n ** 30n);
  expect(near.refine({ tolerance: 2n, offsetOf: () => 0n, options: {} })).toBe(2n);
});

describe('a refinement gives up', () => {
  const goal = { tolerance: 10n, offsetOf: () => 0n, options: {} };

  test('where a part of the game has no finite value', () => {
    const play = playOf(total(max(go(1)), max(go(1, 1))));
    expect(new Approximation(play, [0n, 0n], 1000n).refine(goal)).toBeUndefined();
    expect(boundFixedPoint(play, Float64Array.of(1, 1), 3)).toBeUndefined();
  });

  test('where the guess or a correction overflows', () => {
    const chain = discounted('1e200', max(go(1, 1)), max(go(1, 2)), max(go(1)));
    expect(new Approximation(playOf(chain), [0n, 0n, 0n], 1000n).refine(goal)).toBeUndefined();
    const pair = playOf(discounted('1/2', max(go(1, 1)), max(go(1))));
    expect(boundFixedPoint(pair, Float64Array.of(1, Infinity), 3)).toBeUndefined();
  });

  test('at the third round without progress', () => {
    const refinedAfter = (idleRounds: number) => {
      const adjust = (correction: Float64Array) => idleRounds-- > 0 && correction.fill(0);
      const near = new Approximation(playOf(discounted('1/2', max(go(1, 0)))), [0n], 1000n);
      return near.refine({ ...goal, adjust }) && near.x;
    };
    expect([refinedAfter(2), refinedAfter(3)]).toEqual([[2000n], undefined]);
  });

  test('where the other player cannot end the play', () => {
    const near = new Approximation(playOf(total(min(go(1, 0), go(1)))), [1000n], 1000n);
    expect(secure(near, 'min', { room: 8n, times: Float64Array.of(1) }, 'min')).toBeUndefined();
  });
});

test("a policy's bound lets the other player leave a cycle that it starts in", () => {
  // Max's loop costs 1 a move, and ending pays 1 with 8 units of room.
  const near = new Approximation(playOf(total(max(go(-1, 0), go(1)))), [1000n], 1000n);
  expect(secure(near, 'min', { room: 8n, times: Float64Array.of(1) }, 'min')).toEqual([
    { numerator: 1008n, denominator: 1000n },
  ]);
});
