import type { Player, Policy } from '../game/game.js';
import type { Witness } from '../support/errors.js';
import { Partition, stronglyConnected } from './components.js';
import type { FlatGame } from '../game/flat.js';

const ONE_PART = Int32Array.of(0, 1);

/** A pair of policies, which solvers change in place. */
export class Play {
  /** σ, as an action's number per state. */
  readonly action: Int32Array;
  /** δ, as a move's number per action. */
  readonly reply: Int32Array;
  /** Inside `within`: each state's position in the set, or −1. */
  private positions?: Int32Array;

  constructor(readonly game: FlatGame) {
    this.action = game.actionStart.slice(0, -1);
    this.reply = game.moveStart.slice(0, -1);
  }

  static of(game: FlatGame, { min, max }: Policy): Play {
    const play = new Play(game);
    for (let i = 0; i < game.size; i++) {
      const first = game.actionStart[i];
      play.action[i] += min[i];
      for (let a = 0; a < max[i].length; a++) play.reply[first + a] += max[i][a];
    }
    return play;
  }

  move(state: number): number {
    return this.reply[this.action[state]];
  }

  /** Has both players agree on a move. */
  choose(move: number): void {
    const action = this.game.actionOfMove[move];
    this.action[this.game.stateOfAction[action]] = action;
    this.reply[action] = move;
  }

  /** Whether the move can come about under the player's policy. */
  allows(player: Player, move: number): boolean {
    const action = this.game.actionOfMove[move];
    return player === 'max'
      ? this.reply[action] === move
      : this.action[this.game.stateOfAction[action]] === action;
  }

  /** Takes over a player's choices in one state. */
  adopt(other: Play, player: Player, state: number): void {
    const { actionStart } = this.game;
    if (player === 'min') this.action[state] = other.action[state];
    else
      for (let a = actionStart[state]; a < actionStart[state + 1]; a++)
        this.reply[a] = other.reply[a];
  }

  /** The same choices, in this game or in one with the same moves. */
  copy(game = this.game): Play {
    const play = new Play(game);
    play.action.set(this.action);
    play.reply.set(this.reply);
    return play;
  }

  /** States with one action share their lists of replies. `numbered` gives a caller its own. */
  toPolicy(): Policy {
    const { size, actionStart, moveStart } = this.game;
    const [min, max] = [new Array<number>(size), new Array<number[]>(size)];
    const singles: number[][] = [];
    for (let i = 0; i < size; i++) {
      const first = actionStart[i];
      min[i] = this.action[i] - first;
      if (actionStart[i + 1] === first + 1) {
        const reply = this.reply[first] - moveStart[first];
        max[i] = singles[reply] ??= [reply];
        continue;
      }
      max[i] = new Array<number>(actionStart[i + 1] - first);
      for (let a = first; a < actionStart[i + 1]; a++)
        max[i][a - first] = this.reply[a] - moveStart[a];
    }
    return { min, max };
  }

  witness(states: Iterable<number>): Witness {
    return { policy: this.toPolicy(), states: [...states].sort((a, b) => a - b) };
  }

  /** Runs `work` with a table of each state's position in `states`, −1 for the others. */
  within<T>(states: Int32Array, work: (position: Int32Array) => T): T {
    const position = (this.positions ??= new Int32Array(this.game.size).fill(-1));
    for (let k = 0; k < states.length; k++) position[states[k]] = k;
    const result = work(position);
    for (let k = 0; k < states.length; k++) position[states[k]] = -1;
    return result;
  }

  /** The components of the played moves' graph among `states`, sinks first. */
  blocks(states: Int32Array): Partition {
    if (states.length === 1) return new Partition(states, ONE_PART);
    const { edgeStart, target } = this.game;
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
    const blocks = stronglyConnected({ start, target: inside });
    for (let k = 0; k < states.length; k++) blocks.nodes[k] = states[blocks.nodes[k]];
    return blocks;
  }

  edgeCount(states: Int32Array): number {
    const { edgeStart } = this.game;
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
        const move = this.move(state);
        return !this.game.ends(move) && !this.game.canReach(move, (j) => position[j] < 0);
      }),
    );
  }
}

export function statesWhere(
  size: number,
  test: (state: number) => boolean = () => true,
): Int32Array {
  const states = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) if (test(i)) states[count++] = i;
  return states.subarray(0, count);
}
