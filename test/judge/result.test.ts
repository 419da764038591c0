// One claimed number or truth value, as a model checker prints it.
import { check } from 'policy-oracle';
import { expect, test } from 'vitest';
import type { Range } from '../../src/judge/numbers.js';
import { checkResult, type TrueResult } from '../../src/judge/result.js';
import { overBudget } from '../../src/linear/integer-system.js';
import { inputError } from '../../src/support/errors.js';
import { go, max, q, refusal, total } from '../helpers/games.js';
import { noted, said } from './helpers.js';

function judge(result: unknown, truth: TrueResult) {
  const { findings, undecided } = checkResult({ result }, truth);
  return [...findings, ...undecided].map(({ code, message, hint }) =>
    [code, message, hint].filter(Boolean).join(': '),
  );
}

const between = (lower: string, upper: string): Range => ({ lower: q(lower), upper: q(upper) });

test.each<[unknown, TrueResult, string[]]>([
  [true, true, []],
  [' False ', false, []],
  ['TRUE', false, ['value-wrong: the result is false, not true']],
  [1, true, ['value-shape: the result is true or false, not a number']],
  [0.5000001, q('1/2'), []],
  [0, q(0), []],
  ['inf', 'Infinity', []],
  [3, q(2), ['value-wrong: the result is worth 2, not 3, off by 1']],
  [
    -2,
    q(2),
    [
      'value-wrong: the result is worth 2, not -2, off by -4. It passes if its sign is flipped: sign-flipped',
    ],
  ],
  [
    '-inf',
    'Infinity',
    [
      'value-wrong: the result is worth Infinity, not -Infinity. It passes if its sign is flipped: sign-flipped',
    ],
  ],
  [
    'inf',
    '-Infinity',
    [
      'value-wrong: the result is worth -Infinity, not Infinity. It passes if its sign is flipped: sign-flipped',
    ],
  ],
  [true, q(2), ['value-not-a-number: the result is a number, not true']],
  [2, [between('1', '3'), between('2', '2.000001')], []],
  [
    2,
    [between('1', '3')],
    [
      'value-undecided: the result is worth between 1 and 3, and 2 is too near the edge of the tolerance to tell within the budget',
    ],
  ],
  [2, [], ['value-undecided: the result could not be bounded']],
])('%j against truth %#', (result, truth, lines) => expect(judge(result, truth)).toEqual(lines));

test('ranges that run out of budget leave the result open, and other errors are passed on', () => {
  function* ending(error: Error, ...ranges: Range[]) {
    yield* ranges;
    throw error;
  }
  const wide = between('1', '3');
  expect(judge(2, ending(overBudget(8), wide))).toEqual([
    expect.stringMatching(/^value-undecided/),
  ]);
  expect(refusal(() => judge(2, ending(overBudget(8)))).reason).toMatch(/MB; raise --budget$/);
  expect(refusal(() => judge(2, ending(inputError('other', 'cause'), wide))).code).toBe('other');
});

test.each(['result', 'value', 'V', 'v', 'values'])('the result may be called %s', (key) =>
  expect(checkResult({ [key]: 2 }, q(2))).toMatchObject({
    ok: true,
    judged: ['value'],
    warnings: [],
  }),
);

test('the other keys of our own result are no cause for a warning', () => {
  const trusted = ['question', 'exact', 'explored', 'digits', 'resultEnclosure'];
  const keys = ['result', 'format', '$schema', 'description', 'brief', 'warnings', ...trusted];
  expect(checkResult(Object.fromEntries(keys.map((key) => [key, 2])), q(2))).toMatchObject({
    unchecked: trusted,
    warnings: [],
  });
});

test('a list is no result', () =>
  expect(refusal(() => checkResult({ value: [2] }, q(2)))).toMatchObject({
    code: 'nothing-to-judge',
    reason: expect.stringContaining('needs a "result"'),
  }));

test("with a game, one number is the property's result, and a list the states' values", () => {
  const game = total(max(go(1)), max(go(2)));
  const second = noted(game, { resultOf: (values) => values[1] });
  expect(
    [{ result: 2 }, { value: [1, 2] }, { value: 1 }].map((answer) => said(second, answer)),
  ).toEqual([[], [], ['value-wrong: the result is worth 2, not 1, off by -1']]);
  expect(
    refusal(() => check(noted(game, { resultOf: () => undefined }), { result: 1 })),
  ).toMatchObject({
    code: 'nothing-to-judge',
    reason: expect.stringContaining('initial states differ'),
  });
});
