import { ONE_ID, ZERO_ID } from '../numbers/pool.js';
import { IntList } from '../support/int-list.js';
import { checkpointAt } from '../support/progress.js';
import { GameBuilder } from './builder.js';
import type { FlatGame } from './flat.js';

/** The same states with fewer moves. */
export interface Subgame {
  readonly game: FlatGame;
  /** The number that each move had, or −1 for the free ending move of a state that kept none. */
  readonly origin: Int32Array;
}

/** Keeps the moves that pass the test, and the actions that still have a reply. */
export function subgame(whole: FlatGame, keeps: (move: number, state: number) => boolean): Subgame {
  const { actionStart, moveStart, edgeStart, target, probability } = whole;
  const builder = new GameBuilder(whole.numbers);
  const origin = new IntList();
  for (let i = 0; i < whole.size; i++) {
    checkpointAt(i, 'restricting the game');
    builder.addState();
    const first = origin.length;
    for (let a = actionStart[i]; a < actionStart[i + 1]; a++) {
      const firstReply = origin.length;
      for (let m = moveStart[a]; m < moveStart[a + 1]; m++) {
        if (!keeps(m, i)) continue;
        if (origin.push(m) === firstReply) builder.addAction();
        builder.addMove(whole.reward[m], whole.discount[m]);
        for (let e = edgeStart[m]; e < edgeStart[m + 1]; e++)
          builder.addEdge(target[e], probability[e]);
      }
    }
    if (origin.length > first) continue;
    origin.push(-1);
    builder.addAction();
    builder.addMove(ZERO_ID, ONE_ID);
  }
  const positions = (i: number, a: number, b: number): [action: number, reply: number] => {
    const move = Math.max(origin.get(game.moveAt(i, a, b)), whole.firstMove(i));
    const action = whole.actionOfMove[move];
    return [action - actionStart[i], move - moveStart[action]];
  };
  const game: FlatGame = builder.finish(whole.criterion, {
    state: (i) => whole.stateName(i),
    action: (i, a) => whole.actionName(i, positions(i, a, 0)[0]),
    move: (i, a, b) => whole.moveName(i, ...positions(i, a, b)),
  });
  return { game, origin: origin.view() };
}

/** The same moves, none of which pays. */
export function withoutRewards(game: FlatGame): FlatGame {
  return game.with({ reward: new Int32Array(game.moveCount).fill(ZERO_ID) });
}

/** The same moves under the same numbers, where those that pass the test end the play. */
export function withEndings(
  game: FlatGame,
  ends: (move: number, state: number) => boolean,
): FlatGame {
  const edgeStart = new Int32Array(game.moveCount + 1);
  const target = new Int32Array(game.target.length);
  const probability = new Int32Array(game.target.length);
  let count = 0;
  for (let i = 0, m = 0; i < game.size; i++) {
    for (const end = game.firstMove(i + 1); m < end; edgeStart[++m] = count) {
      if (ends(m, i)) continue;
      for (let e = game.edgeStart[m]; e < game.edgeStart[m + 1]; e++) {
        target[count] = game.target[e];
        probability[count++] = game.probability[e];
      }
    }
  }
  return game.with({
    edgeStart,
    target: target.subarray(0, count),
    probability: probability.subarray(0, count),
  });
}
