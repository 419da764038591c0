import fc from 'fast-check';
import { algorithm2, generateGame, parseGame, stringifyGame } from 'policy-oracle';
import { classNames, games, policies, tieBreaks } from 'policy-oracle/arbitraries';
import { expect, test } from 'vitest';
import { runsOf } from '../properties/runs.js';
import { gameClass } from '../src/generate/classes.js';
import { runLength } from '../src/generate/traits.js';

test.each(classNames)(
  '%s makes valid games of its class, and shrinks within it to a tiny one',
  (name) => {
    const isMember = (game: Parameters<typeof stringifyGame>[0]) =>
      gameClass(name).contains(parseGame(stringifyGame(game), { strict: true }));
    fc.assert(fc.property(games(name, { minStates: 1, maxStates: 8 }), isMember), { numRuns: 60 });
    const strays: string[] = [];
    const { counterexample } = fc.check(
      fc.property(
        games(name, { minStates: 5 }),
        (game) => (isMember(game) || strays.push(stringifyGame(game)), false),
      ),
    );
    expect(strays).toEqual([]);
    expect(counterexample![0].states.length).toBeLessThanOrEqual(2);
    expect(fc.stringify(counterexample![0])).toContain('"criterion"');
  },
);

test('the long-run classes force n changes on n states', () => {
  for (const name of ['long-run-game', 'long-run-mean-payoff-game'] as const) {
    for (const states of [1, 7, 25])
      expect(runLength(generateGame(name, { states, seed: states }))).toBeGreaterThanOrEqual(
        states,
      );
  }
});

test('drawn policies and tie-breaking rules give admissible runs', () => {
  const cases = games('tied-game').chain((game) =>
    fc.tuple(fc.constant(game), policies(game), tieBreaks()),
  );
  fc.assert(
    fc.property(cases, ([game, start, tieBreak]) =>
      runsOf(game, [...algorithm2(game, { start, tieBreak })], 0).every(({ family, steps }) =>
        family.admits(steps),
      ),
    ),
  );
});
