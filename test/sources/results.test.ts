// How a property is found, and what its result says of itself.
import {
  parseGame,
  type PropertyOptions,
  solutionDocument,
  solve,
  solveProperties,
  solveProperty,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { plain, refusal, reportsOf } from '../helpers/games.js';
import { CLIFF, resultOf } from './helpers.js';

const answerTo = (property: string, options: PropertyOptions = {}, source = CLIFF) =>
  plain(solveProperty(source, { name: 'm.nm', ...options, property }));

const DUEL = `smg player cat [pounce] endplayer player p2 [run] endplayer
  module m s : [0..1]; [pounce] s=0 -> (s'=1); [pounce] s=0 -> true; [run] s=1 -> true; endmodule`;
/** Both 0 and 1 are initial, and reach 2 with chances 1/2 and 1. */
const TWO_STARTS = `dtmc module m s : [0..3]; [] s=0 -> 1/2 : (s'=2) + 1/2 : (s'=3); [] s=1 -> (s'=2); endmodule init s<2 endinit`;

/** State 0 stays or moves on, with chance 1/2 each. */
const exported = (
  property: string,
  files: Record<string, string>,
  options: PropertyOptions = {},
  tra = '2 3\n0 0 0.5\n0 1 0.5\n1 1 1\n',
) =>
  answerTo(
    property,
    { name: 'm.tra', beside: { 'm.lab': '0="init" 1="on"\n0: 0\n1: 1\n', ...files }, ...options },
    tra,
  );

test.each([
  ['Pmin=? [ F "home" ]', {}, { result: '3/4', exact: true }],
  ['P>0 [ F "home" ]', { digits: 2 }, { result: true, exact: true }],
  [
    'Pmin=? [ F "home" ] / 7',
    { digits: 2 },
    {
      result: '0.11',
      exact: false,
      digits: 2,
      resultEnclosure: { lower: '0.107', upper: '0.108' },
    },
  ],
])('%s with %j says whether it is exact', (question, options, result) => {
  expect(answerTo(question, options)).toEqual({
    format: 'policy-oracle/solution/1',
    question,
    ...result,
    explored: 4,
    brief: true,
    warnings: [],
  });
});

describe('where enclosures fall short, digits come from the fraction', () => {
  // The value is 11/48.
  const third = 'filter(avg, Pmin=? [ F "home" ]) / 3';
  const chance = 'P=? [ F s=2 ]';
  const THIRD = `dtmc module m s : [0..2]; [] s=0 -> 1/3 : (s'=2) + 2/3 : (s'=1); endmodule`;

  test.each([
    [`${chance} * 1000000000`, '333333333.33'],
    [`${chance} * 30000`, '10000.00'],
    [`${chance} = 1/3`, true],
    [`floor(3 * ${chance})`, '1.00'],
  ])('%s', (property, result) => expect(resultOf(THIRD, property, { digits: 2 })).toBe(result));

  test('and a root gets as many as are asked for', () => {
    expect(resultOf(CLIFF, third, { digits: 30 })).toBe('0.229166666666666666666666666667');
    expect(resultOf(CLIFF, 'pow(2.0, 0.5)', { digits: 30 })).toBe(
      '1.414213562373095048801688724210',
    );
  });

  test('but another error is passed on', () => {
    expect(refusal(() => resultOf(CLIFF, 'filter(min, s, false)', { digits: 2 })).code).toBe(
      'bad-property',
    );
  });
});

describe('the game of a property gives its result', () => {
  const resultFromGame = (property: string, source = CLIFF) => {
    const game = parseGame(source, { name: 'm.nm', property });
    const document = plain(solutionDocument(game, solve(game)));
    return [document.question, document.result, game.resultOf !== undefined];
  };

  test.each([
    ['Pmin=? [ F "home" ]', '3/4', false],
    ['R{"height"}min=? [ S ]', '11/4', false],
    ['1 - Pmin=? [ F "home" ]', '1/4', true],
    ['P>=0.8 [ F "home" ]', false, true],
    ['filter(avg, Pmin=? [ F "home" ])', '11/16', true],
  ])('%s is %s', (property, result, isComputed) => {
    expect(resultFromGame(property)).toEqual([property, result, isComputed]);
  });

  test('which is missing where the initial states disagree', () => {
    expect(resultFromGame('P=? [ F s=2 ]', TWO_STARTS).slice(1)).toEqual([undefined, true]);
    expect(resultFromGame('P=? [ F s>1 ]', TWO_STARTS).slice(1)).toEqual(['1', true]);
  });

  test('from the values that it is given', () => {
    const game = parseGame(CLIFF, { name: 'm.nm', property: '2 * Pmin=? [ F "home" ]' });
    expect(String(game.resultOf!(solve(game).value.toReversed()))).toBe('2');
  });

  test('and two queries have no one game', () => {
    const { code, reason } = refusal(() => resultFromGame('Pmin=? [ F s=1 ] + Pmax=? [ F s=2 ]'));
    expect([code, reason]).toEqual([
      'no-game',
      expect.stringMatching(/one unbounded query has; solve and check --value/),
    ]);
  });

  test('an until that is met stays met, though the play goes on', () => {
    expect(resultFromGame('Pmin=? [ G s!=1 ]')[1]).toBe('0');
  });
});

describe('a property is found', () => {
  const props =
    '"a": Pmax=? [ F "home" ]; "best": Pmin=? [ F "home" ]; "home": s=0; "untrue": false; s>0; s>0';

  test.each([
    ['best', '3/4'],
    [' "best" ', '3/4'],
    ['"best" / 3', '1/4'],
    ['1 - "best"', '1/4'],
    ['true', true],
    // The label wins inside a property.
    ['!"home"', true],
  ])('by %s', (text, result) => expect(resultOf(CLIFF, text, { props })).toBe(result));

  test.each([
    ['bset', /named "bset"; did you mean "best"/],
    ['nottrue', /named "nottrue"; did you mean "untrue"/],
    ['trueish', /named "trueish"/],
  ])('but not by %s', (text, reason) => {
    expect(refusal(() => resultOf(CLIFF, text, { props })).reason).toMatch(reason);
  });
});

test.each([
  [CLIFF, ['  labels:            "home"', '  reward structures: "effort", "height"'], ''],
  [
    DUEL,
    ['  labels:            none', '  reward structures: none', '  players:           "cat", "p2"'],
    '<<1>> ',
  ],
])('without a property, model %# says what it offers', (source, offers, coalition) => {
  const { code, reason } = refusal(() => parseGame(source, { name: 'm.nm', props: '"top": s=1' }));
  expect([code, ...reason.split('\n')]).toEqual([
    'missing-question',
    'say what to compute.',
    '  properties:        "top"',
    ...offers,
    `Ask with --property NAME or, say, --property '${coalition}Pmax=? [ F "label" ]'.`,
  ]);
});

test('an export has no properties of its own', () => {
  const { reason } = refusal(() => solveProperties('1 1\n0 0 1\n', { name: 'm.tra' }));
  expect([/properties: +none/.test(reason), reason.includes('players')]).toEqual([true, false]);
});

test('a star is all the players, and a name may end in a digit', () => {
  expect(['<<*>>', '<<p2>>'].map((who) => resultOf(DUEL, `${who} Pmax=? [ F s=1 ]`))).toEqual([
    '1',
    '0',
  ]);
});

test('an export counts steps, and bounds a reward that is even within each choice', () => {
  expect(exported('T=? [ F "on" ]', {}).result).toBe('2');
  expect(exported('P=? [ F^{rew{1}<=7} "on" ]', { 'm.srew': '2 1\n0 3\n' }).result).toBe('3/4');
  expect(exported('filter(count, "init" | "on")', {}).result).toBe('2');
});

test('a model without an initial state still has constants and filters', () => {
  const noStart = { 'm.lab': '0="init" 1="on"\n1: 1\n' };
  expect(exported('1 + filter(count, "on")', noStart).result).toBe('2');
  expect(refusal(() => exported('P=? [ F "on" ]', noStart))).toMatchObject({
    code: 'bad-property',
    reason: expect.stringContaining('no initial state; name one'),
  });
});

const twins = CLIFF.replace('"height"', '"effort"');
test.each<[string, RegExp, () => unknown]>([
  ['bad-option', /^digits must be/, () => answerTo('1', { digits: -1 })],
  ['bad-option', /^--max-states must be/, () => answerTo('1', { maxStates: 0 })],
  ['bad-option', /--rows can only be rescale/, () => answerTo('1', { rows: 'stop' })],
  ['bad-option', /^--snap does not apply/, () => answerTo('1', { snap: true })],
  ['bad-option', /a property is a text/, () => answerTo(1 as never)],
  ['duplicate-name', /names two properties/, () => answerTo('1', { props: '"a": 1; "a": 2' })],
  ['duplicate-name', /"effort"/, () => answerTo('R{"effort"}max=? [ C ]', {}, twins)],
  [
    'several-results',
    /among the 2 initial states; ask for filter/,
    () => answerTo('P=? [ F s=2 ]', {}, TWO_STARTS),
  ],
  [
    'unknown-player',
    /"3"; a coalition numbers them from 1 to 2/,
    () => answerTo('<<3>> Pmax=? [ F s=1 ]', {}, DUEL),
  ],
  [
    'unknown-player',
    /"p3"; did you mean "p2"/,
    () => answerTo('<<p3>> Pmax=? [ F s=1 ]', {}, DUEL),
  ],
  [
    'bad-property',
    /reward in a bound cannot be negative/,
    () => answerTo('Pmax=? [ F^{rew{2}<=1} s=1 ]', {}, CLIFF.replace('true : s;', 'true : 1-s;')),
  ],
  [
    'bad-question',
    /rows that sum to 1/,
    () => exported('T=? [ F "on" ]', {}, { rows: 'stop' }, '2 2\n0 1 0.5\n1 1 1\n'),
  ],
  [
    'unsupported-property',
    /differ within a choice/,
    () => exported('P=? [ F^{rew{1}<=7} "on" ]', { 'm.trew': '2 1\n0 1 3\n' }),
  ],
])('%s: %s', (code, reason, work) => {
  expect(refusal(work)).toMatchObject({ code, reason: expect.stringMatching(reason) });
});

test('an error in a typed property is placed in the flag', () => {
  expect(refusal(() => answerTo('1 +')).details.file).toBe('--property');
});

test('a query that several use is solved once', () => {
  const props = '"p": Pmin=? [ F<=1 "home" ]';
  const rounds = (property: string) =>
    reportsOf(() => answerTo(property, { props })).filter((stage) => stage.includes('1 of 1 moves'))
      .length;
  expect(rounds('Pmax=? [ F "p">0 ] + Pmin=? [ F "p"<1 ]')).toBe(1);
});
