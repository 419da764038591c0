import { type NumberPool, ONE_ID } from '../numbers/pool.js';
import { range } from '../support/lists.js';
import type { Criterion, Player } from './game.js';

/** The codes in `owner`. In a state without an owner, min picks an action and max a reply. */
export const OWNERS = [undefined, 'min', 'max'] as const;

export function ownerCode(player?: Player): number {
  return OWNERS.indexOf(player);
}

/** Names are made when they are asked for. Whatever is left out is named by its position. */
export interface Names {
  state?(state: number): string;
  /** A state by its variables, as `(x=1,b=true)`, where that is not its name. */
  valuation?(state: number): string | undefined;
  /** Asked only where the state has no owner. */
  action?(state: number, action: number): string;
  /** In a state with an owner, `action + reply` is the position of the owner's choice. */
  move?(state: number, action: number, reply: number): string;
  /** The source's number for each of the owner's choices, where that is not its position. */
  numbering?(state: number): readonly number[] | undefined;
  /** The choices that `numbering` does not cover count from 1. */
  readonly oneBased?: boolean;
}

/**
 * Actions, moves and edges are numbered through the whole game: state i has the actions from
 * actionStart[i] up to actionStart[i + 1], and so on down. Numbers are ids in `numbers`.
 */
export interface FlatParts {
  readonly criterion: Criterion;
  readonly numbers: NumberPool;
  readonly names: Names;
  /** By state. Max's states have one action, and each action of min's states has one reply. */
  readonly owner: Uint8Array;
  readonly actionStart: Int32Array;
  /** By action. */
  readonly moveStart: Int32Array;
  /** By move. A move without edges ends the play. */
  readonly edgeStart: Int32Array;
  readonly reward: Int32Array;
  readonly discount: Int32Array;
  /** By edge. A move's targets are distinct, and its probabilities positive with sum 1. */
  readonly target: Int32Array;
  readonly probability: Int32Array;
}

export type MoveTest = (move: number) => boolean;

/** For each item, the group that it lies in. */
function groupsOf(start: Int32Array): Int32Array {
  const group = new Int32Array(start[start.length - 1]);
  for (let g = 0, k = 0; k < group.length; g++) while (k < start[g + 1]) group[k++] = g;
  return group;
}

/** The one copy of a game that the library holds. Nothing changes its arrays, so games share them. */
export class FlatGame implements FlatParts {
  readonly criterion: Criterion;
  readonly numbers: NumberPool;
  readonly names: Names;
  readonly owner: Uint8Array;
  readonly actionStart: Int32Array;
  readonly moveStart: Int32Array;
  readonly edgeStart: Int32Array;
  readonly reward: Int32Array;
  readonly discount: Int32Array;
  readonly target: Int32Array;
  readonly probability: Int32Array;
  readonly size: number;
  readonly actionCount: number;
  readonly moveCount: number;
  private actionStates?: Int32Array;
  private moveActions?: Int32Array;

  constructor(parts: FlatParts) {
    this.criterion = parts.criterion;
    this.numbers = parts.numbers;
    this.names = parts.names;
    this.owner = parts.owner;
    this.actionStart = parts.actionStart;
    this.moveStart = parts.moveStart;
    this.edgeStart = parts.edgeStart;
    this.reward = parts.reward;
    this.discount = parts.discount;
    this.target = parts.target;
    this.probability = parts.probability;
    this.size = parts.actionStart.length - 1;
    this.actionCount = parts.moveStart.length - 1;
    this.moveCount = parts.edgeStart.length - 1;
  }

  with(changes: Partial<FlatParts>): FlatGame {
    const game = new FlatGame({ ...this, ...changes });
    if (!changes.actionStart) game.actionStates = this.actionStates;
    if (!changes.moveStart) game.moveActions = this.moveActions;
    return game;
  }

  get stateOfAction(): Int32Array {
    return (this.actionStates ??= groupsOf(this.actionStart));
  }

  get actionOfMove(): Int32Array {
    return (this.moveActions ??= groupsOf(this.moveStart));
  }

  stateOfMove(move: number): number {
    return this.stateOfAction[this.actionOfMove[move]];
  }

  firstMove(state: number): number {
    return this.moveStart[this.actionStart[state]];
  }

  /** The number of a move, from its positions. */
  moveAt(state: number, action: number, reply: number): number {
    return this.moveStart[this.actionStart[state] + action] + reply;
  }

  actionsIn(state: number): number {
    return this.actionStart[state + 1] - this.actionStart[state];
  }

  repliesTo(state: number, action: number): number {
    return this.moveAt(state, action + 1, 0) - this.moveAt(state, action, 0);
  }

  movesIn(state: number): number {
    return this.firstMove(state + 1) - this.firstMove(state);
  }

  ends(move: number): boolean {
    return this.edgeStart[move] === this.edgeStart[move + 1];
  }

  /** Whether the move can lead to a state that passes the test. */
  canReach(move: number, test: (state: number) => boolean): boolean {
    for (let e = this.edgeStart[move]; e < this.edgeStart[move + 1]; e++)
      if (test(this.target[e])) return true;
    return false;
  }

  /** The first move from `from` up to `to` that passes the test, or −1. */
  findMove(from: number, to: number, test: (move: number) => boolean): number {
    for (let move = from; move < to; move++) if (test(move)) return move;
    return -1;
  }

  someMove(test: (move: number) => boolean): boolean {
    return this.findMove(0, this.moveCount, test) >= 0;
  }

  /** Whether a move that counts has a reward of this sign. A short pool may show at once that none can. */
  hasReward(sign: number, counts: MoveTest = () => true): boolean {
    const { numbers, reward } = this;
    let id = 0;
    while (id < numbers.size && !numbers.isDeferred(id) && numbers.sign(id) !== sign) id++;
    return (
      id < numbers.size &&
      this.someMove((move) => numbers.sign(reward[move]) === sign && counts(move))
    );
  }

  /** Whether some move that goes on has a discount other than 1. */
  hasDiscount(): boolean {
    return this.someMove((move) => this.discount[move] !== ONE_ID && !this.ends(move));
  }

  player(state: number): Player | undefined {
    return OWNERS[this.owner[state]];
  }

  /** Whether the player has a choice in this state, or else in any. */
  hasChoice(player: Player, state?: number): boolean {
    if (state === undefined)
      return player === 'min' ? this.actionCount > this.size : this.moveCount > this.actionCount;
    return this.actionsIn(state) !== (player === 'min' ? 1 : this.movesIn(state));
  }

  /** The one player who chooses in a state, or undefined if both do. */
  chooser(state: number): Player | undefined {
    if (this.owner[state]) return this.player(state);
    if (!this.hasChoice('min', state)) return 'max';
    return this.hasChoice('max', state) ? undefined : 'min';
  }

  stateName(state: number): string {
    return this.names.state?.(state) ?? `${state}`;
  }

  actionName(state: number, action: number): string {
    const player = this.player(state);
    if (player) return player === 'min' ? this.moveName(state, action, 0) : '0';
    return this.names.action?.(state, action) ?? `${action}`;
  }

  moveName(state: number, action: number, reply: number): string {
    return (
      this.names.move?.(state, action, reply) ?? `${this.owner[state] ? action + reply : reply}`
    );
  }

  /** What is played in a state, by name. */
  playName(state: number, action: number, reply: number): string {
    const player = this.chooser(state);
    if (player === 'min') return this.actionName(state, action);
    const name = this.moveName(state, action, reply);
    return player ? name : `${this.actionName(state, action)} / ${name}`;
  }

  /** The source's numbers for the player's choices in a state, where they are not the positions. */
  numbering(state: number, player: Player): readonly number[] | undefined {
    const own = this.player(state) === player ? this.names.numbering?.(state) : undefined;
    if (own || !this.names.oneBased) return own;
    const actions = range(this.actionsIn(state));
    const replies = actions.reduce((most, a) => Math.max(most, this.repliesTo(state, a)), 0);
    return (player === 'min' ? actions : range(replies)).map((k) => k + 1);
  }
}
