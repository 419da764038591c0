/**
 * fast-check generators of games. Each meets its class's hypothesis by construction, and shrinks
 * to tiny games without leaving the class.
 *
 * @module policy-oracle/arbitraries
 */
import fc from 'fast-check';
import type { Game, Policy } from '../src/game/game.js';
import { numbered } from '../src/game/policy.js';
import {
  CLASS_NAMES,
  type ClassName,
  gameClass,
  generateGame,
  MOST_GENERATED_STATES,
} from '../src/generate/classes.js';
import type { TieBreak } from '../src/iteration/greedy.js';
import { Rational } from '../src/numbers/rational.js';
import { requireInteger } from '../src/support/errors.js';
import { Random } from '../src/support/random.js';
import { GameArbitrary } from './game-arbitrary.js';

/** The names that `games` takes. */
export const classNames: readonly ClassName[] = CLASS_NAMES;

/** Shrinking may go below `minStates`. */
export interface GameConstraints {
  /** Default 2. */
  readonly minStates?: number;
  /** Default 5. */
  readonly maxStates?: number;
}

/** Games of a class. A counterexample prints as its JSON. */
export function games(name: ClassName, constraints: GameConstraints = {}): fc.Arbitrary<Game> {
  const { contains, leastStates = 1 } = gameClass(name);
  const {
    maxStates = Math.max(5, constraints.minStates ?? 0),
    minStates = Math.min(2, maxStates),
  } = constraints;
  const least = Math.max(
    leastStates,
    requireInteger('minStates', minStates, 1, MOST_GENERATED_STATES),
  );
  requireInteger('maxStates', maxStates, least, MOST_GENERATED_STATES);
  return new GameArbitrary(
    (random) =>
      generateGame(name, {
        seed: random.nextInt(0, 2 ** 31 - 1),
        states: random.nextInt(least, maxStates),
      }),
    contains,
  );
}

/** Pairs of policies of a game. */
export function policies(game: Game): fc.Arbitrary<Policy> {
  const choice = (count: number): fc.Arbitrary<number> => fc.nat(count - 1);
  const min = fc.tuple(...game.states.map(({ actions }) => choice(actions.length)));
  const max = fc.tuple(
    ...game.states.map(({ actions }) =>
      fc.tuple(...actions.map(({ replies }) => choice(replies.length))),
    ),
  );
  return fc.tuple(min, max).map(([sigma, delta]) => numbered(game, { min: sigma, max: delta }));
}

/** The named tie-breaking rules, and arbitrary ones. */
export function tieBreaks(): fc.Arbitrary<TieBreak> {
  const arbitrary =
    (seed: number): TieBreak =>
    (tie) =>
      new Random(seed, JSON.stringify(tie)).pick(tie.greedy);
  return fc.oneof(fc.constantFrom<TieBreak>('keep', 'first', 'last'), fc.nat().map(arbitrary));
}

/** Fractions whose numerators and denominators have at most `bits` bits. */
export function fractions({ bits = 64 }: { readonly bits?: number } = {}): fc.Arbitrary<Rational> {
  const most = 2n ** BigInt(bits) - 1n;
  return fc
    .tuple(fc.bigInt(-most, most), fc.bigInt(1n, most))
    .map(([top, bottom]) => Rational.of(top, bottom));
}
