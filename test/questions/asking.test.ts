// From a model and the flags of a question to a game.
import { type Question, solve, solveHorizon } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { ask } from '../../src/model/ask.js';
import { statesSatisfying } from '../../src/model/label-expression.js';
import { membersOf, type Model, stateSet } from '../../src/model/model.js';
import { objectiveOf } from '../../src/model/question.js';
import { NumberPool } from '../../src/numbers/pool.js';
import { range } from '../../src/support/lists.js';
import { q, refusal, stagesOf, texts } from '../helpers/games.js';

interface Parts extends Partial<Omit<Model, 'labels' | 'rewards'>> {
  readonly labels?: Record<string, number[]>;
  readonly rewards?: [name: string, ofState?: number[], ofChoice?: number[]][];
}

/** By state and choice: the targets, which are equally likely. */
function modelOf(states: number[][][], { labels = {}, rewards = [], ...rest }: Parts = {}): Model {
  const numbers = new NumberPool();
  const choices = states.flat();
  const starts = (lists: unknown[][]) =>
    Int32Array.from(range(lists.length + 1), (k) => lists.slice(0, k).flat(1).length);
  const ids = (list?: number[]) => list && Int32Array.from(list, (x) => numbers.add(q(x)));
  return {
    numbers,
    choiceStart: starts(states),
    edgeStart: starts(choices),
    target: Int32Array.from(choices.flat()),
    probability: ids(choices.flatMap((to) => to.map(() => 1 / to.length)))!,
    initialStates: [0],
    labels: new Map(
      Object.entries(labels).map(([name, members]) => [
        name,
        () => stateSet(states.length, members),
      ]),
    ),
    rewards: rewards.map(([name, own, other]) => {
      const read = { ofState: ids(own), ofChoice: ids(other) };
      return { name, read: () => read };
    }),
    warnings: [],
    ...rest,
  };
}

// State 0 goes to the goal, or tosses a coin between the goal and the trap.
const FORK = [[[1], [1, 2]], [[1]], [[2]]];
const labels = { goal: [1], trap: [2] };
const fork = (parts: Parts = {}) =>
  modelOf(FORK, { labels, rewards: [['fuel', undefined, [4, 1, 2, 0]]], ...parts });
const duel = (names?: string[]) =>
  fork({ players: { count: 2, names, owner: Int32Array.of(1, 0, 0) } });
const valuesOf = (model: Model, question: Question) => texts(solve(ask(model, question)).value);

test.each<[Question, string, string, string]>([
  [{ reach: 'goal' }, 'the probability of reaching "goal"', 'discounted', '1'],
  [
    { reach: 'goal|trap', avoid: '!goal' },
    'the probability of reaching (goal|trap) while avoiding (!goal)',
    'discounted',
    '0',
  ],
  [{ until: 'goal' }, 'the expected reward until "goal"', 'shortest-path', 'Infinity'],
  [
    { until: 'goal,trap', reward: 'fuel' },
    'the expected reward "fuel" until (goal,trap)',
    'discounted',
    '4',
  ],
  [{ meanPayoff: true }, 'the long-run mean reward', 'mean-payoff', '2'],
  [{ totalReward: true }, 'the expected total reward', 'total-reward', 'Infinity'],
  [{ horizon: 3 }, 'the expected total reward', 'total-reward', 'Infinity'],
  [{ discount: '1/2' }, 'the expected reward at discount 1/2', 'discounted', '6'],
  [{ discount: 0 }, 'the expected reward at discount 0', 'discounted', '4'],
])('%j is %s', (flags, question, criterion, value) => {
  const game = ask(fork(), { ...flags, player: 'max' });
  expect([game.question, game.criterion, String(solve(game).value[0])]).toEqual([
    question,
    criterion,
    value,
  ]);
});

test('each objective has its criterion', () => {
  expect(
    [{ until: 'goal' }, { reach: 'goal' }, { meanPayoff: false }].map(
      (flags) => objectiveOf(flags)?.criterion,
    ),
  ).toEqual(['shortest-path', 'total-reward', undefined]);
});

test('the maximising players own their states, and a chain needs no player', () => {
  expect(
    [[1], [0], []].map((maximizer) => valuesOf(duel(), { reach: 'goal', maximizer })![0]),
  ).toEqual(['1', '1/2', '1/2']);
  const playersOf = (model: Model, question: Question) =>
    ask(model, question).states.map(({ player }) => player);
  expect(playersOf(duel(), { reach: 'goal', maximizer: [1], player: 'max' })).toEqual([
    'max',
    'min',
    'min',
  ]);
  expect(playersOf(modelOf([[[0]]], { labels: { all: [0] } }), { reach: 'all' })).toEqual(['max']);
});

describe('a question that is not whole is answered with what the model offers', () => {
  test('for an MDP', () => {
    expect(refusal(() => ask(modelOf(FORK), {})).reason.split('\n')).toEqual([
      'say what to compute.',
      '  labels:            none',
      '  players:           one',
      '  reward structures: none',
      'Ask with --reach LABEL, --until LABEL, --discount X, --mean-payoff or --total-reward,',
      'add --min or --max, and pick among several reward structures with --reward NAME.',
    ]);
  });

  test.each([
    [undefined, '0 to 1'],
    [['cat', 'mouse'], '0 ("cat"), 1 ("mouse")'],
  ])('for a game whose players are %j', (names, players) => {
    const { reason } = refusal(() => ask(duel(names), { reach: 'goal' }));
    expect(reason).toContain(`"goal", "trap"\n  players:           ${players}\n`);
    expect(reason).toContain('add --maximizer P,Q');
  });
});

const twice = (second: string) => fork({ rewards: [['fuel'], [second]] });
const total = { totalReward: true, player: 'max' } as const;
test.each<[string, RegExp, Model, Question]>([
  ['missing-question', /^the model has choices/, fork(), { reach: 'goal' }],
  [
    'missing-question',
    /^the model is a game/,
    duel(),
    { reach: 'goal', maximizer: [0], player: 'min' },
  ],
  ['missing-question', /^the model has no rewards/, modelOf(FORK), total],
  ['missing-question', /^the model has several reward/, twice('time'), total],
  ['unknown-player', /no player 2; .* from 0 to 1$/, duel(), { reach: 'goal', maximizer: [0, 2] }],
  ['unknown-player', /no player -1;/, duel(), { reach: 'goal', maximizer: [-1] }],
  ['unknown-player', /no player 0.5;/, duel(), { reach: 'goal', maximizer: [0.5] }],
  [
    'duplicate-name',
    /several reward structures are named "fuel"/,
    twice('fuel'),
    { ...total, reward: 'fuel' },
  ],
  ['unknown-reward', /"tine"; did you mean "time"/, twice('time'), { ...total, reward: 'tine' }],
  [
    'bad-question',
    /--reward does not apply: a probability/,
    fork(),
    { reach: 'goal', player: 'max', reward: 'fuel' },
  ],
  [
    'bad-question',
    /^ask one question, not --mean-payoff and --total-reward$/,
    fork(),
    { ...total, meanPayoff: true },
  ],
  [
    'bad-question',
    /^--avoid does not apply: it goes with --reach/,
    fork(),
    { ...total, avoid: 'trap' },
  ],
  [
    'bad-question',
    /^--maximizer does not apply: the model is not a game/,
    fork(),
    { ...total, maximizer: [0] },
  ],
  ['negative-discount', /cannot be negative/, fork(), { discount: -1, player: 'max' }],
  [
    'empty-move',
    /no mean payoff; use --rows/,
    fork({ addedStates: 1 }),
    { meanPayoff: true, player: 'max' },
  ],
  [
    'unknown-label',
    /"goal"; no labels were found/,
    modelOf(FORK),
    { reach: 'goal', player: 'max' },
  ],
])('%s: %s', (code, reason, model, question) => {
  expect(refusal(() => ask(model, question))).toMatchObject({
    code,
    reason: expect.stringMatching(reason),
  });
});

test('a player is min or max', () => {
  expect(refusal(() => objectiveOf({ player: 'maxi' as 'max' })).details.path).toEqual(['player']);
});

describe('labels', () => {
  const model = modelOf(
    range(4).map((i) => [[i]]),
    { labels: { a: [1, 3], b: [2, 3], 'a|b': [0], 'two words': [1] } },
  );
  const nested = (depth: number) => `${'('.repeat(depth)}a${')'.repeat(depth)}`;

  test.each([
    ['a|b', [0]],
    ['two words', [1]],
    ['a || b', [1, 2, 3]],
    ['a && b', [3]],
    ['!a | a & b', [0, 2, 3]],
    [nested(100), [1, 3]],
  ])('%s holds in %j', (text, states) => {
    expect([...membersOf(statesSatisfying(model, text))]).toEqual(states);
  });

  test.each(['(a) b', 'a & && b', 'a & &&', nested(101)])('%s is malformed', (text) => {
    expect(refusal(() => statesSatisfying(model, text)).reason).toMatch(/is neither a label nor/);
  });
});

test('moves have the names of their actions, with their places where those repeat', () => {
  const actions = ['go', 'stay', undefined, 'go', 'go', undefined, 'rest'];
  const model = modelOf([[[0], [0], [1]], [[0], [1], [2]], [[2]]], {
    labels: { goal: [] },
    actionOf: (choice) => actions[choice],
    stateName: (i) => `room ${i}`,
  });
  const names = [['go', 'stay', '2'], ['0:go', '1:go', '2'], ['rest']];
  const [forMax, forMin] = (['max', 'min'] as const).map(
    (player) => ask(model, { reach: 'goal', player }).states,
  );
  expect(forMax.map(({ actions }) => actions[0].replies.map(({ name }) => name))).toEqual(names);
  expect(forMin.map(({ actions }) => actions.map(({ name }) => name))).toEqual(names);
  expect(forMax[2].name).toBe('room 2');
});

test("a step earns its state's reward and its choice's", () => {
  const model = modelOf(
    [
      [[0], [0], [0]],
      [[1], [1]],
      [[2], [2]],
    ],
    { rewards: [['r', [1, 10, 0], [2, 2, 0, 2, 3, 5, 0]]] },
  );
  const { states } = ask(model, total);
  expect(
    states.map(({ actions }) => texts(actions[0].replies.map(({ reward }) => reward))),
  ).toEqual([
    ['3', '3', '1'],
    ['12', '13'],
    ['5', '0'],
  ]);
  const long = modelOf(
    range(64).map((i) => [[i]]),
    { rewards: [['r', range(64)]] },
  );
  expect(stagesOf(() => ask(long, total))).toContain('building the game');
});

test('one question leaves the model as it was for the next', () => {
  const trap = Uint8Array.of(0, 0, 1);
  const model = {
    ...fork({ addedStates: 1 }),
    labels: new Map([
      ['trap', () => trap],
      ['goal', () => Uint8Array.of(0, 1, 0)],
    ]),
  };
  // The added state ends the play, and is nobody's target.
  expect(valuesOf(model, { reach: 'trap', player: 'max' })).toEqual(['0', '0', '0']);
  expect(valuesOf(model, { until: 'goal', player: 'min' })).toEqual(['1', '0', '0']);
  expect([[...trap], valuesOf(model, { discount: 0, player: 'max' })]).toEqual([
    [0, 0, 1],
    ['4', '2', '0'],
  ]);
});

test('a game knows its initial state, or says that there are several', () => {
  const notesOf = (parts: Parts) => {
    const { initial, description, addedStates } = ask(fork(parts), total);
    return { initial, description, addedStates };
  };
  expect([
    notesOf({ initialStates: [2], addedStates: 1 }),
    notesOf({ initialStates: [0, 1] }),
    notesOf({ initialStates: [] }),
  ]).toEqual([
    { initial: 2, addedStates: 1 },
    { description: 'A model with 2 initial states.' },
    {},
  ]);
});

test.each<[Question, object, string]>([
  [{ until: 'goal' }, {}, 'the expected reward until "goal", over at most 2 moves'],
  [{ until: 'goal' }, { discount: 1 }, 'the reward of 2 moves, undiscounted'],
  [{ meanPayoff: true }, {}, 'the reward of 2 moves, undiscounted'],
  [
    { discount: '1/2' },
    { terminal: [0, 0, 0] },
    'the reward of 2 moves, with discount 1/2, with terminal values',
  ],
])('a horizon on %j with %j is %s', (flags, options, question) => {
  expect(solveHorizon(ask(fork(), { ...flags, player: 'max' }), 2, options).question).toBe(
    question,
  );
});
