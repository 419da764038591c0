import {
  algorithm1,
  algorithm2,
  algorithm3,
  algorithm4,
  bigField,
  decimalField,
  evaluatePolicy,
  finiteHorizonValue,
  float64,
  greedyPolicy,
  optimalActions,
  policyIteration,
  type Rational,
  rationals,
  shapleyOperator,
  solveBlackwell,
  solveWithTrace,
  type Tie,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { greedyChoices } from '../../src/iteration/greedy.js';
import { paperRun } from '../../src/solve/paper.js';
import {
  both,
  discounted,
  example,
  go,
  max,
  mean,
  min,
  q,
  refusal,
  texts,
  total,
} from '../helpers/games.js';

// v = 2r for each self-loop at discount 1/2.
const ties = discounted(0.5, min(go(1, 0), go(1, 0), go(1, 0)), min(go(5, 1), go(2, 1), go(2, 1)));
const policiesOf = (steps: Iterable<{ policy: { min: readonly number[] } }>) =>
  Array.from(steps, ({ policy }) => policy.min.join(''));

describe('Algorithm 2', () => {
  test.each([
    [undefined, '11'],
    ['keep', '11'],
    ['first', '01'],
    ['last', '22'],
  ] as const)('breaks ties by %s', (tieBreak, next) => {
    expect(policiesOf(algorithm2(ties, { start: { min: [1, 0] }, tieBreak }))).toEqual([
      '10',
      next,
    ]);
  });

  test('never switches from a greedy policy', () => {
    expect(policiesOf(algorithm2(ties, { start: { min: [1, 1] }, tieBreak: 'last' }))).toEqual([
      '11',
    ]);
  });

  test('shows a rule its ties, and holds it to them', () => {
    const seen: Tie[] = [];
    const game = discounted(0.5, both([go(9, 0)], [go(0, 0), go(1, 0), go(1, 0)]));
    const steps = [
      ...algorithm2(game, { start: { min: [1] }, tieBreak: (tie) => (seen.push(tie), 2) }),
    ];
    expect(seen).toEqual([{ player: 'max', state: 0, current: 0, greedy: [1, 2] }]);
    expect(steps[0].policy).toEqual({ min: [1], max: [[0, 2]] });
    const players = new Set<string>();
    solveWithTrace(ties, { tieBreak: ({ player, greedy }) => (players.add(player), greedy[0]) });
    expect([...players]).toEqual(['min']);
    for (const tieBreak of [() => 0, 'best' as never])
      expect(refusal(() => [...algorithm2(ties, { tieBreak })]).code).toBe('bad-option');
  });

  test('traces inner runs, and counts changes of policy', () => {
    const game = discounted(0.5, both([go(0, 0), go(4, 0)], [go(1, 0), go(3, 0)]));
    const { trace, iterations } = solveWithTrace(game);
    // Max's reply to the unplayed action is already greedy when min turns to it.
    expect(trace.map(({ inner }) => inner.map(({ value }) => String(value)))).toEqual([
      ['0', '8'],
      ['6'],
    ]);
    expect(iterations).toEqual({ outer: 1, inner: 1 });
  });

  test('can restart max afresh, and shows each inner step at once', () => {
    const game = discounted(0.5, both([go(0, 0), go(4, 0)], [go(1, 0), go(3, 0)]));
    const seen: string[] = [];
    const options = {
      restart: () => [[0, 0]],
      observe: ({ value }: { value: readonly Rational[] }) => seen.push(String(value)),
    };
    expect([...paperRun(game, options).steps]).toHaveLength(2);
    expect(seen).toEqual(['0', '8', '2', '6']);
  });

  test('computes a step only when it is asked for', () => {
    let asked = 0;
    const run = algorithm2(ties, { tieBreak: ({ greedy }) => (asked++, greedy[0]) });
    expect([texts(run.next().value?.value), asked]).toEqual([['2', '10'], 0]);
    expect([texts(run.next().value?.value), run.next().done]).toEqual([['2', '4'], true]);
  });

  test('runs in any field', () => {
    const third = discounted('1/4', max(go('1/4', 0)));
    const values = [float64, decimalField(30), bigField(5)].map((field) =>
      String([...algorithm2<unknown>(third, { field })][0].value),
    );
    expect(values).toEqual([String(1 / 3), `0.${'3'.repeat(30)}`, '0.33333']);
  });

  test('reports a singular system in rounded arithmetic', () => {
    const game = discounted(q(1).sub(q('1e-30')), max(go(1, 0)));
    expect(refusal(() => [...algorithm2(game, { field: float64 })]).code).toBe('singular-system');
  });

  test('refuses bad starts and the other criterion', () => {
    expect(refusal(() => algorithm2(ties, { start: { min: [0, 3] } })).code).toBe(
      'policy-out-of-range',
    );
    expect(refusal(() => algorithm2(example('patrol'))).code).toBe('wrong-criterion');
    expect(refusal(() => algorithm4(ties)).code).toBe('wrong-criterion');
  });
});

test('a tie tolerance is absolute below 1 and relative above', () => {
  const greedy = (player: 'min' | 'max', values: number[]) =>
    greedyChoices(float64, player, values, 0.25);
  expect(greedy('max', [0.5, 0.25, 0.2])).toEqual([0, 1]);
  expect(greedy('max', [5.9, 6, 8])).toEqual([1, 2]);
  expect(greedy('min', [-8, -6, -5.9])).toEqual([0, 1]);
});

test('Algorithm 4 handles a periodic chain with a transient state, for either renewal state', () => {
  const game = mean(max(go(9, 1)), max(go(3, 2)), max(go(0, 1)));
  const last = (renewalState?: number) =>
    [...algorithm4(game, { renewalState })].map(({ value, bias }) => [
      texts(value),
      texts(bias),
    ])[0];
  expect(last()).toEqual([
    ['3/2', '3/2', '3/2'],
    ['15/2', '0', '-3/2'],
  ]);
  expect(last(2)[1]).toEqual(['9', '3/2', '0']);
  expect(refusal(() => last(0)).details.witness?.states).toEqual([1, 2]);
});

describe('Algorithms 1 and 3 take families that are no games', () => {
  // f^σ(v) = max(v/2, floor) + cost is not affine. Its fixed point is max(2·cost, floor + cost).
  const options = [
    { cost: q(3), floor: q(0) },
    { cost: q(1), floor: q(4) },
    { cost: q(2), floor: q(9) },
  ];
  const family = {
    field: rationals,
    player: 'min' as const,
    choices: [3],
    apply: (v: readonly Rational[], _: number, a: number) =>
      v[0].div(q(2)).max(options[a].floor).add(options[a].cost),
  };
  const fixedPoint = ([a]: readonly number[]) => ({
    value: [options[a].cost.add(options[a].cost.max(options[a].floor))],
  });

  test('a fixed point', () => {
    expect(
      Array.from(algorithm1(family, fixedPoint), ({ policy, value }) => `${policy}: ${value}`),
    ).toEqual(['0: 6', '1: 5']);
    for (const start of [[3], [-1], [0.5], [], [0, 0]])
      expect(refusal(() => algorithm1(family, fixedPoint, { start })).code).toBe(
        'policy-out-of-range',
      );
    expect(
      refusal(() => algorithm1({ ...family, choices: [3, 3] }, fixedPoint, { start: [0, 3] })).code,
    ).toBe('policy-out-of-range');
  });

  test('a mistyped player is refused', () => {
    expect(refusal(() => algorithm1({ ...family, player: 'Max' as never }, fixedPoint)).code).toBe(
      'unknown-value',
    );
  });

  test('an eigenpair', () => {
    const shifts = {
      ...family,
      player: 'max' as const,
      apply: (v: readonly Rational[], _: number, a: number) => v[0].add(options[a].floor),
    };
    const steps = algorithm3(shifts, ([a]) => ({ eigenvalue: options[a].floor, bias: [q(0)] }), {
      start: [1],
    });
    expect(Array.from(steps, ({ eigenvalue }) => String(eigenvalue))).toEqual(['4', '9']);
  });

  test('a cycle is reported, and never looped on', () => {
    const error = refusal(() => [
      ...policyIteration({ start: 0, evaluate: () => ({}), improve: (k) => 1 + (k % 2) }),
    ]);
    expect([error.code, error.reason]).toEqual([
      'policy-cycle',
      expect.stringContaining('step 3 returns to the policy of step 1'),
    ]);
  });
});

describe('single steps', () => {
  const game = discounted(0.5, both([go(0, 0), go(4, 0)], [go(1, 0), go(3, 0), go(3, 0)]));

  test('the three operators', () => {
    const images = [{}, { min: [0] }, { min: [0], max: [[0, 0]] }, { max: [[1, 0]] }].map((fixed) =>
      String(shapleyOperator(game, fixed)([2])),
    );
    expect(images).toEqual(['4', '5', '1', '2']);
    expect([0, 1, 2].map((horizon) => String(finiteHorizonValue(game, horizon)))).toEqual([
      '0',
      '3',
      '9/2',
    ]);
  });

  test('evaluation, against a fixed or a best reply', () => {
    const values = [{ min: [1], max: [[1, 0]] }, { min: [0] }, { max: [[0, 1]] }].map((policy) =>
      String(evaluatePolicy(game, policy).value),
    );
    expect(values).toEqual(['2', '8', '0']);
  });

  test('what is no policy does not pass for a missing one', () => {
    for (const policy of [[1], { Max: [[0, 0]] }] as never[]) {
      for (const use of [evaluatePolicy, shapleyOperator])
        expect(refusal(() => use(game, policy)).code).toBe('policy-shape');
    }
  });

  test('greedy policies and optimal actions', () => {
    expect(greedyPolicy(game, [6], { max: [[0, 2]] })).toEqual({ min: [1], max: [[1, 2]] });
    expect(optimalActions(game, [6], '0')).toEqual({ min: [1], max: [[1], [1, 2]] });
  });
});

test('with discount 1 − ε, Algorithm 2 finds gains, biases and total rewards', () => {
  const solution = solveBlackwell(
    total(max(go(0, 0), go(1)), max(go(1, 2)), max(go(-1, 1)), max(go(2, 3)), max(go(-2, 4))),
  );
  expect(texts(solution.gain)).toEqual(['0', '0', '0', '2', '-2']);
  expect(texts(solution.totalReward)).toEqual(['1', '1/2', '-1/2', 'Infinity', '-Infinity']);
  expect(solution.policy.max[0]).toEqual([1]);
});
