import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import {
  actionValues,
  type Game,
  parseGame,
  solutionDocument,
  solve,
  solveHorizon,
  solveToDigits,
  solveWithTrace,
  stringifyGame,
} from 'policy-oracle';
import { expect, test } from 'vitest';
import { describeSolution } from '../../src/cli/solution-report.js';
import { isUntouched } from '../../src/game/view.js';
import { run, scratchFolder } from '../helpers/command.js';
import { example, plain } from '../helpers/games.js';

const file = scratchFolder();
const report = (...parts: Parameters<typeof describeSolution>) =>
  [...describeSolution(...parts)].join('\n');
const withActions = (game: Game) => ({ ...solve(game), ...actionValues(game, solve(game)) });

/** One state, whose first action ends the play half of the time. Reading it adds a state. */
const table = () =>
  parseGame('{"0": {"0": [[0.5, 0, 1, false], [0.5, 0, 1, true]], "1": [[1, 0, 0, true]]}}', {
    from: 'gymnasium',
    totalReward: true,
  });
const die = (third: string) =>
  parseGame(`3 5\n0 0 ${third}\n0 1 ${third}\n0 2 ${third}\n1 1 1\n2 2 1\n`, {
    name: 'die.tra',
    beside: { 'die.lab': '0="init" 1="won"\n0: 0\n1: 1\n' },
    reach: 'won',
  });

test('a state that the reader added is in no list but the certificate', () => {
  const game = table();
  const one = { min: [0], max: [[0]] };
  expect(plain(solutionDocument(game, withActions(game)))).toMatchObject({
    value: ['2'],
    policy: one,
    actionValues: [[['2', '0']]],
    optimalActions: { min: [[0]], max: [[[0]]] },
    certificate: { rank: [expect.any(Number), expect.any(Number)] },
  });
  expect(plain(solutionDocument(game, solveHorizon(game, 2, { terminal: [4] })))).toMatchObject({
    value: ['5/2'],
    policies: [one, one],
  });
  expect(plain(solutionDocument(game, solveWithTrace(game))).trace).toMatchObject([
    { value: ['2'], inner: [{ policy: one }] },
  ]);
  expect(plain(solutionDocument(game, solveToDigits(game, 1))).enclosure.lower).toHaveLength(1);
  const text = report(game, { ...withActions(game), ...solveWithTrace(game) });
  expect(text).toContain('1 state, 2 moves');
  expect(text).not.toMatch(/^1 |1: |end/m);
});

test('a report names the question, and builds no tree', () => {
  const game = die('1/3');
  expect(report(game, withActions(game))).toMatch(
    /^A Markov chain, .*\nAsked: the probability of reaching "won"\.\nExact.*\n\n/m,
  );
  expect(report(game, solveHorizon(game, 2))).toMatch(/: 4\/9 [^]*reaching "won" within 2 moves\./);
  expect(isUntouched(game)).toBe(true);
});

test('a report says when it is exact for a repaired model, and how to export exactly', () => {
  const game = die('0.333333333333');
  expect(report(game, solve(game))).toMatch(/exact for the repaired model.* -exact/);
});

test('a brief result has no list by state', () => {
  const game = example('machine');
  const solution = { ...withActions(game), ...solveWithTrace(game) };
  const document = plain(solutionDocument(game, solution, { brief: true }));
  expect(document.result).toBe('8470/109');
  expect(JSON.stringify({ ...document, warnings: undefined })).not.toContain('[');
  expect(report(game, solution, { brief: true })).not.toContain('worn');
  expect(report(example('patrol'), solve(example('patrol')), { brief: true })).toContain(
    'Every state has the value 7/3',
  );
});

test('a model that counts from 1 is reported so', () => {
  const game = parseGame('{"P": [[[0, 0], [1, 1]], [[0, 0], [1, 1]]], "R": [[0, 1], [3, 2]]}', {
    from: 'matlab',
    meanPayoff: true,
  });
  expect(plain(solutionDocument(game, withActions(game)))).toMatchObject({
    oneBased: true,
    renewalState: 2,
    policy: { max: [[2], [1]] },
    optimalActions: { max: [[[2]], [[1]]] },
  });
  expect(report(game, withActions(game))).toMatch(
    /renewal state "2"[^]*^1 .* max +2\n2 .* max +1$[^]*^1 +2 .*\*$/m,
  );
});

test('every kind of document fits the schema', () => {
  const fits = new Ajv2020({ strict: false }).compile(
    JSON.parse(readFileSync('spec/solution.schema.json', 'utf8')),
  );
  const game = example('patrol');
  const solutions = [
    withActions(game),
    solveToDigits(game, 2),
    solveHorizon(game, 2, { actionValues: true }),
    solveHorizon(game, 2, { digits: 2 }),
  ];
  for (const solution of solutions)
    for (const brief of [false, true])
      expect(
        fits(plain(solutionDocument(game, solution, { brief }))),
        JSON.stringify(fits.errors),
      ).toBe(true);
  expect(fits({ ...plain(solve(game)), value: undefined })).toBe(false);
});

test('--horizon needs no other question, and takes a discount and terminal values', () => {
  const arrays = [file('arrays.json', '{"P": [[[1]]], "R": [[3]]}'), '--from', 'toolbox'];
  const ours = [file('game.json', stringifyGame(example('machine'))), '--discount', '1/2'];
  const words = ['solve', '--json', '--horizon', '1', '--terminal', '-'];
  expect(run([...words, ...arrays], '[0.25]').json().value).toEqual(['13/4']);
  expect(run([...words, ...ours], '["4/3", "4/3", "4/3"]').json().result).toBe('32/3');
  expect(run([...words, ...ours], '[1, null, 1]').json().error).toMatchObject({
    code: 'wrong-type',
    file: 'standard input',
    line: 1,
  });
});
