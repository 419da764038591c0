// What the graph alone says of an undiscounted sum of rewards. spec/beyond.md explains it.
import type { FlatGame, MoveTest } from '../game/flat.js';
import { opponentOf, type Player } from '../game/game.js';
import { attract, type Attractor, forcedBy } from '../graph/attractor.js';
import { components } from '../graph/moves.js';
import { type Play, statesWhere } from '../graph/play.js';
import { almostSure, type EndlessGain, endlessGain } from '../graph/regions.js';
import type { Infinite } from '../numbers/extended.js';
import { ZERO_ID } from '../numbers/pool.js';
import type { Rational } from '../numbers/rational.js';
import { filled, plainList } from '../support/lists.js';
import type { ProperStart } from './proper.js';
import { Remainder } from './remainder.js';
import type { Outcome } from './settings.js';

/** The player whom all these moves favour, or undefined if their rewards have both signs. */
function favouredBy(game: FlatGame, counts: MoveTest): Player | undefined {
  if (!game.hasReward(-1, counts)) return 'max';
  return game.hasReward(1, counts) ? undefined : 'min';
}

/** The moves that stay within their component. Only those can be played for ever. */
function recurrentMoves(game: FlatGame): MoveTest {
  const component = components(game).leaders();
  return (move) => {
    const own = component[game.stateOfMove(move)];
    return !game.ends(move) && !game.canReach(move, (j) => component[j] !== own);
  };
}

/** The id of the reward that is largest in size, if rewards come only at the end of the play. */
function topPrize(game: FlatGame): number | undefined {
  const { numbers, reward } = game;
  let top = ZERO_ID;
  for (let move = 0; move < game.moveCount; move++) {
    if (reward[move] === ZERO_ID) continue;
    if (!game.ends(move)) return undefined;
    if (reward[move] === top) continue;
    if (numbers.exact(top).abs().lt(numbers.exact(reward[move]).abs())) top = reward[move];
  }
  return top;
}

/** Sets the choices by which a player keeps the play out of the other's attractor. */
function stayOutside(play: Play, player: Player, { rank, hit }: Attractor): void {
  const { game } = play;
  for (const i of statesWhere(game.size, (state) => rank[state] < 0)) {
    for (let a = game.actionStart[i]; a < game.actionStart[i + 1]; a++) {
      const reply = game.findMove(
        game.moveStart[a],
        game.moveStart[a + 1],
        (move) => hit[move] === (player === 'min' ? 1 : 0),
      );
      if (player === 'min' && reply < 0) play.action[i] = a;
      if (player === 'max') play.reply[a] = reply;
    }
  }
}

/** The states that are worth 0, the top prize or an infinity, and the game that is left. */
export class Settlement {
  /** The id of the most that the collector can get, where the graph shows that. */
  readonly top?: number;
  readonly endless?: EndlessGain;
  private readonly paying: Attractor;
  private readonly winning?: Attractor;
  private readonly isRuledOut: MoveTest;
  private rest?: Remainder;

  /** Undefined if cycles may favour either player. With `fades`, every play is known to end. */
  static of(game: FlatGame, fades: boolean): Settlement | undefined {
    const always = favouredBy(game, () => true);
    const collector = always ?? (fades ? undefined : favouredBy(game, recurrentMoves(game)));
    return collector && new Settlement(game, collector, always !== undefined, fades);
  }

  /** Where rewards have both signs, a state that is taken for 0 may not be. The kernel decides. */
  private constructor(
    private readonly game: FlatGame,
    /** The player whom every cycle favours, unless it pays nothing. */
    readonly collector: Player,
    readonly isOneSigned: boolean,
    fades: boolean,
  ) {
    const { numbers, reward } = game;
    const goalMove = (move: number): boolean =>
      reward[move] !== ZERO_ID || (!isOneSigned && game.ends(move));
    this.paying = attract(game, { ...forcedBy(collector), goalMove });
    const { play } = this.paying;
    stayOutside(play, opponentOf(collector), this.paying);
    this.top = isOneSigned ? topPrize(game) : undefined;
    if (this.top) {
      const isGoal = (move: number): boolean => reward[move] === this.top;
      // Where every state has a chance of the only prize, nothing can be lost on the way.
      const isSure =
        this.paying.isComplete && !game.someMove((move) => goalMove(move) && !isGoal(move));
      this.winning = isSure ? this.paying : almostSure(game, collector, { isGoal });
    } else if (!fades) {
      const sign = collector === 'max' ? 1 : -1;
      this.endless = endlessGain(game, collector, (move) => sign * numbers.sign(reward[move]));
    }
    const won = this.winning ?? this.endless;
    for (let i = 0; won && i < game.size; i++)
      if (won.rank[i] >= 0) play.adopt(won.play, collector, i);
    this.isRuledOut = this.ruleOutInfinite(play);
  }

  get remainder(): Remainder {
    const keeps = (move: number, i: number): boolean =>
      this.settledAt(i) === undefined && !this.isInfinite(i) && !this.isRuledOut(move);
    return (this.rest ??= new Remainder(
      this.paying.play,
      keeps,
      (i) => this.settledAt(i) ?? ZERO_ID,
    ));
  }

  /** Where every state is worth 0 or the top prize, the way to that prize is the whole proof. */
  outcome(): Outcome | undefined {
    const { game, winning, collector } = this;
    if (!winning) return undefined;
    const value = new Array<Rational>(game.size);
    for (let i = 0; i < game.size; i++) {
      const id = this.settledAt(i);
      if (id === undefined) return undefined;
      value[i] = game.numbers.exact(id);
    }
    const zeros = filled(game.size, 0);
    const ranks = {
      min: zeros,
      max: zeros,
      [collector]: plainList(winning.rank.map((rank) => rank + 1)),
    };
    const certificate = { kind: 'settling', ...ranks, distance: zeros } as const;
    return { value, policy: this.paying.play.toPolicy(), certificate };
  }

  /** The collector always has a chance to be paid, so no cycle of the remainder is free. */
  start(): ProperStart {
    const { game } = this.remainder;
    const progresses = (move: number): boolean => game.ends(move) || game.reward[move] !== ZERO_ID;
    return { play: this.remainder.start(), leader: this.collector, progresses };
  }

  /** The id of a state's value, if that is finite and settled. */
  settledAt(state: number): number | undefined {
    if (this.paying.rank[state] < 0) return ZERO_ID;
    return this.winning && this.winning.rank[state] >= 0 ? this.top : undefined;
  }

  /** The ids of the worst that can happen to each player, where there is a top prize. */
  worstCases(): Record<Player, number> | undefined {
    if (!this.top) return undefined;
    return this.collector === 'max'
      ? { min: this.top, max: ZERO_ID }
      : { min: ZERO_ID, max: this.top };
  }

  isInfinite(state: number): boolean {
    return this.endless !== undefined && this.endless.rank[state] >= 0;
  }

  /** The whole game's values, from those of the remainder. */
  valuesOf<T>(rest: readonly T[]): (T | Infinite)[] {
    const infinity = this.collector === 'max' ? 'Infinity' : '-Infinity';
    return rest.map((x, i) => (this.isInfinite(i) ? infinity : x));
  }

  /** The other player takes no risk of an infinite state. Max answers a risky action by that risk. */
  private ruleOutInfinite(play: Play): MoveTest {
    const { game } = this;
    if (!this.endless?.rank.some((rank) => rank >= 0)) return () => false;
    const isRisky = (move: number): boolean => game.canReach(move, (j) => this.isInfinite(j));
    if (this.collector === 'min') return isRisky;
    const risky = new Uint8Array(game.actionCount);
    for (let move = 0; move < game.moveCount; move++) {
      if (this.isInfinite(game.stateOfMove(move)) || !isRisky(move)) continue;
      risky[game.actionOfMove[move]] = 1;
      play.reply[game.actionOfMove[move]] = move;
    }
    return (move) => risky[game.actionOfMove[move]] === 1;
  }
}

/** For a game whose plays all end. The graph says nothing of use if there is a discount. */
export function settleFading(game: FlatGame): Settlement | undefined {
  return game.hasDiscount() ? undefined : Settlement.of(game, true);
}
