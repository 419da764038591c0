import { inputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { plural, quote } from '../support/text.js';
import { describeType, fieldsOf } from './document.js';
import type { FlatGame } from './flat.js';
import type { Game, Player, Policy } from './game.js';
import { subgame } from './subgame.js';
import { flatOf, gameOf } from './view.js';

// Inside the library a policy holds positions in the game's lists. Callers see the numbering of
// the game's source file; the two differ only where the file skips some, or counts from 1.

export function firstPolicy(game: Game): Policy {
  return {
    min: game.states.map(() => 0),
    max: game.states.map((state) => state.actions.map(() => 0)),
  };
}

/** Max's replies to the actions that min plays. */
export function playedReplies(policy: Policy): number[] {
  return policy.min.map((action, i) => policy.max[i][action]);
}

export function withPlayedReplies(policy: Policy, replies: readonly number[]): Policy {
  return { min: policy.min, max: policy.max.map((row, i) => row.with(policy.min[i], replies[i])) };
}

/** The game that is left to the opponent once `player` commits to its half of `policy`. */
export function commit(game: Game, player: Player, policy: Policy): Game {
  const flat = flatOf(game);
  const isPlayed = (move: number, i: number): boolean => {
    const action = flat.actionOfMove[move] - flat.actionStart[i];
    if (player === 'min') return action === policy.min[i];
    return move === flat.moveAt(i, action, policy.max[i][action]);
  };
  return gameOf(subgame(flat, isPlayed).game);
}

export function numberIn(flat: FlatGame, state: number, player: Player, position: number): number {
  return flat.numbering(state, player)?.[position] ?? position;
}

/** Positions to the caller's numbering, without the lists that `Play.toPolicy` shares. */
export function numbered(game: Game, policy: Policy): Policy {
  const flat = flatOf(game);
  if (!flat.names.numbering && !flat.names.oneBased)
    return { min: policy.min, max: policy.max.map((row) => (row.length === 1 ? [row[0]] : row)) };
  return {
    min: policy.min.map((a, i) => numberIn(flat, i, 'min', a)),
    max: policy.max.map((row, i) => row.map((b) => numberIn(flat, i, 'max', b))),
  };
}

/** The position of the choice that a caller numbers `index`, among `count` of the player's. */
export function positionIn(
  flat: FlatGame,
  state: number,
  player: Player,
  count: number,
  index: unknown,
): number {
  const numbering = flat.numbering(state, player);
  const position = typeof index !== 'number' ? -1 : (numbering?.indexOf(index) ?? index);
  if (Number.isInteger(position) && position >= 0 && position < count) return position;
  const given =
    typeof index === 'number' && !Number.isNaN(index) ? index : 'something that is no index';
  const known = numbering?.join(', ') ?? (count === 1 ? '0' : `0 to ${count - 1}`);
  const reason = `in state ${quote(flat.stateName(state))}, ${player} plays ${given}, but can play only ${known}`;
  throw inputError('policy-out-of-range', reason);
}

export function policyList(list: unknown, length: number, what: string): readonly unknown[] {
  if (Array.isArray(list) && list.length === length) return list as unknown[];
  const found = Array.isArray(list) ? `has ${plural(list.length, 'item')}` : 'is not a list';
  throw inputError('policy-shape', `${what} ${found}; it needs ${plural(length, 'item')}`);
}

/** Checks a caller's policy and turns it into positions. A missing half is the first policy. */
export function positioned(game: Game, given: { min?: unknown; max?: unknown }): Policy {
  // A list or a mistyped key would otherwise pass for a policy with both halves missing.
  const keys = fieldsOf(given)?.keys();
  const stray = keys && [...keys].find((key) => key !== 'min' && key !== 'max');
  if (!keys || stray !== undefined) {
    const found = stray === undefined ? describeType(given) : `one with the key ${quote(stray)}`;
    throw inputError('policy-shape', `expected a policy with "min" or "max" or both, not ${found}`);
  }
  const flat = flatOf(game);
  const states = range(flat.size);
  const min = given.min === undefined ? undefined : policyList(given.min, flat.size, 'min');
  const max = given.max === undefined ? undefined : policyList(given.max, flat.size, 'max');
  return {
    min: states.map((i) => (min ? positionIn(flat, i, 'min', flat.actionsIn(i), min[i]) : 0)),
    max: states.map((i) => {
      const row = max && policyList(max[i], flat.actionsIn(i), `max[${i}]`);
      return range(flat.actionsIn(i)).map((a) =>
        row ? positionIn(flat, i, 'max', flat.repliesTo(i, a), row[a]) : 0,
      );
    }),
  };
}

/** The same game, for code that hands positions to functions that expect a caller's numbering. */
export function withoutNumbering(game: Game): Game {
  if (!game.oneBased && !game.states.some((state) => state.numbering)) return game;
  const states = game.states.map((state) => ({ ...state, numbering: undefined }));
  return { ...game, states, oneBased: false };
}
