import { solve } from 'policy-oracle';
import { expect, test } from 'vitest';
import { CATALOGUE } from '../properties/catalogue.js';
import { BruteForce, product } from '../properties/definitions.js';
import { reference } from '../properties/implementation.js';
import { Trial } from '../properties/trial.js';
import { discounted, go, max, mean, min, shortest, total } from './helpers/games.js';

const pairsOf = <T>(items: T[]) =>
  items.flatMap((first, k) => items.slice(k + 1).map((second) => [first, second]));
/** Min owns state 0 and max state 1. Each has two different moves of the list. */
const family = (moves: ReturnType<typeof go>[]) =>
  product([pairsOf(moves), pairsOf(moves)]).map(([ofMin, ofMax]) => [min(...ofMin), max(...ofMax)]);

test('every statement holds on all 450 two-state games with rewards 0 and 1 and three distributions', () => {
  const moves = [0, 1].flatMap((reward) => [
    go(reward, 0),
    go(reward, 1),
    go(reward, { 0: 0.5, 1: 0.5 }),
  ]);
  const games = family(moves).flatMap((states) => [discounted(0.5, ...states), mean(...states)]);
  const checked = new Set<string>();
  games.forEach((game, seed) => {
    for (const statement of CATALOGUE.filter(({ hypothesis }) => hypothesis.holds(game))) {
      expect(
        () => statement.conclusion(new Trial(game, seed, reference)),
        `${statement.id} on game ${seed}`,
      ).not.toThrow();
      checked.add(statement.id);
    }
  });
  expect([games.length, CATALOGUE.map(({ id }) => id).filter((id) => !checked.has(id))]).toEqual([
    450,
    ['total-reward', 'shortest-path'],
  ]);
});

test('all two-state games with sure moves and endless plays agree with brute force', () => {
  const moves = (rewards: number[]) =>
    rewards.flatMap((reward) => [go(reward, 0), go(reward, 1), go(reward)]);
  const games = [
    ...family(moves([-1, 0, 1])).map((states) => total(...states)),
    ...family(moves([0, 1])).map((states) => shortest(...states)),
  ];
  expect([
    games.length,
    games.filter((game) => !new BruteForce(game).isSolution(solve(game))),
  ]).toEqual([1521, []]);
});
