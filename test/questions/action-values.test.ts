import {
  type Criterion,
  actionValues,
  defineGame,
  type Game,
  generateGame,
  isInfinite,
  OracleError,
  parseGame,
  Rational,
  solve,
  solveHorizon,
  type StateSpec,
  solveToDigits,
  type Value,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { BruteForce, product, sameValues } from '../../properties/definitions.js';
import { runEngine } from '../../src/engine/engine.js';
import { engineSettings } from '../../src/engine/settings.js';
import { proveBounds } from '../../src/solve/bounds.js';
import { toEnclosedSolution } from '../../src/solve/digits.js';
import { toSolution } from '../../src/solve/solution.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';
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
  texts,
  total,
} from '../helpers/games.js';

const SEEDS = range(Number(process.env.RUNS ?? 60));

/** Few rewards and mostly sure moves, so that ties and endless plays are common. */
function tiedGame(criterion: Criterion, seed: number): Game {
  const random = new Random(criterion, seed);
  const size = random.integer(2, 4);
  const move = () => {
    const [i, j] = random.shuffled(range(size));
    const ends = criterion !== 'mean-payoff' && random.chance(0.25);
    return go(
      random.pick([0, 0, 0, 0, 1, -1]),
      ends ? undefined : random.chance(0.7) ? i : { [i]: '1/2', [j]: '1/2' },
    );
  };
  const two = () => [move(), move()];
  const states = range(size).map(() =>
    random.chance(0.15) ? both(two(), two()) : random.pick([min, max])(...two()),
  );
  return defineGame({ criterion, states, ...(criterion === 'discounted' && { discount: '1/2' }) });
}

/** Odd seeds take the routes of large games. */
const settingsOf = (seed: number) => ({ ...engineSettings(), ...(seed % 2 && { small: 0 }) });

function solved(game: Game, seed: number) {
  try {
    return toSolution(game, runEngine(game, settingsOf(seed)));
  } catch (error) {
    if (error instanceof OracleError && error.code === 'negative-cycle') return undefined;
    throw error;
  }
}

/** Each move's worth, as the value of a new state in which it is the only move. */
function byEntryStates(game: Game): readonly Value[] {
  const entries = game.states
    .flatMap(({ actions }) => actions.flatMap(({ replies }) => replies))
    .map((move, k) => ({ name: `entry ${k}`, actions: [{ name: '0', replies: [move] }] }));
  return solve({ criterion: game.criterion, states: [...game.states, ...entries] }).value.slice(
    game.states.length,
  );
}

describe.each(['discounted', 'mean-payoff', 'total-reward', 'shortest-path'] as const)(
  '%s',
  (criterion) => {
    test('every policy made of marked choices is optimal, by brute force', () => {
      let withTies = 0;
      for (const seed of SEEDS) {
        const game = tiedGame(criterion, seed);
        const solution = solved(game, seed);
        if (!solution) continue;
        const { optimalActions, actionValues: worths, actionGains } = actionValues(game, solution);
        const truth = new BruteForce(game);
        const [sigmas, deltas] = [
          product(optimalActions.min),
          product(optimalActions.max.map(product)),
        ];
        const payoffs = [
          ...sigmas.map((s) => truth.againstMin(s)),
          ...deltas.map((d) => truth.againstMax(d)),
        ];
        expect(sigmas.length * deltas.length, `seed ${seed}`).toBeGreaterThan(0);
        expect(
          payoffs.every((payoff) => sameValues(payoff, solution.value)),
          `seed ${seed}`,
        ).toBe(true);
        expect(texts((actionGains ?? worths).flat(2)), `seed ${seed}`).toEqual(
          texts(byEntryStates(game)),
        );
        if (payoffs.length > 2) withTies++;
      }
      expect(withTies).toBeGreaterThan(SEEDS.length / 5);
    });

    test('decimals are within their digits, and mark only optimal choices', () => {
      for (const seed of SEEDS) {
        const game = tiedGame(criterion, seed);
        const solution = solved(game, seed);
        if (!solution) continue;
        const exact = actionValues(game, solution).actionValues.flat(2);
        const bounds = seed % 2 && proveBounds(game, 2, settingsOf(seed));
        const enclosed = bounds ? toEnclosedSolution(game, bounds, 2) : solveToDigits(game, 2);
        const { actionValues: decimals, optimalActions } = actionValues(game, enclosed);
        const isClose = (text: string, k: number) =>
          isInfinite(exact[k])
            ? text === exact[k]
            : q(text)
                .sub(exact[k] as Rational)
                .abs()
                .le(q('0.01'));
        expect(decimals.flat(2).every(isClose), `seed ${seed}`).toBe(true);
        const truth = new BruteForce(game);
        for (const sigma of product(optimalActions.min))
          expect(texts(truth.againstMin(sigma)), `seed ${seed}`).toEqual(texts(solution.value));
        for (const delta of product(optimalActions.max.map(product)))
          expect(texts(truth.againstMax(delta)), `seed ${seed}`).toEqual(texts(solution.value));
      }
    });
  },
);

const of = (game: Game) => actionValues(game, solve(game));

test('all ties of a discounted game are optimal', () => {
  const result = of(discounted('1/2', max(go(1, 0), go(0, 0), go(2))));
  expect([texts(result.actionValues[0][0]), result.optimalActions.max]).toEqual([
    ['2', '1', '2'],
    [[[0, 2]]],
  ]);
});

test('a loop that ties but never collects is not marked, and a longer way round is', () => {
  const game = total(max(go(0, 0), go(5), go(0, 1)), max(go(5)));
  expect([texts(of(game).actionValues[0][0]), of(game).optimalActions.max[0]]).toEqual([
    ['5', '5', '5'],
    [[1, 2]],
  ]);
  expect(of(shortest(min(go(0, 0), go(5), go(0, 1)), min(go(5)))).optimalActions.min[0]).toEqual([
    1, 2,
  ]);
});

test('a loop is optimal for the player whom it suits', () => {
  expect(of(total(min(go(0, 0), go(0)))).optimalActions.min).toEqual([[0, 1]]);
});

test('a move towards both infinities is weighed by their gains', () => {
  const mix = (p: string, r: string) => go(3, { 1: p, 2: r });
  const game = total(min(mix('1/2', '1/2'), mix('2/3', '1/3')), max(go(1, 1)), max(go(-1, 2)));
  expect(texts(of(game).actionValues[0].flat())).toEqual(['3', 'Infinity']);
});

test('under mean payoff the gain comes before the bias', () => {
  const result = of(mean(max(go(100, 1), go(0, 2)), max(go(1, 1)), max(go(2, 2))));
  expect([result.actionGains?.[0][0], result.actionValues[0][0]].map(texts)).toEqual([
    ['1', '2'],
    ['99', '-2'],
  ]);
  expect(result.optimalActions.max[0]).toEqual([[1]]);
});

test.each(['tied-game', 'expanding-game', 'mean-payoff-game'] as const)(
  'a large %s is marked by enclosures as exact values allow',
  (name) => {
    const game = generateGame(name, { states: 105 });
    const [exact, rough] = [of(game), actionValues(game, solveToDigits(game, 4))];
    const truths = exact.actionValues.flat(2) as Rational[];
    expect(
      rough.actionValues.flat(2).filter((x, k) => q('1e-4').lt(q(x).sub(truths[k]).abs())),
    ).toEqual([]);
    const [marked, allowed] = [rough, exact].map(({ optimalActions: o }) => [
      ...o.min,
      ...o.max.flat(),
    ]);
    expect(marked.filter((list, k) => list.some((a) => !allowed[k].includes(a)))).toEqual([]);
    expect(marked.flat().length).toBeGreaterThan(105);
  },
);

describe.each([
  ['max', max, total, 5],
  ['min', min, total, -5],
  ['min, on a shortest path,', min, shortest, 5],
] as const)('for %s a tie', (_, state, define, prize) => {
  const marked = (...states: StateSpec[]) => {
    const game = define(...states);
    const { optimalActions } = of(game);
    return game.states.map((_, i) =>
      state === max ? optimalActions.max[i][0] : optimalActions.min[i],
    );
  };

  test('on a cycle is kept if it gets nearer to collecting', () => {
    // State 2 has two ways to the prize, and the way back from state 0 could go round for ever.
    expect(
      marked(
        state(go(prize), go(0, 1)),
        state(go(0, 0)),
        state(go(0, 1), go(0, { 0: '1/2', 2: '1/2' }), go(0, 2)),
        state(go(0, 3), go(0, 4), go(0, 4)),
        state(go(prize), go(0, 3)),
      ),
    ).toEqual([[0], [0], [0, 1], [1, 2], [0]]);
  });

  test('is kept if its only way back is a worse move', () => {
    const worse = go(state === max ? -1 : 1, 0);
    expect(marked(state(go(prize), go(0, 1)), state(go(prize), worse))).toEqual([[0, 1], [0]]);
  });
});

test('a free loop is kept for max where staying is worth as much, or the play must end', () => {
  expect(of(total(max(go(0), go(0, 0)))).optimalActions.max).toEqual([[[0, 1]]]);
  // Min gets out of the cycle, so max may take either way back.
  const cycle = [max(go(0, 1), go(5)), min(go(5), go(0, 0))];
  expect(of(shortest(...cycle)).optimalActions.max[0]).toEqual([[0, 1]]);
  // Here max's loop is worth 0, as min would never leave it.
  expect(of(total(...cycle)).optimalActions.max[0]).toEqual([[1]]);
});

test('a move that ties only by a balance of both infinities is not marked', () => {
  const game = (state: typeof max) =>
    total(state(go(3), go(3, { 1: '1/2', 2: '1/2' })), max(go(1, 1)), max(go(-1, 2)));
  expect([of(game(min)).optimalActions.min[0], of(game(max)).optimalActions.max[0][0]]).toEqual([
    [0],
    [0],
  ]);
});

describe('in decimals', () => {
  const inDecimals = (game: Game, renewalState?: number) =>
    actionValues(
      game,
      toEnclosedSolution(game, proveBounds(game, 2, engineSettings(), renewalState)!, 2),
    );

  test('a tie is not marked, and an infinity wins', () => {
    const game = total(max(go(1), go(1), go(0)), max(go(1), go(0, 2)), max(go(1, 2)));
    expect(inDecimals(game).optimalActions.max).toEqual([[[]], [[1]], [[0]]]);
  });

  test('a choice that is proved optimal is marked, however little it wins by', () => {
    expect(inDecimals(discounted('1/2', max(go(1), go('1.0001')))).optimalActions.max).toEqual([
      [[1]],
    ]);
  });

  test('a mean payoff has gains too, and its bias is 0 at the renewal state that was asked for', () => {
    const game = mean(max(go(1, 1), go(1, 1)), max(go(3, 0)));
    expect(inDecimals(game, 1)).toMatchObject({
      actionGains: [[['2.00', '2.00']], [['2.00']]],
      actionValues: [[['-1.00', '-1.00']], [['0.00']]],
      optimalActions: { max: [[[]], [[0]]] },
    });
    expect(inDecimals(mean(max(go(1, 0)), max(go(3, 1)))).actionGains).toEqual([
      [['1.00']],
      [['3.00']],
    ]);
  });

  test('a move towards both infinities is weighed exactly', () => {
    const game = total(min(go(3, { 1: '1/3', 2: '2/3' })), max(go(1, 1)), max(go(-1, 2)));
    expect(actionValues(game, solveToDigits(game, 2)).actionValues[0]).toEqual([['-Infinity']]);
  });
});

test("choices are marked by the source's numbers", () => {
  const model = '{"P": [[[1, 1]]], "R": [[0, 1]]}';
  const marks = (player: 'min' | 'max') =>
    of(parseGame(model, { from: 'matlab', discount: 0.5, player })).optimalActions;
  expect([marks('min').min, marks('max').max]).toEqual([[[1]], [[[2]]]]);
});

const one = total(max(go(1)));
test.each([
  ['size', () => solve(total(max(go(1)), max(go(1))))],
  ['criterion', () => solve(shortest(max(go(1))))],
  ['horizon', () => solveHorizon(one, 1) as never],
])('a solution with another %s is refused', (_, solution) => {
  expect(refusal(() => actionValues(one, solution()))).toMatchObject({
    code: 'bad-vector',
    reason: expect.stringMatching(/not what solve/),
  });
});
