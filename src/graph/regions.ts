// Where a player can make something happen almost surely, or for ever.
import type { FlatGame, MoveTest } from '../game/flat.js';
import { opponentOf, type Player } from '../game/game.js';
import { attract, type Attractor, forcedBy } from './attractor.js';
import { Play, statesWhere } from './play.js';

/**
 * The largest set in which the player can keep the play and always have a chance of a goal move,
 * so that goals come almost surely, again and again. An exit is a goal that may leave the set.
 */
export function almostSure(
  game: FlatGame,
  player: Player,
  rule: { readonly isGoal: MoveTest; readonly isExit?: MoveTest; readonly isAllowed?: MoveTest },
): Attractor {
  const { isGoal, isExit = () => false, isAllowed = () => true } = rule;
  let lost: Attractor | undefined;
  for (;;) {
    const won = attract(game, {
      ...forcedBy(player),
      goalMove: (move) => isGoal(move) || isExit(move),
      allowedMove: (move) => isExit(move) || (isAllowed(move) && !lost?.hit[move]),
    });
    const outside = statesWhere(game.size, (i) => won.rank[i] < 0);
    if (outside.length === game.size || outside.every((i) => lost && lost.rank[i] >= 0)) return won;
    lost = attract(game, {
      ...forcedBy(opponentOf(player)),
      goalStates: outside,
      allowedMove: (move) => !isExit(move),
    });
    // A search that takes in every state stops early, with moves left unmarked.
    if (lost.isComplete) return attract(game, forcedBy(player));
  }
}

/** Where a player can be paid for ever with some chance, and the ranks that prove it. */
export interface EndlessGain {
  /** −1 outside the region. */
  readonly rank: Int32Array;
  readonly distance: Int32Array;
  /** The player's choices in the region. */
  readonly play: Play;
}

/** `signOf` gives 1 for a move that pays the player, and −1 for one that costs it. */
export function endlessGain(
  game: FlatGame,
  player: Player,
  signOf: (move: number) => number,
): EndlessGain {
  const rank = new Int32Array(game.size).fill(-1);
  const distance = new Int32Array(game.size);
  const play = new Play(game);
  const added = (found: Attractor): Int32Array => {
    const states = statesWhere(game.size, (i) => rank[i] < 0 && found.rank[i] >= 0);
    for (const i of states) play.adopt(found.play, player, i);
    return states;
  };
  for (let next = 0; ;) {
    const recurring = almostSure(game, player, {
      isGoal: (move) => signOf(move) > 0 && !game.ends(move),
      isExit: next === 0 ? undefined : (move) => game.canReach(move, (j) => rank[j] >= 0),
      isAllowed: (move) => signOf(move) >= 0,
    });
    const states = added(recurring);
    if (states.length === 0) return { rank, distance, play };
    for (const i of states) [rank[i], distance[i]] = [next, recurring.rank[i]];
    const goalStates = statesWhere(game.size, (i) => rank[i] >= 0);
    const drawn = attract(game, { ...forcedBy(player), goalStates });
    for (const i of added(drawn).sort((a, b) => drawn.rank[a] - drawn.rank[b])) rank[i] = ++next;
    next++;
  }
}
