import {
  actionValues,
  type Game,
  solve,
  solveHorizon,
  solveToDigits,
  solveWithTrace,
  toCoq,
  verify,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { solutionDocument } from '../../src/solve/document.js';
import { discounted, example, go, max, mean, refusal } from '../helpers/games.js';
import { bounded, documentOf, noted, stored } from './helpers.js';

const [machine, patrol] = [example('machine'), example('patrol')];
const reason = (game: Game, solution: object, options = {}) =>
  verify(game, stored(solution), options).findings[0]?.message;

describe('an exact solution', () => {
  const solution = solve(machine);
  const whole = documentOf(machine, { ...solution, ...actionValues(machine, solution) });

  test('names what it takes on trust', () => {
    expect(verify(machine, stored(whole))).toMatchObject({ ok: true, unchecked: ['method'] });
    expect(
      verify(
        patrol,
        stored({ ...solveWithTrace(patrol), warnings: ['none'], note: 1 }),
      ).unchecked.toSorted(),
    ).toEqual(['iterations', 'method', 'note', 'trace', 'warnings']);
  });

  test.each([
    [{ criterion: 'total-reward' }, '"criterion"'],
    [{ initial: 1 }, '"initial"'],
    [{ exact: false }, '"exact"'],
    [{ result: whole.value[1] }, '"result"'],
    [{ renewalState: 0 }, 'has no "renewalState"'],
    [{ bias: [0, 0, 0] }, 'has no bias'],
    [{ enclosure: { lower: [0, 0, 0], upper: [99, 99, 49] } }, 'does not hold'],
    [
      { actionValues: whole.actionValues.with(2, [[0, whole.value[2]]]) },
      '"actionValues" is wrong for "wait"',
    ],
    [{ optimalActions: { ...whole.optimalActions, max: [[[0]], [[0, 1]], [[1]]] } }, 'not optimal'],
    [{ optimalActions: { ...whole.optimalActions, max: [] } }, 'lacks a list'],
    [
      { optimalActions: { ...whole.optimalActions, max: whole.optimalActions.max.with(1, [[]]) } },
      'leaves out',
    ],
  ])('is refused with %j', (change, expected) =>
    expect(reason(machine, { ...whole, ...change })).toContain(expected),
  );

  test('has a renewal state that renews, with a bias of 0', () => {
    const game = mean(max(go(1, 1)), max(go(3, 0)), max(go(2, 0)));
    const given = {
      value: [2, 2, 2],
      bias: [0, 1, 0],
      policy: { min: [0, 0, 0], max: [[0], [0], [0]] },
      certificate: { kind: 'half-line' },
    };
    expect([0, 1, 2, 3].map((renewalState) => reason(game, { ...given, renewalState }))).toEqual([
      undefined,
      expect.stringContaining('bias is not 0'),
      expect.stringContaining('can avoid'),
      expect.stringContaining('no state'),
    ]);
  });

  test("has its property's result, where that is more than a value", () => {
    const game = noted(machine, { resultOf: (values) => values.length === 3 });
    expect(
      [true, false, whole.result].map((result) => reason(game, { ...whole, result }) === undefined),
    ).toEqual([true, false, false]);
  });

  test('becomes a theorem only if it is accepted', () => {
    expect(toCoq(machine, whole)).toContain('Theorem');
    expect(refusal(() => toCoq(machine, { ...whole, initial: 1 })).code).toBe(
      'certificate-refused',
    );
    expect(refusal(() => toCoq(machine, solveHorizon(machine, 2))).code).toBe('bad-option');
  });

  test('has nothing to verify if it is brief', () =>
    expect(
      refusal(() => verify(machine, solutionDocument(machine, solution, { brief: true }))).reason,
    ).toContain('--brief'));
});

describe('a solution in decimals', () => {
  test.each(['machine', 'patrol', 'orchard', 'duel'])(
    'of %s is accepted, with either certificate',
    (name) => {
      const game = example(name);
      for (const solution of [bounded(game), documentOf(game, solveToDigits(game, 6))])
        expect(verify(game, stored(solution))).toMatchObject({
          ok: true,
          unchecked: [],
          proved: expect.stringContaining('within 0.000001'),
        });
    },
  );

  // The gain is 7/3, and the bias (0, 8/3, 14).
  const given = bounded(patrol);
  const { enclosure, biasEnclosure, certificate } = given;
  test.each([
    [{ value: given.value.with(1, '2.333335') }, 'value is not proved'],
    [{ bias: given.bias.with(1, '2.666669') }, 'bias is not proved'],
    [{ value: undefined }, 'needs a "value"'],
    [{ digits: 12 }, 'value is not proved'],
    [
      { enclosure: { ...enclosure, upper: enclosure.upper.with(0, '2.3333333') } },
      'enclosure does not hold',
    ],
    [{ enclosure: { ...enclosure, lower: enclosure.lower.with(0, '2') } }, 'enclosure is wider'],
    [
      { biasEnclosure: { ...biasEnclosure, lower: biasEnclosure.lower.with(1, '2.6666667') } },
      'biasEnclosure does not hold',
    ],
    [
      { certificate: { ...certificate, bias: undefined }, policyOptimal: false, policyLoss: 1 },
      'proves no bias',
    ],
    [
      { certificate: { ...certificate, upper: certificate.lower } },
      'max gets more than is claimed',
    ],
  ])('is refused with change %#', (change, expected) =>
    expect(reason(patrol, { ...given, ...change })).toContain(expected),
  );

  test('proves no policy optimal on a near tie', () => {
    const game = discounted(0.99, max(go(0, 1), go('1e-30', 2)), max(go(1, 1)), max(go(1, 2)));
    const near = bounded(game);
    expect([near.policyOptimal, reason(game, near)]).toEqual([false, undefined]);
    expect(reason(game, { ...near, policyOptimal: true })).toContain('"policyOptimal"');
    expect(reason(game, { ...near, policyLoss: '1e-40' })).toContain('"policyLoss"');
  });
});

describe('a finite horizon', () => {
  const terminal = [5, 0, -40];
  const given = documentOf(machine, solveHorizon(machine, 3, { terminal, actionValues: true }));

  test('is worked out again', () => {
    expect(verify(machine, stored(given), { terminal })).toMatchObject({
      ok: true,
      unchecked: expect.arrayContaining(['method', 'optimalActions']),
    });
    expect(reason(machine, given)).toContain('--terminal');
  });

  test.each([
    [{ horizon: 2, policies: given.policies.slice(1) }, 'is worth'],
    [{ result: '0' }, 'is worth'],
    [
      { policies: given.policies.with(2, { min: [0, 0, 0], max: [[0], [0], [1]] }) },
      'policy loses',
    ],
  ])('is refused with change %#', (change, expected) =>
    expect(reason(machine, { ...given, ...change }, { terminal })).toContain(expected),
  );

  test('in decimals has its values checked, and its policies named', () => {
    const rounded = documentOf(machine, solveHorizon(machine, 3, { digits: 2 }));
    expect(verify(machine, stored(rounded))).toMatchObject({
      ok: true,
      unchecked: expect.arrayContaining(['policies', 'policyLoss']),
    });
    expect(reason(machine, { ...rounded, value: rounded.value.with(1, '0') })).toContain(
      'not proved',
    );
    expect(
      reason(machine, {
        ...rounded,
        value: [0, 0, 0],
        result: 0,
        enclosure: { lower: [0, 0, 0], upper: [0, 0, 0] },
      }),
    ).toContain('outside');
  });
});
