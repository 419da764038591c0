// Part of the trusted base: the certificate for total reward that needs no term but the value.
import type { FlatGame, MoveTest } from '../game/flat.js';
import type { Player } from '../game/game.js';
import { driftSign, finiteParts } from './drift.js';
import type { Claim } from './kernel.js';
import { descendsIn, everyAllowed, staysIn } from './moves.js';

/** Whole numbers by state: a rank for each player, and a distance to a reward that is not 0. */
export interface Settling {
  readonly kind: 'settling';
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly distance: readonly number[];
}

/** Flags fit the cache, where the values of a large game do not. */
function statesWorth(value: Claim['value'], infinity: string): (state: number) => boolean {
  const flags = new Uint8Array(value.length);
  value.forEach((x, i) => (flags[i] = Number(x === infinity)));
  return (state) => flags[state] === 1;
}

/** The tests that each claimed player's policy secures the value. */
export function settlingTests(
  game: FlatGame,
  claim: Claim,
  certificate: Settling,
): ((i: number) => string | false)[] {
  const { value, policy, only } = claim;
  const { distance } = certificate;
  const v = finiteParts(value);
  const players: Player[] = only ? [only] : ['min', 'max'];
  return players.map((player) => {
    const rank = certificate[player];
    const side = player === 'max' ? 1 : -1;
    const [won, lost] = player === 'max' ? ['Infinity', '-Infinity'] : ['-Infinity', 'Infinity'];
    const [isWon, isLost] = [statesWorth(value, won), statesWorth(value, lost)];
    const wonStates = { has: isWon, rank };
    const keepsValue = (i: number): MoveTest => {
      const isLower = (j: number): boolean => rank[j] < rank[i];
      const isHigher = (j: number): boolean => rank[j] > rank[i];
      const { numerator } = v.entries[i];
      const mayStay = player === 'max' ? numerator <= 0n : numerator >= 0n;
      return (move) => {
        if (game.canReach(move, isWon)) return true;
        const excess = side * driftSign(game, move, i, v, game.reward[move]);
        if (excess < 0) return false;
        if (excess > 0 || game.ends(move) || game.canReach(move, isLower)) return true;
        return mayStay && !game.canReach(move, isHigher);
      };
    };
    const keepsWinning =
      (i: number): MoveTest =>
      (move) => {
        if (descendsIn(game, wonStates, move, i)) return true;
        if (!staysIn(game, wonStates, move, i)) return false;
        const reward = side * game.numbers.sign(game.reward[move]);
        return (
          reward > 0 || (reward === 0 && game.canReach(move, (j) => distance[j] < distance[i]))
        );
      };
    return (i) => {
      const keeps = isWon(i) ? keepsWinning(i) : keepsValue(i);
      const holds: MoveTest = (move) => !game.canReach(move, isLost) && keeps(move);
      return (
        !isLost(i) &&
        !everyAllowed(game, policy, player, i, holds) &&
        `the ranks do not show that ${player}'s policy secures what is claimed`
      );
    };
  });
}
