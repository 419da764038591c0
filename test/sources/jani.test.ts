import { solveProperties } from 'policy-oracle';
import { expect, test } from 'vitest';
import { refusal } from '../helpers/games.js';
import { modelOf, resultOf } from './helpers.js';

const op = (op: string, left: unknown, right: unknown) => ({ op, left, right });
const counter = (name: string, more = {}) => ({
  name,
  type: { kind: 'bounded', base: 'int', 'lower-bound': 0, 'upper-bound': 9 },
  'initial-value': 0,
  ...more,
});
const transient = (name: string, type: string, initial: unknown) => ({
  name,
  type,
  transient: true,
  'initial-value': initial,
});
const set = (ref: string, value: unknown, index?: number) => ({ ref, value, index });
const to = (location: string, exp: unknown, ...assignments: unknown[]) => ({
  location,
  probability: { exp },
  assignments,
});
const THIRD = op('/', 1, 3);

/** A sender tries until it gets through, with chance 2/3, and hands 7 to a receiver in that same step. */
function courier() {
  const sender = {
    name: 'sender',
    variables: [counter('n')],
    locations: [
      { name: 'busy', 'transient-values': [set('wait', 2)] },
      { name: 'done', 'transient-values': [set('sent', true)] },
    ],
    'initial-locations': ['busy'],
    edges: [
      {
        location: 'busy',
        action: 'put',
        destinations: [
          to('done', op('/', 2, 3), set('wire', 7), set('cost', 1)),
          to('busy', op('/', 1, 6), set('cost', 1)),
          to('busy', op('/', 1, 6), set('cost', 4)),
        ],
      },
    ] as object[],
  };
  const receiver = {
    name: 'receiver',
    variables: [counter('n')],
    locations: [{ name: 'l' }],
    'initial-locations': ['l'],
    edges: [
      {
        location: 'l',
        action: 'get',
        destinations: [to('l', 1, set('n', { op: 'call', function: 'next', args: ['wire'] }, 1))],
      },
      { location: 'l', action: 'unused', destinations: [to('l', 1, set('n', 9))] },
    ],
  };
  return {
    'jani-version': 1,
    name: 'courier',
    type: 'dtmc',
    actions: ['put', 'get', 'unused'].map((name) => ({ name })),
    constants: [{ name: 'B', type: 'int' }],
    variables: [
      transient('wire', 'int', 0),
      transient('cost', 'real', 0),
      transient('wait', 'real', 0),
      transient('sent', 'bool', false),
    ] as object[],
    functions: [
      {
        name: 'next',
        type: 'int',
        parameters: [{ name: 'B', type: 'int' }],
        body: op('+', 'B', 1) as unknown,
      },
    ],
    automata: [sender, receiver] as const,
    system: {
      elements: [{ automaton: 'sender' }, { automaton: 'receiver' }],
      syncs: [{ synchronise: ['put', 'get'], result: 'pass' }],
    },
    properties: [] as unknown[],
  };
}

function ask(values: unknown, model = courier()) {
  model.properties = [
    { name: 'p', expression: { op: 'filter', fun: 'values', states: { op: 'initial' }, values } },
  ];
  return resultOf(JSON.stringify(model, null, 1), 'p', { constants: { B: 2 } });
}

const eventually = (more = {}) => ({ op: 'Pmax', exp: { op: 'F', exp: 'sent', ...more } });
const costing = (bounds: unknown) =>
  eventually({ 'reward-bounds': [{ exp: 'cost', accumulate: ['steps'], bounds }] });

test('a value passes through a transient variable, from one level to the next', () => {
  const model = modelOf(JSON.stringify(courier()));
  expect([0, 1, 2].map(model.stateName!)).toEqual([
    '(sender=busy,sender.n=0,receiver.n=0)',
    '(sender=busy,sender.n=0,receiver.n=1)',
    '(sender=done,sender.n=0,receiver.n=8)',
  ]);
  expect(model.actionOf!(0, 0)).toBe('pass (line 1)');
});

// There are 3/2 tries on average, and a try costs 3/2 on average.
test.for<[string, unknown, string | boolean]>([
  ['steps', { op: 'Emin', exp: 1, accumulate: ['steps'], reach: 'sent' }, '3/2'],
  [
    'rewards on destinations',
    { op: 'Emin', exp: 'cost', accumulate: ['steps'], reach: 'sent' },
    '9/4',
  ],
  ['exit rewards', { op: 'Emin', exp: 'wait', accumulate: ['exit'], reach: 'sent' }, '3'],
  [
    'exit rewards that are not accumulated',
    { op: 'Emin', exp: 'wait', accumulate: ['steps'], reach: 'sent' },
    '0',
  ],
  [
    'both, without a goal',
    { op: 'Emax', exp: op('+', 'wait', 'cost'), accumulate: ['steps', 'exit'] },
    '21/4',
  ],
  [
    'two steps of reward',
    { op: 'Emax', exp: 'cost', accumulate: ['steps'], 'step-instant': 'B' },
    '2',
  ],
  ['the reward after two steps', { op: 'Emax', exp: 'wait', 'step-instant': 2 }, '2/9'],
  ['a step bound', eventually({ 'step-bounds': { upper: 3, 'upper-exclusive': true } }), '8/9'],
  ['a reward bound, which tells two ways to one state apart', costing({ upper: 'B' }), '7/9'],
  ['a lower reward bound', costing({ lower: 2, 'lower-exclusive': true }), '2/9'],
  ['an interval', costing({ lower: 2, upper: 2 }), '1/9'],
  [
    'always',
    { op: 'Pmin', exp: { op: 'G', exp: { op: '¬', exp: 'sent' }, 'step-bounds': { upper: 1 } } },
    '1/3',
  ],
  ['the long run', { op: 'Smin', exp: 'sent' }, '1'],
  ['a threshold', op('≥', eventually(), 1), true],
  [
    'derived operators',
    op('+', op('*', { op: 'sgn', exp: -5 }, { op: 'abs', exp: -3 }), { op: 'trc', exp: -1.5 }),
    '-4',
  ],
  ['real powers', op('+', op('pow', 2, -1), op('%', op('pow', 2, 3), 5)), '7/2'],
])('%s', ([, values, expected]) => expect(ask(values)).toBe(expected));

test("properties in PRISM's syntax take boolean variables as labels, and transient numbers as rewards", () => {
  expect(
    resultOf(JSON.stringify(courier()), 'R{"cost"}=? [ F "sent" ] + R{"wait"}=? [ F sent ]'),
  ).toBe('21/4');
});

test('a variable without an initial value takes all that restrict-initial allows', () => {
  const model = { ...courier(), 'restrict-initial': { exp: op('<', 'free', 3) } };
  model.variables.push(counter('free', { 'initial-value': undefined }));
  expect(resultOf(JSON.stringify(model), 'filter(sum, free, "init")')).toBe('3');
});

test('a property that is not supported does not spoil the others', () => {
  const properties = [
    { name: 'timed', expression: eventually({ 'time-bounds': { upper: 1 } }) },
    { name: 'sure', expression: eventually() },
  ];
  const { results } = JSON.parse(
    JSON.stringify(
      solveProperties(JSON.stringify({ ...courier(), properties }), { name: 'm.jani' }),
    ),
  );
  expect(results).toMatchObject([
    {
      name: 'timed',
      error: { code: 'unsupported-property', message: expect.stringContaining('time-bounds') },
    },
    { name: 'sure', result: '1' },
  ]);
});

type Courier = ReturnType<typeof courier>;
const withEdge = (edge: object) => (m: Courier) =>
  m.automata[0].edges.push({ location: 'busy', destinations: [to('busy', 1)], ...edge });

test.for<[string, string, (model: Courier) => unknown]>([
  ['unsupported-model', 'continuous-time models of the type "ma"', (m) => (m.type = 'ma')],
  ['unsupported-model', 'rates', withEdge({ rate: { exp: 1 } })],
  ['unsupported-model', '"aa"', withEdge({ guard: { exp: { op: 'aa', exp: 'n', index: 0 } } })],
  ['unsupported-model', '"clock"', (m) => m.variables.push({ name: 'c', type: 'clock' })],
  ['unsupported-model', 'real variables', (m) => m.variables.push({ name: 'r', type: 'real' })],
  ['unknown-key', 'did you mean "guard"', withEdge({ gaurd: { exp: false } })],
  ['unknown-name', 'unknown location "bsy"', withEdge({ location: 'bsy' })],
  ['missing-key', '"location" is missing', withEdge({ location: undefined })],
  ['type-error', 'expected a boolean', withEdge({ guard: { exp: 1 } })],
  ['type-error', 'found 1/3', withEdge({ destinations: [to('busy', 1, set('n', THIRD))] })],
  ['bad-sum', 'sum to 1/3', withEdge({ destinations: [to('busy', THIRD)] })],
  ['irrational-number', 'π', withEdge({ destinations: [to('busy', { constant: 'π' })] })],
  [
    'conflicting-updates',
    '"sender.n"',
    withEdge({ destinations: [to('busy', 1, set('n', 1), set('n', 2))] }),
  ],
  [
    'cyclic-definition',
    '"next" → "next"',
    (m) => (m.functions[0].body = { op: 'call', function: 'next', args: [1] }),
  ],
  ['bad-model', 'an entry for each element', (m) => m.system.syncs[0].synchronise.pop()],
])('refuses with %s: %s', ([code, reason, spoil]) => {
  const model = courier();
  spoil(model);
  const error = refusal(() => modelOf(JSON.stringify(model, null, 1)));
  expect([error.code, error.reason]).toEqual([code, expect.stringContaining(reason)]);
  expect(error.details.line).toBeGreaterThan(0);
});

test('an expression may be 900 levels deep, but not 100,000', () => {
  const nested = (depth: number) =>
    JSON.stringify(courier()).replace(
      '"exp":1}',
      `"exp":${'{"op":"min","left":1,"right":'.repeat(depth)}{"op":"+","left":"n","right":1}${'}'.repeat(depth)}}`,
    );
  expect(resultOf(nested(900), 'P=? [ F sent ]')).toBe('1');
  expect(refusal(() => modelOf(nested(1e5))).code).toBe('nesting-too-deep');
});
