import type { FlatGame } from '../game/flat.js';
import type { Player } from '../game/game.js';
import { endComponents } from '../graph/end-components.js';
import { Play } from '../graph/play.js';
import { ZERO_ID } from '../numbers/pool.js';
import type { ProperStart } from './proper.js';
import { Quotient } from './quotient.js';

/**
 * A total-reward MDP with rewards of both signs, in which no cycle pays its player. Each free end
 * component becomes one state that may rest for 0, so that every cycle that is left costs.
 */
export class RestingGame {
  readonly start: ProperStart;

  /** Undefined for a game of two players, for rewards of one sign, and where a cycle may pay. */
  static of(game: FlatGame): RestingGame | undefined {
    const signOf = (move: number): number => game.numbers.sign(game.reward[move]);
    if (game.hasChoice('min') && game.hasChoice('max')) return undefined;
    if (!game.hasReward(-1) || !game.hasReward(1)) return undefined;
    const [idle, pays] = game.hasChoice('min') ? (['max', -1] as const) : (['min', 1] as const);
    const { isInside } = endComponents(game, () => true);
    if (game.someMove((move) => isInside[move] === 1 && signOf(move) === pays)) return undefined;
    const free = endComponents(
      game,
      (move) => isInside[move] === 1 && game.reward[move] === ZERO_ID,
    );
    const whole = new Play(game);
    free.isInside.forEach((isFree, move) => isFree && whole.choose(move));
    const rewards = { move: (move: number) => game.reward[move], staying: () => ZERO_ID };
    return new RestingGame(whole, new Quotient(whole, idle, free, rewards), idle);
  }

  private constructor(
    private readonly whole: Play,
    private readonly quotient: Quotient,
    idle: Player,
  ) {
    // The idle player leads, and has no policy that could go wrong.
    this.start = { play: quotient.play, leader: idle, progresses: () => true };
  }

  /** A play of the whole game, as one that could take the place of the start. */
  following(play: Play): Play {
    return this.quotient.following(play);
  }

  valuesOf<T>(rest: readonly T[]): T[] {
    return this.quotient.levelled(rest);
  }

  /** The whole game's play, which follows that of `start`. */
  restore(): Play {
    this.quotient.lift();
    return this.whole;
  }
}
