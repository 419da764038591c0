// One entry of a policy in each of its forms, and what is said where it does not fit.
import { check, defineGame, type Game } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { both, go, max, min, refusal, total } from '../helpers/games.js';
import { codes, ending, noted, said, withNames } from './helpers.js';

const abc = total(max(...ending({ a: 1, b: 3, c: 2 })));
const saidOf = (entry: unknown, game: Game = abc) => said(game, { policy: { 0: entry } });

test.each([
  [3, 'out-of-range', 'plays 3, but can play only 0 to 2'],
  ['d', 'out-of-range', 'plays "d", but can play only "a", "b", "c"'],
  [0.5, 'out-of-range', 'plays something that is no index, but can play only 0 to 2'],
  [true, 'out-of-range', 'plays something that is no action, but can play only 0 to 2'],
  [[0, 0, 0, 1], 'out-of-range', 'plays 3, but can play only 0 to 2'],
  [[0, 1], 'shape', 'has a row of 2 numbers for 3 actions'],
  [[], 'shape', 'has a row of 0 numbers for 3 actions'],
  [[0, 0.5, 0.25], 'shape', 'has probabilities that sum to 0.75, not 1'],
  [[-1, 2, 0], 'shape', 'has a probability that is negative, or no number'],
  [[0, Infinity, 0], 'shape', 'has a probability that is negative, or no number'],
  [[{ index: 1 }, 0, 0], 'shape', 'has a probability that is negative, or no number'],
  [[{ index: 3 }], 'out-of-range', 'plays 3, but can play only 0 to 2'],
  [[{ index: -1 }], 'out-of-range', 'plays -1, but can play only 0 to 2'],
  [[{ row: 3 }], 'out-of-range', "plays the model's choice 3, but can play only 0 to 2"],
  [[{ index: 1, label: 'a' }], 'out-of-range', 'plays 1 as "a", but that is "b"'],
])('%j is policy-%s: max %s', (entry, code, reason) =>
  expect(saidOf(entry)).toEqual([`policy-${code} at 0: in state "0", max ${reason}`]),
);

test.each([
  [{ b: 1, nothing: 0 }],
  [[{ label: 'b' }]],
  [[{ index: 1 }]],
  [[{ row: 1 }]],
  [
    [
      { index: 0, probability: 0 },
      { index: 1, probability: 1 },
    ],
  ],
])('%j is the best action, as a step of a run too', (entry) =>
  expect(said(abc, { policy: [entry], trace: [{ policy: [entry] }] })).toEqual([]),
);

test('the numbers that can be played are those of the source', () => {
  expect([
    saidOf(1, total(max(go(1)))),
    saidOf(1, withNames(abc, { numbering: () => [0, 4, 7] })),
    said(countedFromOne(abc), { policy: [[0, 0, 0, 1]] }),
  ]).toEqual([
    ['policy-out-of-range at 0: in state "0", max plays 1, but can play only 0'],
    ['policy-out-of-range at 0: in state "0", max plays 1, but can play only 0, 4, 7'],
    ['policy-out-of-range at 1: in state "1", max plays 4, but can play only 1, 2, 3'],
  ]);
});

test('the half that has nothing to choose may count from 0 or 1, and no other', () => {
  const game = countedFromOne(total(max(go(1), go(2)), min(go(1), go(2))));
  const withIdle = (idle: number) =>
    codes(game, { policy: { min: [idle, 1], max: [[2], [1, idle]] } }, { hints: false });
  expect([0, 1, 2].map(withIdle)).toEqual([[], [], ['policy-out-of-range']]);
  expect(codes(withNames(total(max(go(1))), { numbering: () => [5] }), { policy: [0] })).toEqual([
    'policy-out-of-range',
  ]);
});

describe('a label', () => {
  const labelled = (name: string) =>
    total(
      max(
        ...ending([
          [name, 1],
          ['other', 0],
        ]),
      ),
    );

  test.each([
    ['12:go', 'go'],
    ['go (line 7)', 'go'],
    ['go(lines 7, 9)', 'go'],
    ['[go] (line 7)', 'go'],
    ['12', ''],
    ['line 12', ''],
  ])('of %j is %j', (name, label) => expect(saidOf(label, labelled(name))).toEqual([]));

  test.each([
    ['a1:go', 'ago'],
    ['go (far) on', 'go on'],
    ['red line 1', 'red '],
    ['line 1b', 'b'],
    ['a[1]', 'a1'],
    ['[1]a', '1a'],
  ])('of %j is not %j', (name, label) =>
    expect(codes(labelled(name), { policy: [label] })).toEqual(['policy-out-of-range']),
  );

  const twins = total(
    min(
      ...ending([
        ['go', 1],
        ['go (line 2)', 2],
        ['1:run', 1],
        ['2:run', 2],
      ]),
    ),
    min(go(5), go(5)),
  );

  test('that is a whole name wins over those that only fit', () =>
    expect(said(twins, { policy: ['go', 0] })).toEqual([]));

  test('that fits several leaves the verdict open, and takes no probability', () => {
    expect(said(twins, { policy: ['run', 0] })).toEqual([
      expect.stringMatching(
        /^policy-ambiguous at 0: several actions fit .* indices .*\. At worst, min's policy loses 1 /,
      ),
    ]);
    expect(said(twins, { policy: [{ run: 0.5, go: 0.5 }, 0] })).toEqual([
      'policy-shape at 0: in state "0", min gives a probability to a label that several actions have',
    ]);
  });

  test('is not held against an action that has none', () =>
    expect(saidOf([{ index: 1, label: 'any' }], total(max(go(0), go(1))))).toEqual([]));
});

describe("a model checker's row", () => {
  const two = total(max(go(0), go(0)), max(...ending({ a: 1, b: 2 })));
  const source = withNames(two, { state: (i) => `(count=${i})` });
  const outcome = (game: Game, pick: object) => check(game, { policy: [0, [pick]] }).outcome;

  test('counts through the model, unless the model is a source, whose order is ours', () => {
    const exported = withNames(source, { valuation: (i) => `(count=${i})` });
    const odd = withNames(two, { state: (i) => `a(count=${i})` });
    expect(
      [two, exported, odd, source].map((game) => [3, 2].map((row) => outcome(game, { row }))),
    ).toEqual([
      ['pass', 'fail'],
      ['pass', 'fail'],
      ['pass', 'fail'],
      ['undecided', 'undecided'],
    ]);
    expect([outcome(source, { row: 2, label: 'b' }), outcome(source, { index: 1 })]).toEqual([
      'pass',
      'pass',
    ]);
  });
});

test('anything may be said of a state in which the play is over, but not of an added one', () => {
  const game = total(max(go(1, 1), go(2, 1)), max(go(0)));
  expect([
    said(game, { policy: [1, -1] }),
    codes(total(max(go(1, 1), go(2, 1)), max(go(1))), { policy: [1, -1] }),
    said(noted(game, { addedStates: 1 }), { policy: [1, 7] }),
  ]).toEqual([
    [],
    ['policy-out-of-range'],
    ['policy-shape: the policy has 2 items, and the game has 1 state'],
  ]);
});

describe('the halves of a policy', () => {
  const game = total(both([go(1), go(2)], [go(3)]), max(go(1), go(2)));

  test.each([
    [[0, 0], 'both players choose in state "0", so the policy needs "min" and "max"'],
    [{ max: [[1], 1] }, 'in state "0", max needs a reply to each of 2 actions'],
    [{ min: [0] }, "min's policy has 1 item, and the game has 2 states"],
    [
      { min: [0, 0], mix: [] },
      'expected a policy with "min" or "max" or both, not one with the key "mix"',
    ],
    [{ min: null }, 'a policy has an entry per state, or "min" or "max" for a player who chooses'],
  ])('%j: %s', (policy, reason) =>
    expect(said(game, { policy })).toEqual([`policy-shape: ${reason}`]),
  );

  test('may leave a state out, and each names its player', () => {
    expect(codes(game, { policy: { min: [0, 0], max: { 1: 1 } } })).toEqual(['policy-incomplete']);
    expect(said(game, { policy: { max: [[1, 5], 1] } })[0]).toContain('max plays 5');
  });

  test('are told from states that are named min and max', () => {
    const named = defineGame({
      criterion: 'total-reward',
      states: ['min', 'max'].map((name) => ({ name, ...max(go(0), go(1), go(0)) })),
    });
    expect(
      [
        { min: 1, max: 1 },
        { min: [0, 1, 0], max: 1 },
        { min: [0, 0], max: [1, 1] },
        { min: [0, 0], max: [1, 0] },
      ].map((policy) => codes(named, { policy })),
    ).toEqual([[], [], [], ['policy-suboptimal']]);
    expect(said(named, { policy: { min: [0, 0], max: 1 } })[0]).toContain('a row of 2 numbers');
  });
});

test('a column of indices may leave states out, and in a chain it is a row of probabilities', () => {
  expect(said(total(max(go(0), go(1)), max(go(1))), { policy: { 0: [1] } })).toEqual([]);
  expect(said(total(max(go(1))), { policy: [[1]] })).toEqual([]);
});

test('a lottery of min is refused past 10,000 ways to reply', () => {
  const replies = (count: number) => Array.from({ length: count }, () => go(1));
  const judge = (count: number) => () =>
    check(total(both(replies(count), replies(100))), { policy: { min: [[0.5, 0.5]] } }).ok;
  expect(refusal(judge(101))).toMatchObject({
    code: 'too-large',
    reason: expect.stringContaining('more than 10000 ways'),
  });
});
