import type { Policy } from '../game/game.js';
import type { Witness } from '../support/errors.js';
import { stronglyConnected } from './components.js';
import type { Skeleton } from './skeleton.js';

/** A pair of policies on a skeleton, which solvers change in place. */
export class Play {
  /** σ, as an action's number per state. */
  readonly action: Int32Array;
  /** δ, as a move's number per action. */
  readonly reply: Int32Array;
  /** Inside `within`: each state's position in the set, or −1. */
  private readonly position: Int32Array;

  constructor(readonly skeleton: Skeleton) {
    this.action = skeleton.actionStart.slice(0, -1);
    this.reply = skeleton.moveStart.slice(0, -1);
    this.position = new Int32Array(skeleton.size).fill(-1);
  }

  move(state: number): number {
    return this.reply[this.action[state]];
  }

  /** Has both players agree on a move. */
  choose(move: number): void {
    const action = this.skeleton.actionOfMove[move];
    this.action[this.skeleton.stateOfAction[action]] = action;
    this.reply[action] = move;
  }

  toPolicy(): Policy {
    const { states, actionStart, moveStart } = this.skeleton;
    return {
      min: states.map((_, i) => this.action[i] - actionStart[i]),
      max: states.map(({ actions }, i) =>
        actions.map((_, a) => this.reply[actionStart[i] + a] - moveStart[actionStart[i] + a]),
      ),
    };
  }

  witness(states: Iterable<number>): Witness {
    return { policy: this.toPolicy(), states: [...states].sort((a, b) => a - b) };
  }

  /** Runs `work` with a table of each state's position in `states`, −1 for the others. */
  within<T>(states: Int32Array, work: (position: Int32Array) => T): T {
    for (let k = 0; k < states.length; k++) this.position[states[k]] = k;
    const result = work(this.position);
    for (let k = 0; k < states.length; k++) this.position[states[k]] = -1;
    return result;
  }

  /** The components of the played moves' graph among `states`, sinks first. */
  blocks(states: Int32Array): Int32Array[] {
    if (states.length === 1) return [states];
    const { edgeStart, target } = this.skeleton;
    const start = new Int32Array(states.length + 1);
    const inside = new Int32Array(this.edgeCount(states));
    this.within(states, (position) => {
      for (let k = 0, count = 0; k < states.length; k++) {
        const move = this.move(states[k]);
        for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++) {
          if (position[target[e]] >= 0) inside[count++] = position[target[e]];
        }
        start[k + 1] = count;
      }
    });
    const blocks = [...stronglyConnected({ start, target: inside })];
    for (const block of blocks) for (let k = 0; k < block.length; k++) block[k] = states[block[k]];
    return blocks;
  }

  edgeCount(states: Int32Array): number {
    const { edgeStart } = this.skeleton;
    let count = 0;
    for (let k = 0; k < states.length; k++) {
      const move = this.move(states[k]);
      count += edgeStart[move + 1] - edgeStart[move];
    }
    return count;
  }

  /** Whether the play neither leaves the block nor ends in it. */
  isClosed(block: Int32Array): boolean {
    return this.within(block, (position) =>
      block.every((state) => {
        const successors = this.skeleton.successors(this.move(state));
        return successors.length > 0 && successors.every((j) => position[j] >= 0);
      }),
    );
  }
}

export function statesWhere(
  size: number,
  test: (state: number) => boolean = () => true,
): Int32Array {
  return new Int32Array(size).map((_, i) => i).filter((i) => test(i));
}
