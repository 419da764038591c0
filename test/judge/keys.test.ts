// Which key of an answer makes which claim, and how it names its states.
import { check, type Game, solve } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { claimedValues } from '../../src/judge/check.js';
import { range } from '../../src/support/lists.js';
import { discounted, go, max, mean, q, refusal, stagesOf, total } from '../helpers/games.js';
import { codes, noted, said, withNames } from './helpers.js';

/** State i is worth i + 1. */
const counting = (size: number) => total(...range(size).map((i) => max(go(i + 1))));
const pair = counting(2);
// The gain is 2, and the bias (0, 1).
const swing = mean(max(go(1, 1)), max(go(3, 0)));

test.each([
  [swing, { gain: 2 }, ['value']],
  [swing, { bias: [0, 1] }, ['bias']],
  [swing, { gain: 2, V: [0, 1] }, ['bias', 'value']],
  [swing, { gain: 2, V: [2, 3] }, ['bias', 'value']],
  [swing, { gain: 2, V: 2, policy: [0, 0] }, ['value', 'policy']],
  [counting(1), { result: 1 }, ['value']],
  [counting(1), { value: 1, enclosure: { lower: [1], upper: [1] } }, ['value', 'enclosure']],
])('answer %# passes in its parts', (game, answer, judged) =>
  expect(check(game, answer)).toMatchObject({ ok: true, judged }),
);

test.each<[Game, object, string[]]>([
  [swing, { gain: 2, V: [0, 1] }, ['beside "gain", "V" is judged as the bias']],
  [
    swing,
    { gain: 2, V: [2, null] },
    [
      'bias-not-a-number at 1: the bias of state "1" is no number',
      'beside "gain", "V" is judged as the bias',
    ],
  ],
  [swing, { gain: null }, ['value-not-a-number: the gain is no number']],
  [swing, { gain: 2, bias: null }, ['the bias is null, and is not judged']],
  [swing, { bias: [0, Infinity] }, ['bias-not-a-number at 1: the bias of state "1" is infinite']],
  [swing, { bias: { 0: 0 } }, ['bias-shape at 1: the bias leaves out state "1"']],
  [pair, { value: [1, 2], bias: null, gain: null }, []],
  [pair, { V: [1, 2], gain: 7 }, ['the gain is not judged: a total-reward game has no gain']],
  [
    pair,
    { value: 1 },
    ['value-shape: the value is one number, but the game has 2 states, and no single initial one'],
  ],
  [pair, { value: {} }, ['value-shape: the value is empty, and the game has 2 states']],
  [pair, { value: [1] }, ['value-shape: the value has 1 number, and the game has 2 states']],
  [pair, { policy: 1 }, ['policy-shape: the policy is not a list, and the game has 2 states']],
  [
    pair,
    { value: [1, 'two'] },
    ['value-not-a-number at 1: the value of state "1" is "two", not a number that can be read'],
  ],
  [
    pair,
    { value: [' 1 ', 'infinite'] },
    [
      'value-not-a-number at 1: the value of state "1" is "infinite", not a number that can be read',
    ],
  ],
  [
    pair,
    { value: [1, '2inf'] },
    ['value-not-a-number at 1: the value of state "1" is "2inf", not a number that can be read'],
  ],
  [
    pair,
    { value: [1, '-Inf'] },
    ['value-wrong at 1: state "1" is worth 2, not -Infinity; 1 of 2 values wrong'],
  ],
  [
    pair,
    { value: { 1: 2 } },
    ['the value is left out in 1 state, such as state "0", and is not judged there'],
  ],
  [counting(1), { result: [1] }, ['value-not-a-number at 0: the result is no number']],
  [
    noted(counting(2), { addedStates: 1 }),
    { value: [1, null] },
    ['value-shape: the value has 2 items, and the game has 1 state'],
  ],
])('answer %# gets its words', (game, answer, lines) => expect(said(game, answer)).toEqual(lines));

test('beside a gain, "value" is still the value, and a gain holds for every state', () => {
  expect(codes(swing, { gain: 2, value: [0, 1] })).toEqual(['value-wrong']);
  const split = noted(mean(max(go(1, 0)), max(go(2, 1))), { initial: 0 });
  expect([codes(split, { value: 1 }), codes(split, { gain: 1 })]).toEqual([[], ['value-wrong']]);
});

test.each(['value', 'policy', 'bias', 'trace', 'Q', 'result', 'gain', 'policies'])(
  'a key near %s is named',
  (key) =>
    expect(said(pair, { v: [1, 2], [`${key}_`]: 0 })).toEqual([
      `the key "${key}_" is not judged; did you mean "${key}"?`,
    ]),
);

test.each<[unknown, object, string, string]>([
  [
    [1, 2],
    {},
    'nothing-to-judge',
    'an answer is an object, not a list; write { "value": [...] } or { "policy": [...] }',
  ],
  [7, {}, 'nothing-to-judge', 'an answer is an object, not a number'],
  [
    { pi: null, trace: null },
    {},
    'nothing-to-judge',
    'the answer has no value, bias, policy, Q or trace: the pi is null, and is not judged',
  ],
  [
    { result: 1 },
    {},
    'nothing-to-judge',
    'the result is one number, but the game has 2 states, and no single initial one',
  ],
  [{ bias: [0, 0] }, { horizon: 1 }, 'nothing-to-judge', 'a finite horizon has no bias'],
  [
    { trace: [] },
    { horizon: 1 },
    'nothing-to-judge',
    'the paper defines no runs for a finite horizon',
  ],
  [{ policy: [0, 0] }, { horizon: 0 }, 'nothing-to-judge', 'a horizon of 0 has no first move'],
  [{ Q: [[1], [2]] }, { horizon: 0 }, 'nothing-to-judge', 'a horizon of 0 has no first move'],
  [
    { v: [0, 0], horizon: 0 },
    {},
    'bad-question',
    'the answer is for a horizon of 0, so give --horizon 0',
  ],
  [{ v: [1, 2] }, { terminal: [0, 0] }, 'bad-option', 'terminal values need a horizon'],
  [
    { v: [1, 2] },
    { horizon: -1 },
    'bad-option',
    'the horizon must be a whole number from 0 to 9007199254740991',
  ],
  [{ v: [1, 2] }, { tolerance: -1 }, 'bad-option', 'a tolerance cannot be negative'],
])('%j with %j is refused', (answer, options, code, reason) =>
  expect(refusal(() => check(pair, answer, options))).toMatchObject({ code, reason }),
);

test('a horizon of −1 or "none" in an answer means none', () =>
  expect([-1, 'none'].map((horizon) => check(pair, { v: [1, 2], horizon }).ok)).toEqual([
    true,
    true,
  ]));

test('a heading that names another question is a warning', () => {
  const started = countedFromOne(noted(pair, { initial: 1 }));
  const doubts = (game: Game, heading: object, options = {}) =>
    said(game, { v: [1, 2], ...heading }, options).map((line) =>
      line.replace('the answer may be for another question: ', ''),
    );
  expect([
    doubts(started, { initial: 2, oneBased: true }),
    doubts(started, { initial: 1 }),
    doubts(pair, { oneBased: false, criterion: 'total-reward' }, { discount: 0.5 }),
    doubts(pair, { criterion: 'discounted' }, { horizon: 1, discount: 0.5 }),
    doubts(pair, { initial: 0, oneBased: true }),
  ]).toEqual([
    [],
    [],
    [],
    [],
    [
      'its "initial" is "0", and the game\'s is "none"',
      'its "oneBased" is "true", and the game\'s is "false"',
    ],
  ]);
});

describe('states as keys', () => {
  const valued = withNames(pair, { valuation: (i) => `(x=${i},a=[true])` });
  const judge = (game: Game, value: object) =>
    said(game, { value }).filter((line) => !line.includes('left out'));

  test.each([['1'], ['(x=1, a=[true])'], ['[a=[true],x=1]'], ['(1,[true])']])('may be %s', (key) =>
    expect(judge(valued, { [key]: 3 })).toEqual([
      'value-wrong at 1: state "1" (x=1,a=[true]) is worth 2, not 3, off by 1',
    ]),
  );

  test('may be numbers past 9, or from 1', () => {
    const lettered = (game: Game) => withNames(game, { state: (i) => (i === 0 ? '0' : `s${i}`) });
    expect([
      judge(lettered(counting(12)), { 0: 1, 11: 12 }),
      judge(lettered(countedFromOne(pair)), { 2: 2 }),
      judge(lettered(pair), { s1: 2 }),
    ]).toEqual([[], [], []]);
    expect(judge(withNames(pair, { state: (i) => `${i}s` }), { '1s': 2 })).toEqual([]);
  });

  test.each([
    [
      { 0: 1, '(x=0,a=[true])': 1 },
      'value-shape at 0: the value has state "0" (x=0,a=[true]) twice',
    ],
    [
      { 0: 1, 2: 1 },
      'value-shape: the value has the key "2", which is no state of the game; expected one of "0", "1"',
    ],
    [
      { '(x=1,a=true)': 1 },
      'value-shape: the value has the key "(x=1,a=true)", which is no state of the game; expected one of "0", "1"',
    ],
    [
      { 0: 1, '(x=7)': 1, '(x=8)': 1 },
      'the value has the key "(x=7)", which is no state of the game; 2 such keys not judged',
    ],
  ])('%j gets %s', (value, line) => expect(judge(valued, value)).toEqual([line]));

  test.each(['f(x=8)', '(x=8)f', '-1'])('but %s is no valuation past the target', (key) =>
    expect(codes(valued, { value: { 0: 1, '(x=7)': 1, [key]: 1 } })).toEqual(['value-shape']),
  );

  test('must fit one state alone', () => {
    const twins = withNames(pair, { valuation: (i) => (i ? '(y=1)' : '(x=1)') });
    expect([
      codes(twins, { value: { '(1)': 2 } }),
      codes(twins, { value: { '(y=1)': 2 } }),
    ]).toEqual([['value-shape'], []]);
  });
});

test('a fault that two keys share is told once, and another fault too', () => {
  expect(codes(pair, { value: [1, 3], V: [1, 4], v: [1] })).toEqual(['value-wrong', 'value-shape']);
  const game = total(max(go(0), go(1)), { player: 'min', actions: [go(1), go(0)] });
  expect(check(game, { policy: [0, 1], pi: [1, 0] }).findings.map(({ player }) => player)).toEqual([
    'max',
    'min',
  ]);
});

test('the claimed values are given where they can be read', () => {
  const claimed = (answer: unknown) => claimedValues(pair, answer)?.map((x) => x && String(x));
  expect(
    [{ policy: [0, 0], V: { 1: q(5) } }, { policy: [0, 0] }, { value: [1] }, {}].map(claimed),
  ).toEqual([[undefined, '5'], undefined, undefined, undefined]);
  expect(refusal(() => claimed({ value: [1, '1'.repeat(20_000_001)] })).code).toBe(
    'too-many-digits',
  );
});

test('a solution that is handed in is trusted', () => {
  const game = total(max(go(1), go(2)));
  const truth = solve(total(max(go(7), go(2))));
  expect(check(game, { value: [7] }, { truth }).ok).toBe(true);
});

test('each stage of judging is reported', () => {
  const game = discounted(
    0.5,
    ...range(70).map((i) =>
      max({ ...go(0, (i + 1) % 70), name: 'on' }, { ...go(1, i), name: 'stay' }),
    ),
  );
  const byState = (entry: unknown) => Object.fromEntries(range(70).map((i) => [i, entry]));
  const stages = (answer: object, of = game) => stagesOf(() => check(of, answer, { hints: false }));
  const has = (...names: string[]) => expect.arrayContaining(names);
  expect(stages({ value: byState(2) })).toEqual(
    has('matching the states', 'reading the answer', 'judging the value'),
  );
  expect(stages({ policy: byState(0) })).toEqual(
    has(
      'reading the policy',
      'restricting the game',
      'judging the policy',
      'looking for the mistake',
    ),
  );
  expect(stages({ policy: { max: byState(1) } })).toEqual(
    has('reading the policy', 'judging the policy'),
  );
  expect(stages({ Q: byState([1, 2]) })).toEqual(
    has('reading the answer', 'judging the action-value'),
  );
  expect(stages({ enclosure: { lower: byState(2), upper: byState(2) } })).toContain(
    'judging the enclosure',
  );
  expect(stages({ trace: [{ policy: byState(1) }] })).toContain('judging the run');
  expect(stages({ policy: { ...byState(0), 0: null } }, noted(game, { initial: 0 }))).toContain(
    'following the policy',
  );
});
