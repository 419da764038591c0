import { type Game, mass, type Move, movesOf, ownedState, withWeights } from '../game/game.js';
import { Play, statesWhere } from '../graph/play.js';
import { Skeleton } from '../graph/skeleton.js';
import { exactValueOf } from '../numbers/doubles.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { ONE, type Rational, ZERO } from '../numbers/rational.js';
import type { Witness } from '../support/errors.js';
import { checkpointAt } from '../support/progress.js';
import { solveFading } from './fading.js';
import { guessFading } from './guess.js';
import type { EngineSettings } from './settings.js';

/** φ > 0 with φ ≥ 1 + M φ for every move, or policies with a spectral radius of at least 1. */
export type Growth = { readonly phi: readonly Fraction[] } | { readonly witness: Witness };

/** Up to this size the exact φ is cheap, and makes a more readable certificate. */
const SMALL = 16;

/** φ = 1 + max M φ, in which one player picks for both. Moves keep their numbers. */
export class GrowthProblem {
  private readonly play: Play;

  private constructor(
    private readonly game: Game,
    reweigh: (move: Move) => Move,
    private readonly settings: EngineSettings,
  ) {
    const states = game.states.map((state, i) => {
      checkpointAt(i, 'bounding the length of plays');
      const moves = movesOf(state).map((move) => ({ ...reweigh(move), reward: ONE }));
      return ownedState(state.name, 'max', moves);
    });
    this.play = new Play(Skeleton.of({ criterion: 'discounted', states }));
  }

  /** For the weights M/λ. */
  static below(game: Game, lambda: Rational, settings: EngineSettings): GrowthProblem {
    const reweigh = (move: Move): Move =>
      lambda === ONE ? move : { ...move, discount: move.discount.div(lambda) };
    return new GrowthProblem(game, reweigh, settings);
  }

  /** For M_(c), whose φ is the worst return times to c. */
  static until(game: Game, c: number, settings: EngineSettings): GrowthProblem {
    return new GrowthProblem(game, (move) => withoutColumn(move, c), settings);
  }

  /** The least φ. */
  solve(): Growth {
    if (this.settings.guess) this.guess();
    return this.solveFromPlay();
  }

  /** Any φ: a rounded one where floats find it. */
  decide(): Growth {
    if (!this.settings.guess || this.game.states.length <= SMALL) return this.solve();
    return this.decideByFloats() ?? this.solveFromPlay();
  }

  /** An exactly checked answer that costs no exact solve, if there is one. */
  decideByFloats(): Growth | undefined {
    const { skeleton } = this.play;
    const x = this.guess();
    if (!x.every((entry) => Number.isFinite(2 * entry))) return undefined;
    const negative = statesWhere(skeleton.size, (i) => x[i] < 0);
    // x = 1 + M x gives M z ≥ z for its negative part z, which shows a spectral radius ≥ 1.
    const y = Array.from(x, (t) => exactValueOf(negative.length > 0 ? Math.max(-t, 0) : 2 * t));
    const drift = (move: number): Sum => {
      checkpointAt(move, 'bounding the length of plays');
      const { to, discount } = skeleton.moves[move];
      const sum = to.reduce(
        (all, { state, probability }) => all.add(y[state], probability),
        new Sum(),
      );
      return sum.multiply(discount).subtract(y[skeleton.stateOfMove(move)]);
    };
    if (negative.length > 0) {
      const grows = negative.every((i) => drift(this.play.move(i)).sign() >= 0);
      return grows ? this.refutation(negative) : undefined;
    }
    return skeleton.moves.every((_, m) => drift(m).add(ONE).sign() <= 0) ? { phi: y } : undefined;
  }

  private guess(): Float64Array {
    return guessFading(this.play, { warmUp: true, stopAtNegative: true });
  }

  private solveFromPlay(): Growth {
    const { play } = this;
    // A closed block that loses no mass needs no solving, and its system may be singular.
    const keepsMass = (i: number): boolean => ONE.le(mass(play.skeleton.moves[play.move(i)]));
    const blocks = play.blocks(statesWhere(play.skeleton.size));
    const closed = blocks.find((block) => block.every(keepsMass) && play.isClosed(block));
    const result = closed ? { diverges: closed } : solveFading(play, this.settings, true);
    return 'value' in result ? { phi: result.value } : this.refutation(result.diverges);
  }

  private refutation(states: Int32Array): Growth {
    const original = new Play(Skeleton.of(this.game));
    for (const i of states) original.choose(this.play.move(i));
    return { witness: original.witness(states) };
  }
}

/** A row of M_(c). */
export function withoutColumn(move: Move, c: number): Move {
  if (!move.to.some(({ state }) => state === c)) return move;
  const weightOf = (state: number, probability: Rational): Rational =>
    state === c ? ZERO : move.discount.mul(probability);
  return withWeights(
    move,
    move.to.map(({ state, probability }) => [state, weightOf(state, probability)]),
  );
}
