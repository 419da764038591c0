// Tables of action values, and which column holds which action.
import { check, defineGame, type Game } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { flatOf } from '../../src/game/view.js';
import { columnsByName } from '../../src/judge/answer/columns.js';
import { Layout } from '../../src/judge/answer/layout.js';
import { range } from '../../src/support/lists.js';
import { both, go, max, mean, min, total } from '../helpers/games.js';
import { codes, ending, noted, said, withNames } from './helpers.js';

const ab = total(max(...ending({ a: 1, b: 2 })));
const duel = total(both([go(1), go(2)], [go(3)]));
const NESTED =
  'action-value-shape at 0: in state "0", the action values need a list per action of min, with a number per reply of max';

test.each<[Game, unknown, string[]]>([
  [duel, [[[1, 2], [3]]], []],
  [duel, [[[1, 2]]], [NESTED]],
  [
    duel,
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [NESTED],
  ],
  [duel, [[[1, 2], 3]], [NESTED]],
  [duel, [7], [NESTED]],
  [ab, [[[1, 2], 3]], [NESTED]],
  [
    duel,
    [[[1, 5], [3]]],
    [
      'action-value-wrong at 0: "0 / 1" in state "0" is worth 2, not 5, off by 3; 1 of 3 action values wrong',
    ],
  ],
  [
    ab,
    [[1]],
    ['action-value-shape at 0: in state "0", the table has 1 action value for 2 actions'],
  ],
  [ab, [], ['action-value-shape: the table of action values has 0 rows, and the game has 1 state']],
  [ab, [[1, null]], ['action-value-not-a-number at 0: the value of "b" in state "0" is no number']],
  [
    ab,
    [{ 0: 1, a: 1 }],
    ['action-value-shape at 0: in state "0", the key "a" does not name one action of its own'],
  ],
  [
    ab,
    [{ 0: 1, 1: 3 }],
    [
      'action-value-wrong at 0: "b" in state "0" is worth 2, not 3, off by 1; 1 of 2 action values wrong',
    ],
  ],
  [
    total(max(...ending({ '0:a': 1, '1:a': 1 }))),
    [{ a: 1 }],
    ['action-value-shape at 0: in state "0", the key "a" does not name one action of its own'],
  ],
  [
    total(max(go(4)), max(go(1), go(2))),
    [4, { 1: 2 }],
    ['the value of some action is left out in 1 state, such as state "1", and is not judged there'],
  ],
  [total(max(go(0))), [null], ['action-value-shape: the table of action values holds no number']],
])('table %# gets its words', (game, Q, lines) => expect(said(game, { Q })).toEqual(lines));

test('a state in which the play is over has its first finite entry judged, if it has one', () => {
  const game = total(max(go(1, 1), go(2, 1)), max(go(0)));
  const judge = (row: unknown) => codes(game, { Q: [[1, 2], row] });
  expect([0, [0, 0, 0], ['-inf', null, 0], [null], { up: 0 }].flatMap(judge)).toEqual([]);
  expect([5, ['-inf', null, 5], { up: 5 }].flatMap(judge)).toEqual(
    range(3).map(() => 'action-value-wrong'),
  );
  expect(said(noted(game, { addedStates: 1 }), { Q: [[1, 2], [9]] })).toEqual([]);
});

test('a move towards an infinity is worth it, and one towards both is weighed by their gains', () => {
  const mix = (p: string, r: string) => go(3, { 1: p, 2: r });
  const game = total(
    min(mix('1/2', '1/2'), mix('2/3', '1/3'), go(0, 2)),
    max(go(1, 1)),
    max(go(-1, 2)),
  );
  const judge = (...row: unknown[]) => codes(game, { Q: [row, [Infinity], [-Infinity]] });
  expect([
    judge(3, Infinity, -Infinity),
    judge(4, Infinity, -Infinity),
    judge(3, 3, -Infinity),
    judge(3, Infinity, 0),
  ]).toEqual([[], ...range(3).map(() => ['action-value-wrong'])]);
});

describe('under mean payoff', () => {
  // The gain is 2, and the bias (0, 1).
  const game = mean(max(go(1, 0), go(1, 1)), max(go(3, 0)));

  test.each([
    [
      [[-Infinity, 0], [1]],
      'action-value-shape at 0: a mean payoff needs a finite value for every action, and "0" in state "0" has none',
    ],
    [
      [{ 0: -1 }, [1]],
      'action-value-shape at 0: a mean payoff needs a finite value for every action, and "1" in state "0" has none',
    ],
    [
      [[-1, 0], [4]],
      'action-value-wrong at 0: the best action values should be a bias, but the bias misses its equation, gain + bias = f(bias), by 3 in state "0"',
    ],
  ])('%j is refused', (Q, line) => expect(said(game, { Q })[0]).toBe(line));

  test('a large constant buys no slack', () =>
    expect([-1, -1.01].map((gap) => codes(game, { Q: [[1e9 + gap, 1e9], [1e9 + 1]] }))).toEqual([
      [],
      ['action-value-wrong'],
    ]));

  test('an added state needs no row', () => {
    const ends = noted(mean(max(go(2, 1), go(5, 1)), max(go(0, 1))), { addedStates: 1 });
    expect(
      [
        [2, 5],
        [3, 5],
      ].map((row) => codes(ends, { Q: [row] })),
    ).toEqual([[], ['action-value-wrong']]);
  });

  test("min's best entry is its least, among the moves with the best gain", () => {
    const fork = mean(min(go(4, 1), go(7, 1), go(-9, 2)), max(go(1, 1)), max(go(2, 2)));
    expect([3, 4].map((first) => codes(fork, { Q: [[first, 6, -11], [0], [0]] }))).toEqual([
      [],
      ['action-value-wrong'],
    ]);
  });
});

describe('columns by number', () => {
  // The states have the actions (2, 10) and (1, 2), and the play is over in a third.
  const numbers = [[2, 10], [1, 2], [0]];
  const game = withNames(total(max(go(1), go(2)), max(go(3), go(4)), max(go(0))), {
    numbering: (i) => numbers[i],
    move: (i, _, k) => `${numbers[i][k]}`,
  });

  test.each([
    [[2, 10], 3, [1, 2]],
    [[2, 10], 2, [0, 1]],
    [[2, 10], 11, [2, 10]],
    [[2, 10], 10, undefined],
    [[2, 7], 3, undefined],
  ])('actions %j in a row of %d are at %j', (own, length, columns) =>
    expect(new Layout(game).columns(own, length)).toEqual(columns),
  );

  test('count from 1 where the game does', () => {
    const layout = new Layout(noted(game, { oneBased: true }));
    expect([layout.columns([2, 10], 10), layout.width, new Layout(game).width]).toEqual([
      [1, 9],
      10,
      11,
    ]);
  });

  test("skip another state's action, by the reading's numbers", () => {
    expect(codes(game, { Q: [{ 1: null, 2: 1, 10: 2 }, [3, 4], 0] })).toEqual([]);
    expect(check(game, { Q: [[1, 2], { 2: 3, 3: 4, 11: null }, 0] }).findings).toMatchObject([
      { hint: 'one-based' },
    ]);
  });
});

describe('columns by name', () => {
  const gameOf = (...states: string[][]) =>
    defineGame({
      criterion: 'total-reward',
      states: states.map((names) => max(...ending(names.map((name, k) => [name, k + 1])))),
    });
  const order = (...states: string[][]) => {
    const columns = columnsByName(flatOf(gameOf(...states)), range(states.length));
    return columns && [...columns.keys()].join(' ');
  };

  test.each([
    [
      [
        ['b', 'c'],
        ['a', 'b', 'c'],
      ],
      'a b c',
    ],
    [
      [
        ['a (lines 3, 14)', 'b'],
        ['b (line 4)', 'c (line 5) d'],
      ],
      'a b c (line 5) d',
    ],
    [
      [
        ['10', '1a'],
        ['1a', '20'],
      ],
      '10 1a 20',
    ],
    [
      [
        ['10', 'a1'],
        ['a1', '20'],
      ],
      '10 a1 20',
    ],
    [
      [
        ['10', '20'],
        ['20', '30'],
      ],
      undefined,
    ],
    [
      [
        ['a', 'b'],
        ['b', 'a'],
      ],
      undefined,
    ],
    [[['a (line 1)', 'a (line 2)'], ['b']], undefined],
  ])('of %j are %j', (states, expected) => expect(order(...states)).toBe(expected));

  test('name the column of an action that the state lacks', () =>
    expect(
      said(gameOf(['a', 'b'], ['b', 'c']), {
        policy: [
          [0, 0, 1],
          [0, 0, 1],
        ],
      }),
    ).toEqual([
      'policy-out-of-range at 0: in state "0", max plays the action of column 2, but can play only "a", "b"',
    ]));

  test('are hinted at in a run, and from 1', () => {
    const game = gameOf(['a', 'b'], ['b', 'c']);
    expect(
      [
        check(game, { trace: [{ policy: [1, 2] }] }),
        check(countedFromOne(game), { policy: [2, 3] }),
      ].map(({ findings }) => findings[0].hint),
    ).toEqual(['columns', 'columns']);
  });
});
