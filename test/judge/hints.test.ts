// Which other readings are tried on an answer that fails, and when one counts.
import { check, type Game } from 'policy-oracle';
import { expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { hintsFor } from '../../src/judge/hints.js';
import { both, discounted, go, max, mean, min, q, shortest, total } from '../helpers/games.js';
import { ending, said, withNames } from './helpers.js';

const two = [go(1), go(2)];
const plain = total(max(...two));
const named = (state: typeof max, ...lists: string[][]) =>
  total(...lists.map((names) => state(...ending(names.map((name, k) => [name, k])))));
const numbered = (...lists: (number[] | undefined)[]) =>
  withNames(total(...lists.map((list) => max(...(list ?? two).map(() => go(0))))), {
    numbering: (i) => lists[i],
    move: (i, _, k) => `${lists[i]?.[k] ?? k}`,
  });

test.each<[string, Game]>([
  ['one-based sign-flipped min-for-max', plain],
  ['zero-based sign-flipped min-for-max', countedFromOne(plain)],
  ['one-based sign-flipped', total(max(go(1)))],
  ['one-based sign-flipped', total(both(two, two), max(...two))],
  ['one-based zero-based sign-flipped min-for-max', numbered([1, 2], [0])],
  ['one-based sign-flipped min-for-max', numbered([1, 2], [0, 2])],
  ['one-based sign-flipped min-for-max', numbered([1, 2], undefined)],
  ['one-based names sign-flipped min-for-max', named(max, ['0', '1'], ['0', '5'])],
  ['one-based names sign-flipped min-for-max', named(max, ['0', '-1'])],
  ['one-based names sign-flipped min-for-max', named(min, ['0', '10'])],
  ['one-based sign-flipped min-for-max', named(max, ['a5', '5a'])],
  ['one-based columns padded sign-flipped min-for-max', named(max, ['a', 'b', 'c'], ['a', 'c'])],
  ['one-based sign-flipped min-for-max', named(max, ['a', 'b', 'c'], ['a', 'b'])],
])('the readings are %s in game %#', (hints, game) =>
  expect([...hintsFor(game)].map(({ hint }) => hint).join(' ')).toBe(hints),
);

const hinted = (game: Game, answer: object, options = {}) =>
  said(game, answer, { hints: true, ...options }).map(
    (line) => /\. ((It passes|No fault shows) if .*)/.exec(line)?.[1],
  );

test.each<[string, Game, object]>([
  ['its states and actions are counted from 1, as with --one-based', plain, { policy: [2] }],
  [
    'its states and actions are counted from 0',
    countedFromOne(total(min(...two))),
    { policy: [0] },
  ],
  ["its numbers are the actions' names", named(max, ['5', '10']), { trace: [{ policy: [10] }] }],
  [
    "its numbers count the actions of the whole model, not the state's own",
    named(max, ['a', 'b'], ['b', 'c']),
    { policy: [1, 2] },
  ],
  [
    "each row has the state's own actions first, not a column per name",
    named(max, ['a', 'b', 'c'], ['b', 'c']),
    {
      Q: [
        [0, 1, 2],
        [0, 1, 0],
      ],
    },
  ],
  [
    'its signs are flipped, as between costs and rewards',
    mean(max(go(1, 1)), max(go(3, 0))),
    { bias: [0, -1] },
  ],
  [
    'its signs are flipped, as between costs and rewards',
    plain,
    { trace: [{ policy: [1], value: [-2] }] },
  ],
  ['the aim is to minimise, not to maximise', named(max, ['a', 'b', 'c']), { policy: ['a'] }],
  ['the aim is to maximise, not to minimise', named(min, ['a', 'b', 'c']), { policy: ['c'] }],
  [
    'the aim is to minimise, not to maximise',
    total(max(...ending({ a: 2, b: 1 }))),
    { policy: ['b'] },
  ],
  ['the two players change sides', total(max(...two), min(...two)), { value: [1, 2] }],
  [
    'the aim is to minimise, not to maximise',
    discounted(0.5, max(go(1, 0), go(2, 0))),
    { enclosure: { lower: [2], upper: [2] } },
  ],
])('an answer passes if %s', (condition, game, answer) =>
  expect(hinted(game, answer)).toEqual([`It passes if ${condition}`]),
);

test('a reading is tried for the same horizon', () =>
  expect(hinted(total(max(go(1, 0), go(2, 0))), { value: [3] }, { horizon: 3 })).toEqual([
    expect.stringContaining('to minimise'),
  ]));

test('a reading that leaves a doubt says only that no fault shows', () => {
  const tie = discounted(0.99, max(go(0, 1), go(0, 2)), max(go(1, 1)), max(go(1, 2)));
  expect(hinted(tie, { policy: [2, 1, 1] }, { boundsOnly: true })).toEqual([
    expect.stringMatching(/^No fault shows if .* from 1/),
  ]);
});

test('a reading that spoils a part that passed does not count, though another may stay wrong', () => {
  const game = total(max(go(1), go(2)), max(go(5)));
  expect(hinted(game, { value: [-2, -5], Q: [[1, 2], [5]] })).toEqual([undefined]);
  expect(hinted(game, { value: [-2, -5], Q: [[1, 7], [5]] })).toEqual([
    expect.stringContaining('signs'),
    undefined,
  ]);
});

test('values that are right show that the aim was understood', () =>
  expect(
    [{ 1: 5 }, { 1: 6 }].map(
      (value) =>
        hinted(total(max(...two), max(go(5))), { value, policy: [0, 0] }).filter(Boolean).length,
    ),
  ).toEqual([0, 1]));

test('a reading whose game has no value is passed over', () =>
  expect(
    hinted(shortest(max(go(-1, 0), go(0), go(0, 1)), max(go(0, 1))), { value: [7, 7] }),
  ).toEqual([undefined]));

test('a loss that is only rounding, in a game that is judged by bounds, gets no hint', () => {
  const game = (gap: string) => discounted(0.5, max(go('1/3', 0), go(q('1/3').add(q(gap)), 0)));
  expect(
    ['1e-9', '1e-3'].flatMap((gap) =>
      check(game(gap), { policy: [0] }, { boundsOnly: true }).findings.map(({ hint }) => hint),
    ),
  ).toEqual([undefined, 'min-for-max']);
});
