import type { Game, Move } from '../game/game.js';
import { checkpointAt } from '../support/progress.js';
import { type Digraph, reversed, stronglyConnected } from './components.js';

// Keyed by the states, so that games which differ only in criterion or notes share one.
const skeletons = new WeakMap<Game['states'], Skeleton>();

/**
 * A game's graph in flat arrays. Actions, moves and edges are numbered through the whole game:
 * state i owns the actions from actionStart[i] up to actionStart[i + 1], and so on down.
 */
export class Skeleton {
  readonly states: Game['states'];
  readonly size: number;
  readonly moves: Move[] = [];
  readonly actionStart: Int32Array;
  readonly moveStart: Int32Array;
  /** A move with discount 0 has no edges. Any other has one for each entry of `to`. */
  readonly edgeStart: Int32Array;
  readonly target: Int32Array;
  readonly stateOfAction: Int32Array;
  readonly actionOfMove: Int32Array;
  private movesInto?: Digraph;

  static of(game: Game): Skeleton {
    const skeleton = skeletons.get(game.states) ?? new Skeleton(game);
    skeletons.set(game.states, skeleton);
    return skeleton;
  }

  private constructor(game: Game) {
    this.states = game.states;
    this.size = game.states.length;
    let [actionCount, moveCount, edgeCount] = [0, 0, 0];
    for (const { actions } of game.states) {
      actionCount += actions.length;
      for (const { replies } of actions) {
        moveCount += replies.length;
        for (const { to } of replies) edgeCount += to.length;
      }
    }
    this.actionStart = new Int32Array(this.size + 1);
    this.moveStart = new Int32Array(actionCount + 1);
    this.edgeStart = new Int32Array(moveCount + 1);
    this.stateOfAction = new Int32Array(actionCount);
    this.actionOfMove = new Int32Array(moveCount);
    const target = new Int32Array(edgeCount);
    let [a, e] = [0, 0];
    for (let i = 0; i < this.size; i++) {
      checkpointAt(i, 'indexing the game');
      for (const { replies } of game.states[i].actions) {
        for (const move of replies) {
          if (move.discount.numerator !== 0n) for (const { state } of move.to) target[e++] = state;
          this.actionOfMove[this.moves.length] = a;
          this.edgeStart[this.moves.push(move)] = e;
        }
        this.stateOfAction[a] = i;
        this.moveStart[++a] = this.moves.length;
      }
      this.actionStart[i + 1] = a;
    }
    this.target = target.subarray(0, e);
  }

  /** The moves that can lead to each state. */
  get incoming(): Digraph {
    return (this.movesInto ??= reversed({ start: this.edgeStart, target: this.target }, this.size));
  }

  firstMove(state: number): number {
    return this.moveStart[this.actionStart[state]];
  }

  stateOfMove(move: number): number {
    return this.stateOfAction[this.actionOfMove[move]];
  }

  successors(move: number): Int32Array {
    return this.target.subarray(this.edgeStart[move], this.edgeStart[move + 1]);
  }

  ends(move: number): boolean {
    return this.edgeStart[move] === this.edgeStart[move + 1];
  }

  /** The first move from `from` up to `to` that passes the test, or −1. */
  findMove(from: number, to: number, test: (move: number) => boolean): number {
    for (let move = from; move < to; move++) if (test(move)) return move;
    return -1;
  }

  /** The components of the graph of all moves, sinks first. */
  components(): Iterable<Int32Array> {
    const start = this.actionStart.map((action) => this.edgeStart[this.moveStart[action]]);
    return stronglyConnected({ start, target: this.target });
  }
}
