import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  check,
  evaluatePolicy,
  parseAnswer,
  parseGame,
  type ParseOptions,
  solve,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { run } from './helpers/command.js';
import { corpus, entriesOf, modelQueries } from './helpers/corpus.js';
import { q, texts } from './helpers/games.js';

/** In process, which is quicker than starting the command some ninety times. */
function readModel([name, ...flags]: string[]) {
  const after = (flag: string) =>
    flags.includes(flag) ? flags[flags.indexOf(flag) + 1] : undefined;
  const others = readdirSync(dirname(name)).filter((other) => /\.(lab|\w?rew)$/.test(other));
  const options: ParseOptions = {
    name,
    beside: Object.fromEntries(
      others.map((other) => [other, readFileSync(join(dirname(name), other))]),
    ),
    reach: after('--reach'),
    until: after('--until'),
    reward: after('--reward'),
    meanPayoff: flags.includes('--mean-payoff'),
    player: flags.includes('--min') ? 'min' : 'max',
    maximizer: after('--maximizer')?.split(',').map(Number),
  };
  return parseGame(readFileSync(name), options);
}

describe.skipIf(!corpus)('the corpus in POLICY_ORACLE_CORPUS', () => {
  test('is all there', () => {
    expect([
      entriesOf('published').length,
      entriesOf('answers').length,
      modelQueries().length > 80,
    ]).toEqual([18, 5, true]);
  });

  test.for(entriesOf('published'))(
    '$name gives its exact value through the command',
    ({ folder, expected }) => {
      expect(run(['solve', join(folder, 'game.json'), '--json']).json().value).toEqual(
        expected.value,
      );
    },
  );

  test.for(entriesOf('answers'))('$name gets its verdicts', ({ folder, expected }) => {
    const [game, answer] = ['game.json', 'answer.json'].map((name) =>
      readFileSync(join(folder, name), 'utf8'),
    );
    const { findings } = check(parseGame(game), parseAnswer(answer));
    const passes = (part: string) => !findings.some(({ code }) => code.startsWith(part));
    expect([passes('value'), passes('policy')]).toEqual([expected.value_ok, expected.policy_ok]);
    const max = JSON.parse(answer).policy.map((action: number) => [action]);
    expect(texts(evaluatePolicy(parseGame(game), { max }).value)).toEqual(expected.value_of_policy);
  });

  test.for(modelQueries())('$model: $query.property', ({ words, query }) => {
    const game = readModel(words);
    const { value, initial, renewalState } = solve(game);
    const found = query.over_initial_states
      ? value.map(q).reduce((a, b) => a.max(b))
      : q(value[initial!]);
    if (query.exact || query.crosscheck_exact)
      expect(String(found)).toBe(String(q(query.crosscheck_exact ?? query.value)));
    // The reference is a double of PRISM's.
    else expect(found.toNumber()).toBeCloseTo(Number(query.value), 12);
    expect(
      query.kind === 'mean' ? renewalState !== undefined : game.criterion === 'discounted',
    ).toBe(query.all_policies_stop);
  });
});
