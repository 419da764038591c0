import fc from 'fast-check';
import { evaluatePolicy, type Game, type Move, solve } from 'policy-oracle';
import { classNames, games } from 'policy-oracle/arbitraries';
import { expect, test } from 'vitest';
import { subgame, withEndings } from '../../src/game/subgame.js';
import { flatOf, gameOf, isUntouched, notesOf } from '../../src/game/view.js';
import { NumberPool, ONE_ID, ZERO_ID } from '../../src/numbers/pool.js';
import { discounted, go, max, min, q, texts, total } from '../helpers/games.js';

const anyGame = fc.oneof(...classNames.map((name) => games(name)));

test('a tree comes back whole from its flat form', () => {
  fc.assert(
    fc.property(anyGame, (game) => {
      const tree: Game = { ...game };
      expect({ ...gameOf(flatOf(tree), notesOf(tree)) }).toEqual(tree);
    }),
    { numRuns: 60 },
  );
});

test('a tree that a program changes between two calls is read again', () => {
  const game = gameOf(flatOf(discounted('1/2', max(go(1, 0)))));
  expect(texts(solve(game).value)).toEqual(['2']);
  (game.states[0].actions[0].replies[0] as { reward: Move['reward'] }).reward = q(3);
  expect(texts(solve(game).value)).toEqual(['6']);
});

test('solving and evaluating build no tree', () => {
  fc.assert(
    fc.property(anyGame, (tree) => {
      const game = gameOf(flatOf(tree));
      evaluatePolicy(game, { min: solve(game).policy.min });
      expect(isUntouched(game)).toBe(true);
    }),
    { numRuns: 40 },
  );
});

test('a subgame keeps names, and a state without moves ends for free', () => {
  const whole = flatOf(discounted('1/2', min(go(1, 1), go(2, 0), go(3)), max(go(4, 0))));
  const { game, origin } = subgame(whole, (move) => move === 1 || move === 2);
  expect([...origin]).toEqual([1, 2, -1]);
  expect(gameOf(game).states[0].actions.map(({ name }) => name)).toEqual(['1', '2']);
  expect(texts(solve(gameOf(game)).value)).toEqual(['3', '0']);
  expect(texts(solve(gameOf(withEndings(whole, (_, i) => i === 0))).value)).toEqual(['1', '9/2']);
});

test('the pool shares equal numbers, and tells apart those with one double', () => {
  const pool = new NumberPool();
  expect([pool.add(q('0/5')), pool.add(q('3/3'))]).toEqual([ZERO_ID, ONE_ID]);
  expect(pool.add(q('1/3'))).toBe(pool.add(q('2/6')));
  const [above, tiny] = [pool.add(q(1).add(q('1e-30'))), pool.add(q('-1e-400'))];
  expect([pool.compareWithOne(above), pool.sign(tiny)]).toEqual([1, -1]);
});

test('a caller may change one state of a policy, and the others stay', () => {
  const { policy } = solve(total(max(go(1)), max(go(1))));
  (policy.max[0] as number[])[0] = 7;
  expect(policy.max).toEqual([[7], [0]]);
});
