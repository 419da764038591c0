import { assertStatement, checkStatement, statements } from 'policy-oracle/properties';
import { describe, expect, test } from 'vitest';
import { CATALOGUE } from '../properties/catalogue.js';
import { runStatement } from '../properties/runner.js';
import { generateGame } from '../src/generate/classes.js';
import { example } from './helpers/games.js';

const isDeep = process.env.MODE === 'deep';
const seed = Number(process.env.SEED ?? (isDeep ? Date.now() % 2 ** 31 : 1));
const runs = isDeep ? 10_000 : 100;

test.each(statements)(`$id holds on ${runs} cases (replay with SEED=${seed})`, ({ id }) => {
  expect(assertStatement(id, { seed, runs }).cases).toBe(runs);
});

describe.skipIf(isDeep)('the runner', () => {
  test('fails a statement whose cases have too little to say', () => {
    const statement = CATALOGUE.find(({ id }) => id === 'cor-8')!;
    const report = runStatement(
      { ...statement, hypothesis: { ...statement.hypothesis, classes: ['discounted-game'] } },
      {},
    );
    expect(report).toMatchObject({
      status: 'fails',
      failure: { message: expect.stringContaining('0 of 100 cases showed a discount above 1') },
    });
  });

  test('says when a given game is outside the hypothesis, or too large to enumerate', () => {
    const statuses = ['thm-13', 'thm-5', 'prop-3'].map(
      (id) => checkStatement(id, { game: example('patrol') }).status,
    );
    expect(statuses).toEqual(['holds', 'hypothesis-not-met', 'hypothesis-not-met']);
    expect(
      checkStatement('value', { game: generateGame('discounted-game', { states: 30 }) }).status,
    ).toBe('too-large');
    expect(() => assertStatement('thm-5', { game: example('patrol') })).toThrow('needs');
  });

  test('keeps the tightest margin', () => {
    const [margin] = checkStatement('thm-13', { game: example('patrol'), runs: 200 }).margins;
    expect([margin.name, String(margin.bound), margin.observed.toNumber() > 0.8]).toEqual([
      'contraction',
      '8/9',
      true,
    ]);
  });
});
