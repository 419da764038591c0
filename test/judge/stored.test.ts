// What `verify` says of a stored solution, key by key, and of one that is ill-formed.
import {
  actionValues,
  type Game,
  solve,
  solveHorizon,
  solveToDigits,
  toCoq,
  verify,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { range } from '../../src/support/lists.js';
import {
  both,
  discounted,
  go,
  max,
  mean,
  min,
  q,
  refusal,
  stagesOf,
  total,
} from '../helpers/games.js';
import { bounded, documentOf, noted, stored, withNames } from './helpers.js';

/** What is proved and what is not checked, or else the refusal with its state. */
function verdict(game: Game, solution: object, options = {}) {
  const { ok, proved, unchecked, findings } = verify(game, stored(solution), options);
  if (ok) return [proved, ...unchecked].join('; ');
  const [{ code, state, message }] = findings;
  expect([code, unchecked]).toEqual(['certificate-refused', []]);
  return `refused${state === undefined ? '' : ` at ${state}`}: ${message}`;
}

const EXACT = 'the value is exact, and both policies are optimal';
// State 0 takes 1 and goes on to state 1, which is worth 2.
const path = total(max(go(1, 1), go(0)), max(go(2)));
const onPath = {
  value: [3, 2],
  policy: { min: [0, 0], max: [[0], [0]] },
  certificate: { kind: 'ranking', rank: [1, 0] },
};
// The gain is 2, and the bias (0, 1).
const swing = mean(max(go(1, 1)), max(go(3, 0)));
const onSwing = {
  value: [2, 2],
  bias: [0, 1],
  policy: onPath.policy,
  certificate: { kind: 'half-line' },
};
const settling = { kind: 'settling', min: [0, 0], max: [1, 0], distance: [0, 0] };

describe('an exact solution', () => {
  test.each<[object, string | RegExp]>([
    [{}, EXACT],
    [
      { format: 'policy-oracle/solution/1', warnings: [], policyOptimal: true, policyLoss: 0 },
      EXACT,
    ],
    [{ question: 'another', warnings: 'none', note: [] }, `${EXACT}; question; warnings; note`],
    [{ enclosure: { lower: [0, 0], upper: [9, 9] } }, EXACT],
    [{ enclosure: { lower: [3, 1], upper: [3, 2] }, digits: 0 }, EXACT],
    [
      { enclosure: { lower: [3, 1], upper: [3, 2] }, digits: 1 },
      'refused at 1: in state "1", the enclosure is wider than 0.1',
    ],
    [{ biasEnclosure: {} }, 'refused: the certificate proves no bias'],
    [{ value: [4, 2] }, /^refused at 0: in state "0", /],
    [{ value: [3, 'two'] }, /^refused at 1: the value of state "1" is "two"/],
    [{ result: 3 }, 'refused: there is a "result", but the game has no single initial state'],
    [{ policyOptimal: 'yes' }, 'refused: the certificate does not prove "policyOptimal"'],
    [
      { policyLoss: 'none' },
      'refused: the certificate does not prove the "policyLoss", but only 0',
    ],
    [
      { policy: { min: [0], max: [[0], [0]] } },
      "refused: min's policy has 1 item, and the game has 2 states",
    ],
    [
      { certificate: { kind: 'ranking', rank: [1, 0.5] } },
      'refused: the certificate needs one whole rank per state',
    ],
    [
      { certificate: { ...settling, distance: [0] } },
      'refused: the certificate needs one whole distance per state',
    ],
    [
      { certificate: { kind: 'scaling', phi: [2, 'Infinity'] } },
      'refused: the phi has an infinite entry',
    ],
    [
      { certificate: { kind: 'scaling', phi: [2] } },
      'refused: the certificate phi has 1 number, and the game has 2 states',
    ],
    [
      { certificate: { kind: 'expansion', terms: [[0, 'Infinity']] } },
      'refused: the term has an infinite entry',
    ],
    ...[-1, 0.5, 'many', 1e9].map((digits): [object, RegExp] => [
      { digits },
      /^refused: "digits" is a whole number from 0 to \d+$/,
    ]),
  ])('with %j: %s', (change, words) =>
    expect(verdict(path, { ...onPath, ...change })).toMatch(
      typeof words === 'string' ? new RegExp(`^${words}$`) : words,
    ),
  );

  test.each<[object, string, (string | number)[]]>([
    [{ format: 'policy-oracle/game/1' }, 'unknown-value', ['format']],
    [{ policy: [] }, 'wrong-type', ['policy']],
    [{ policy: { min: 0 } }, 'wrong-type', ['policy', 'min']],
    [{ certificate: { kind: 'hunch' } }, 'unknown-value', ['certificate', 'kind']],
    [{ certificate: { kind: 'expansion', terms: [7] } }, 'wrong-type', ['certificate', 'terms', 0]],
  ])('with %j is ill-formed', (change, code, at) =>
    expect(refusal(() => verify(path, { ...onPath, ...change }))).toMatchObject({
      code,
      details: { path: at },
    }),
  );

  test('needs a certificate', () =>
    expect(refusal(() => verify(path, { value: [3, 2] })).reason).toContain(
      'only exact and --digits solutions have one',
    ));

  test("has the game's own question and warnings checked", () =>
    expect(
      verdict(noted(path, { question: 'the sum', warnings: ['repaired'] }), {
        ...onPath,
        question: 'the sum',
        warnings: ['repaired'],
      }),
    ).toBe(EXACT));

  test("has a result that is the initial state's, or the property's to the last digit", () => {
    const property = noted(path, { resultOf: (values) => values[1] });
    const follows = 'refused: the "result" of the property does not follow from these values';
    expect([
      verdict(noted(path, { initial: 0 }), { ...onPath, result: 'three' }),
      verdict(property, { ...onPath, result: 2 }),
      verdict(property, { ...onPath, result: '2.000000001' }),
      verdict(noted(path, { resultOf: () => undefined }), { ...onPath, result: 2 }),
    ]).toEqual([
      'refused at 0: the "result" is not the value of the initial state "0"',
      EXACT,
      follows,
      follows,
    ]);
    const loop = noted(discounted(0.5, max(go(1, 0))), { resultOf: () => true });
    expect(verdict(loop, { ...bounded(loop), result: true })).toBe(follows);
  });

  test('counts its renewal state from 1 only if it says so', () => {
    const [game, policy] = [countedFromOne(swing), { min: [1, 1], max: [[1], [1]] }];
    const judge = (heading: object) => verdict(game, { ...onSwing, policy, ...heading });
    expect([{ renewalState: 1, oneBased: true }, { renewalState: 0 }].map(judge)).toEqual([
      EXACT,
      EXACT,
    ]);
    expect(
      [{ renewalState: 0, oneBased: true }, { renewalState: 0.5 }, { renewalState: true }].map(
        judge,
      ),
    ).toEqual(range(3).map(() => 'refused: the "renewalState" is no state of the game'));
    const side = mean(max(go(2, 0)), max(go(2, 0)));
    const avoided = { ...onSwing, bias: [0, 0], renewalState: 1 };
    expect([verdict(side, avoided), verdict(noted(side, { addedStates: 1 }), avoided)]).toEqual(
      [' at 1', ''].map((at) => `refused${at}: the play can avoid the "renewalState" for ever`),
    );
  });
});

describe('action values and optimal actions', () => {
  const duel = total(both([go(1), go(1)], [go(3)]));
  const given = {
    value: [1],
    policy: { min: [0], max: [[0, 0]] },
    certificate: { kind: 'ranking', rank: [0] },
  };
  const needs = 'refused at 0: in state "0", "actionValues" needs a number per action and reply';
  const all = { min: [[0]], max: [[[0, 1], [0]]] };

  test.each<[object, string]>([
    [{ actionValues: [[[1, 1], [3]]] }, EXACT],
    [{ optimalActions: all }, EXACT],
    [{ optimalActions: { ...all, max: [[[0], [0]]] } }, `${EXACT}; optimalActions`],
    [{ optimalActions: { ...all, min: [0] } }, `${EXACT}; optimalActions`],
    [{ optimalActions: 7 }, `${EXACT}; optimalActions`],
    [{ actionValues: [] }, 'refused: "actionValues" has 0 rows, and the game has 1 state'],
    [{ actionValues: [7] }, needs],
    [{ actionValues: [[[1, 1], [3], [3]]] }, needs],
    [{ actionValues: [[[1, 1], 3]] }, needs],
    [
      { actionValues: [[[1, null], [3]]] },
      'refused at 0: "actionValues" is wrong for "0 / 1" in state "0"',
    ],
    [{ actionGains: [[[1, 1], [3]]] }, 'refused: a total-reward game has no "actionGains"'],
  ])('%j: %s', (change, words) => expect(verdict(duel, { ...given, ...change })).toBe(words));

  test('in decimals are checked if they are ours, and taken on trust if they are near', () => {
    const game = discounted(0.5, max(go('1/3', 0), go(0, 0)));
    const solution = solveToDigits(game, 2);
    const whole = documentOf(game, { ...solution, ...actionValues(game, solution) });
    const trusted = (change: object) => verify(game, stored({ ...whole, ...change })).unchecked;
    const marking = (...replies: number[]) => ({
      optimalActions: { min: [[0]], max: [[replies]] },
    });
    expect(
      [{}, { actionValues: [[['0.67', '0.34']]] }, marking(), marking(1)].map(trusted),
    ).toEqual([[], ['actionValues'], [], ['optimalActions']]);
    expect(verdict(game, { ...whole, ...marking(1) })).toMatch(/^the value is within/);
  });
});

describe('a solution in decimals', () => {
  test('says what its policies may lose', () => {
    const tie = discounted(0.99, max(go(0, 1), go(0, 2)), max(go(1, 1)), max(go(1, 2)));
    expect(verdict(tie, bounded(tie))).toMatch(
      /^the value is within 0\.000001, and neither policy loses more than [\d.e-]+$/,
    );
    expect(verdict(tie, documentOf(tie, solveToDigits(tie, 0)))).toBe(
      'the value is within 1, and both policies are optimal',
    );
  });

  test('has its bias checked, with or without its enclosure', () => {
    const given = bounded(swing);
    const within = 'the value is within 0.000001, and both policies are optimal';
    expect(
      [
        { biasEnclosure: undefined },
        { bias: undefined },
        { biasEnclosure: undefined, bias: [0, 2] },
      ].map((change) => verdict(swing, { ...given, ...change })),
    ).toEqual([
      within,
      within,
      'refused at 1: in state "1", the bias is not proved to be within 0.000001',
    ]);
  });
});

describe('a state that a reader added may be left out', () => {
  const game = withNames(
    noted(total(min(go(1, 1), go(2, 1)), min(go(0, 2)), max(go(0))), { addedStates: 1 }),
    { numbering: (i) => (i === 2 ? [7] : undefined) },
  );
  const own = { value: [1, 0], policy: { min: [0, 0], max: [[0, 0], [0]] } };

  test.each([
    { kind: 'ranking', rank: [9, 5] },
    { kind: 'scaling', phi: [2, 1] },
  ])('of %j', (certificate) => {
    const optimalActions = { min: [[0], [0]], max: [[[0], [0]], [[0]]] };
    expect(verdict(game, { ...own, certificate, optimalActions })).toBe(EXACT);
  });

  test('of the decimals, where it is also the renewal state', () => {
    const ends = noted(mean(max(go('1/3', 1)), max(go(0, 1))), { addedStates: 1 });
    const given = bounded(ends);
    expect([given.renewalState, given.value.length, verify(ends, stored(given)).ok]).toEqual([
      undefined,
      1,
      true,
    ]);
    expect(toCoq(ends, stored(given))).toMatch(
      /Definition lower :=[^.]*;\s+Finite \(-\d+ # 10+\)\]/,
    );
  });

  test('and a flaw in it is told without its name', () => {
    const flawed = { ...own, value: [2, 1, 1], certificate: { kind: 'ranking', rank: [2, 1, 0] } };
    expect(verdict(game, flawed)).toMatch(/^refused: (?!in )/);
    const wide = { ...flawed, value: [1, 0, 0], enclosure: { lower: [1, 0, 1], upper: [1, 0, 1] } };
    expect(verdict(game, wide)).toBe(
      'refused: the enclosure does not hold what the certificate proves',
    );
  });
});

describe('a finite horizon', () => {
  // Two moves give 4/3 by the second action.
  const game = noted(total(max(go(0, 0), go('2/3', 0))), { initial: 0, warnings: ['repaired'] });
  const best = { min: [0], max: [[1]] };
  const advice = '. If it was solved with --terminal or --discount, give those again';

  test.each<[object, string]>([
    [
      { value: ['4/3'], policies: [best, best], actionValues: [[['2/3', '4/3']]] },
      'the value of 2 moves is exact, and the policies are optimal',
    ],
    [
      { result: '4/3', policy: best, enclosure: { lower: [1], upper: [2] } },
      'the result of 2 moves is exact',
    ],
    [
      { horizon: 0, value: [0], policy: best, policies: [] },
      'the value of 0 moves is exact, and the policies are optimal; policy',
    ],
    [
      { digits: 1, value: ['1.3'], result: '1.3', enclosure: { lower: ['1.33'], upper: ['1.34'] } },
      'the value of 2 moves is within 0.1',
    ],
    [
      { value: [1] },
      `refused at 0: state "0" is worth 4/3 (1.333333333), not 1, off by -0.3333333333${advice}`,
    ],
    [{ value: [] }, `refused: the value has 0 numbers, and the game has 1 state${advice}`],
    [
      { value: ['4/3'], criterion: 'discounted' },
      'refused: the solution is for a discounted horizon; give its --discount again',
    ],
  ])('%j: %s', (solution, words) => expect(verdict(game, { horizon: 2, ...solution })).toBe(words));

  test('is given its discount and terminal values again', () => {
    const question = { discount: '1/2', terminal: [4] };
    const given = documentOf(game, solveHorizon(game, 2, question));
    expect(verdict(game, given, question)).toMatch(/^the value of 2 moves is exact/);
    expect(
      [{ discount: '1/2' }, { ...question, terminal: [0] }].map((options) =>
        verdict(game, given, options).replace(/.* off by \d+(\.\d+)?/, ''),
      ),
    ).toEqual([advice, '']);
    expect(verdict(countedFromOne(game), { horizon: 2, value: [1] })).toMatch(/^refused at 1: /);
  });

  test.each([
    [{ horizon: 2 }, 'missing-key', /no "value" and no "result"/],
    [{ horizon: 2, digits: 1, result: 1 }, 'missing-key', /no "enclosure": --brief/],
    [{ horizon: true, value: [1] }, 'bad-option', /the horizon must be/],
  ])('%j is ill-formed', (solution, code, reason) =>
    expect(refusal(() => verify(game, solution))).toMatchObject({
      code,
      reason: expect.stringMatching(reason),
    }),
  );
});

test('each stage is reported', () => {
  const game = discounted(0.5, ...range(64).map((i) => max(go(q(i), i))));
  expect(stagesOf(() => toCoq(game, solveToDigits(game, 1)))).toEqual(
    expect.arrayContaining(['checking the solution', 'writing the theorem']),
  );
  const solution = solve(game);
  expect(stagesOf(() => verify(game, solution))).toContain('checking the certificate');
});
