import fc from 'fast-check';
import { auditPrecision, check, parseAnswer, solve, solveWithTrace, verify } from 'policy-oracle';
import { classNames, games, policies, tieBreaks } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { BruteForce, sameValues } from '../properties/definitions.js';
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
  shortest,
  total,
} from './helpers/games.js';
import { codes, stored } from './judge/helpers.js';

describe('values', () => {
  // The values are 1/2 and 2000.
  const game = discounted(0.5, max(go(0.25, 0)), max(go(1000, 1)));

  test.each([
    [['0.500001', '2000.002'], []],
    [['0.5000011', 2000], ['value-wrong']],
    [[0.5, '2000.0021'], ['value-wrong']],
    [[0.5, Infinity], ['value-wrong']],
    [[0.5, NaN], ['value-not-a-number']],
    [[0.5, null], ['value-not-a-number']],
    [[0.5, '1e999999999'], ['value-not-a-number']],
    [[0.5], ['value-shape']],
    [0.5, ['value-shape']],
    [Float64Array.of(0.5, 2000), []],
  ])('%j gets %j', (value, expected) => expect(codes(game, { value })).toEqual(expected));

  test('no digit of an answer is lost, and Python may write NaN', () => {
    expect(
      codes(game, parseAnswer('{"value": [0.5, 2000.00000000000000000001]}'), { tolerance: 0 }),
    ).toEqual(['value-wrong']);
    expect(codes(game, parseAnswer('{"value": [NaN, -Infinity], "policy": [0, 1e-400]}'))).toEqual([
      'value-not-a-number',
      'policy-out-of-range',
    ]);
  });

  test('a gain may be one number, and an infinite value must be infinite', () => {
    expect([
      codes(example('patrol'), { value: 7 / 3 }),
      codes(example('patrol'), { value: 0 }),
    ]).toEqual([[], ['value-wrong']]);
    expect(
      [Infinity, 1e300, -Infinity].map((x) => check(total(max(go(1, 0))), { value: [x] }).ok),
    ).toEqual([true, false, false]);
  });

  test('an answer with nothing to judge is an error, and a stray key a warning', () => {
    for (const answer of [{}, [], null, { utilities: [1, 2] }, { bias: [0, 0] }])
      expect(refusal(() => check(game, answer)).code).toBe('nothing-to-judge');
    expect(check(game, { policy: [0, 0], valeu: [] }).warnings).toEqual([
      expect.stringContaining('did you mean "value"'),
    ]);
  });
});

test('a bias is judged by its equation, up to a constant that buys no slack', () => {
  const bias = (shift: string, error: string) =>
    ['0', '8/3', q(14).add(q(error))].map((x) => q(x).add(q(shift)));
  expect(
    [bias('1e12', '0'), bias('1e12', '0.01'), [0, 1], [0, 1, Infinity]].map((answer) =>
      codes(example('patrol'), { bias: answer }),
    ),
  ).toEqual([[], ['bias-wrong'], ['bias-shape'], ['bias-not-a-number']]);
  // Each class has its own constant, and the move to the worse class does not count.
  const multichain = mean(max(go(1, 0)), max(go(2, 1), go(99, 0)));
  expect(codes(multichain, { bias: [500, -3] })).toEqual([]);
});

test('a long span of the true bias excuses rounding, and nothing else', () => {
  // The bias is (0, 5000000).
  const slow = mean(
    max(go(0, { 0: '0.9999999', 1: '1e-7' })),
    max(go(1, { 0: '1e-7', 1: '0.9999999' })),
  );
  expect(
    [
      [0, 0],
      [0, -3e7],
      [7, 5000007],
    ].map((bias) => check(slow, { bias }).ok),
  ).toEqual([false, false, true]);
  const steep = mean(max(go(0, 0)), max(go('1234567.8', 0)));
  expect([1234568, 1234600].map((h) => check(steep, { bias: [0, h] }).ok)).toEqual([true, false]);
});

test('nothing in an answer goes unjudged in silence', () => {
  const { value, policy } = solve(example('duel'));
  const warnings = (answer: object, name = 'duel') => check(example(name), answer).warnings;
  expect(warnings({ value, policy: null })).toEqual([expect.stringContaining('policy is null')]);
  expect(warnings({ policy: { min: policy.min } })).toEqual([
    expect.stringContaining("max's policy is missing"),
  ]);
  expect(warnings({ trace: [{ policy: [0, 1, 1], valeu: [] }] }, 'machine')).toEqual([
    expect.stringContaining('did you mean "value"'),
  ]);
  expect(codes(example('duel'), { policy: { min: policy.min, Max: [] } })).toEqual([
    'policy-shape',
  ]);
});

describe('policies', () => {
  test('one that opens a negative cycle to min loses without bound', () => {
    const game = shortest(both([go(-1, 0)], [go(0, 0), go(2)]));
    expect(check(game, { policy: { min: [0], max: [[0, 1]] } }).findings).toMatchObject([
      { player: 'max', loss: 'Infinity', better: { state: 0, action: 1, reply: 0 } },
    ]);
  });

  test('pass exactly when brute force finds them optimal, and the loss is exact', () => {
    const cases = fc
      .oneof(...classNames.map((name) => games(name, { maxStates: 3 })))
      .chain((game) => fc.tuple(fc.constant(game), policies(game)));
    fc.assert(
      fc.property(cases, ([game, policy]) => {
        const brute = new BruteForce(game);
        const value = brute.minMax();
        for (const [player, got] of [
          ['min', brute.againstMin(policy.min)],
          ['max', brute.againstMax(policy.max)],
        ] as const) {
          const finding = check(game, { policy }).findings.find((found) => found.player === player);
          expect(finding === undefined).toBe(sameValues(got, value));
          if (!finding || finding.loss === 'Infinity') continue;
          expect(finding.loss).toEqual(q(got[finding.state!]).sub(q(value[finding.state!])).abs());
        }
      }),
      { numRuns: 250 },
    );
  });

  test('the better action is where the mistake is, even if the loss is worst elsewhere', () => {
    const game = discounted(2, max(go(0, 1), go(-9)), max(go(0), go(1)));
    expect(check(game, { policy: [0, 0] }).findings).toMatchObject([
      { state: 0, loss: q(2), better: { state: 1, action: 0, reply: 1 } },
    ]);
  });

  test('indices may be in quotes, like any other number', () => {
    expect(codes(example('machine'), parseAnswer('{"policy": ["0", "1", 1.0]}'))).toEqual([]);
  });

  test('a tiny loss fails unless a policy tolerance allows it', () => {
    const game = discounted(0.5, max(go(0, 0), go('1e-20', 0)));
    expect([
      codes(game, { policy: [0] }),
      codes(game, { policy: [0] }, { policyTolerance: '1e-9' }),
    ]).toEqual([['policy-suboptimal'], []]);
  });

  test('a greedy loop that never gets there is caught', () => {
    expect(check(total(max(go(0, 0), go(1))), { value: [1], policy: [0] }).findings).toMatchObject([
      { code: 'policy-suboptimal', loss: q(1) },
    ]);
    expect(check(shortest(min(go(0, 0), go(0))), { policy: [0] }).findings).toMatchObject([
      { loss: 'Infinity', better: { action: 1 } },
    ]);
  });

  test.each([
    [[0, 0], 'policy-shape'],
    [[0, 2, 0], 'policy-out-of-range'],
    [[0, -1, 0], 'policy-out-of-range'],
    [[0, 0.5, 0], 'policy-out-of-range'],
    [[0, 'fly', 0], 'policy-out-of-range'],
    [{ min: [0, 0, 0] }, 'policy-shape'],
    [{ max: [0, 1] }, 'policy-shape'],
    [7, 'policy-shape'],
  ])('%j is the finding %s', (policy, code) =>
    expect(codes(example('machine'), { policy })).toEqual([code]),
  );
});

describe('runs', () => {
  test('every run of the paper passes, as a stored solution', () => {
    const names = [
      'tied-game',
      'tied-mean-payoff-game',
      'discounted-mdp',
      'expanding-game',
      'long-run-game',
    ] as const;
    const cases = fc
      .oneof(...names.map((name) => games(name)))
      .chain((game) => fc.tuple(fc.constant(game), policies(game), tieBreaks()));
    fc.assert(
      fc.property(cases, ([game, start, tieBreak]) => {
        const verdict = check(game, stored(solveWithTrace(game, { start, tieBreak })), {
          tolerance: 0,
        });
        expect(verdict).toMatchObject({
          ok: true,
          warnings: [],
          judged: expect.arrayContaining(['trace']),
        });
      }),
    );
  });

  const game = discounted(0.25, max(go(0, 0), go(3, 0), go(6, 0), go(6, 0)));
  const trace = (...choices: number[]) => choices.map((choice) => ({ policy: [choice] }));

  test.each([
    [trace(0, 3), []],
    [trace(0, 2, 2), []],
    [trace(0, 1, 2), ['1 trace-not-greedy']],
    [trace(1), ['0 trace-stopped-early']],
    [trace(2, 3), ['1 trace-needless-switch']],
    [trace(2, 3, 2, 3, 2), ['1 trace-needless-switch', '2 trace-revisit', '4 trace-over-bound']],
    [
      [
        { policy: [0], value: [0] },
        { policy: [2], value: [6] },
      ],
      ['1 trace-wrong-evaluation'],
    ],
    [trace(0, 9), ['1 trace-shape']],
    [[], ['0 trace-shape']],
    [[null], ['0 trace-shape']],
  ])('%j gets %j', (steps, expected) =>
    expect(
      check(game, { trace: steps }).findings.map(({ step, code }) => `${step} ${code}`),
    ).toEqual(expected),
  );

  test('inner runs are judged too', () => {
    const twoPlayers = discounted(0.5, both([go(0, 0), go(4, 0)], [go(9, 0)]));
    const steps = [{ policy: { min: [0] }, inner: [{ policy: { max: [[0, 0]] } }] }];
    expect(check(twoPlayers, { trace: steps }).findings).toMatchObject([
      { code: 'trace-stopped-early', step: 0, innerStep: 0, player: 'max' },
    ]);
  });

  test('the paper defines no runs on a multichain game', () => {
    const multichain = mean(max(go(0, 0)), max(go(1, 1)));
    const steps = [{ policy: [0, 0] }];
    expect(refusal(() => check(multichain, { trace: steps })).code).toBe('no-renewal-state');
    expect(check(multichain, { value: [0, 1], trace: steps })).toMatchObject({
      ok: true,
      judged: ['value'],
      warnings: [expect.stringContaining('not judged')],
    });
  });
});

describe('verify', () => {
  test.each(['machine', 'patrol', 'orchard', 'gridworld', 'duel'])(
    'accepts the stored solution of %s',
    (name) => {
      expect(verify(example(name), stored(solve(example(name)))).ok).toBe(true);
    },
  );

  const claim = (action: number, rank: number[]) => ({
    value: ['5'],
    policy: { min: [action], max: [[0, 0]] },
    certificate: { kind: 'reachability', rank },
  });

  test.each([
    [claim(2, [0]), 'min plays 2, but can play only 0 to 1'],
    [claim(1, []), 'one whole rank per state'],
  ])('refuses %j', (solution, reason) =>
    expect(verify(shortest(min(go(0, 0), go(5))), solution).findings).toMatchObject([
      { code: 'certificate-refused', message: expect.stringContaining(reason) },
    ]),
  );

  test('a document that is no solution is an error', () => {
    expect(refusal(() => verify(example('machine'), { value: [1, 2, 3] })).code).toBe(
      'missing-key',
    );
  });
});

test('the precision audit finds where rounding leaves the run, and the precision that does not', () => {
  const { trials, leastDigits } = auditPrecision(
    discounted(0.5, max(go(1, 0), go(q(1).add(q('1e-40')), 0))),
  );
  expect(trials[0]).toMatchObject({
    arithmetic: 'float64',
    admissible: false,
    departure: { code: 'trace-stopped-early', step: 0 },
  });
  expect([leastDigits, trials.at(-1)?.arithmetic]).toEqual([64, 'decimal:64']);
  expect(
    auditPrecision(discounted(q(1).sub(q('1e-20')), min(go(1, 0)))).trials[0].departure?.code,
  ).toBe('singular-system');
});
