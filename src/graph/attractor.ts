import { checkpointAt } from '../support/progress.js';
import { Play, statesWhere } from './play.js';
import type { Skeleton } from './skeleton.js';

/**
 * A move is hit if it is a goal or can lead to an attracted state. An action is hit once `some` or
 * `all` of its replies are, and a state is attracted once `some` or `all` of its actions are.
 */
export interface AttractorRule {
  readonly actions: 'some' | 'all';
  readonly replies: 'some' | 'all';
  readonly goalMove?: (move: number) => boolean;
  readonly goalStates?: Iterable<number>;
  readonly allowedAction?: (action: number) => boolean;
}

export interface Attractor {
  /** The order in which states were attracted, or −1. */
  readonly rank: Int32Array;
  readonly isComplete: boolean;
  readonly hit: Uint8Array;
  /** The action that attracted each state, and the reply that hit each action. */
  readonly play: Play;
}

export function attract(skeleton: Skeleton, rule: AttractorRule): Attractor {
  const { size, moves, actionStart, moveStart, actionOfMove, stateOfAction } = skeleton;
  const needed = (start: Int32Array, quantifier: string): Int32Array =>
    start.slice(1).map((end, k) => (quantifier === 'all' ? end - start[k] : 1));
  const missingActions = needed(actionStart, rule.actions);
  const missingReplies = needed(moveStart, rule.replies);
  const rank = new Int32Array(size).fill(-1);
  const hit = new Uint8Array(moves.length);
  const play = new Play(skeleton);
  const queue: number[] = [];

  const hitMove = (move: number): void => {
    if (hit[move]) return;
    hit[move] = 1;
    const action = actionOfMove[move];
    if (--missingReplies[action] !== 0 || rule.allowedAction?.(action) === false) return;
    play.reply[action] = move;
    const state = stateOfAction[action];
    if (--missingActions[state] !== 0 || rank[state] >= 0) return;
    play.action[state] = action;
    rank[state] = queue.push(state) - 1;
  };

  for (const state of rule.goalStates ?? []) rank[state] = queue.push(state) - 1;
  for (let move = 0; move < moves.length; move++) if (rule.goalMove?.(move)) hitMove(move);
  for (let k = 0; k < queue.length && queue.length < size; k++) {
    checkpointAt(k, 'searching the graph');
    const { start, target } = skeleton.incoming;
    for (let e = start[queue[k]]; e < start[queue[k] + 1]; e++) hitMove(target[e]);
  }
  return { rank, hit, play, isComplete: queue.length === size };
}

/** Policies that stay for ever outside an all-all attractor, and one recurrent class of theirs. */
export function escapeFrom({ rank, hit, play }: Attractor): { play: Play; states: Int32Array } {
  const { skeleton } = play;
  const escape = new Play(skeleton);
  const outside = statesWhere(skeleton.size, (i) => rank[i] < 0);
  for (const i of outside) {
    escape.choose(
      skeleton.findMove(skeleton.firstMove(i), skeleton.firstMove(i + 1), (m) => !hit[m]),
    );
  }
  return { play: escape, states: escape.blocks(outside)[0] };
}

/** For discounts of at most 1: the states from which every play fades or ends. */
export function stoppingAttractor(skeleton: Skeleton): Attractor {
  const losesMass = (move: number): boolean => {
    const { numerator, denominator } = skeleton.moves[move].discount;
    return numerator < denominator || skeleton.ends(move);
  };
  return attract(skeleton, { actions: 'all', replies: 'all', goalMove: losesMass });
}
