import { askedLambda, type ScalingOptions } from '../analysis/analyze.js';
import {
  type Contraction,
  discountedContraction,
  meanPayoffContraction,
} from '../analysis/contraction.js';
import { engineSettings } from '../engine/settings.js';
import type { Game } from '../game/game.js';
import { askedRenewalState, requireGame } from '../game/validate.js';
import type { Evaluation } from '../iteration/evaluate.js';
import type { Rational } from '../numbers/rational.js';
import { watched } from '../support/progress.js';
import { lPhi, lPhiGame } from './l-phi.js';
import { sPhi, sPhiGame } from './s-phi.js';

/** A game whose discounts are at most `lambda`, with the same runs of policy iteration. */
export interface Scaled extends Contraction {
  readonly game: Game;
}

export function contractionOf(game: Game, options: ScalingOptions): Contraction {
  const c = askedRenewalState(requireGame(game), options.renewalState);
  const lambda = askedLambda(game, options.lambda);
  const settings = engineSettings(options.budget);
  return game.criterion === 'mean-payoff'
    ? meanPayoffContraction(game, settings, c)
    : discountedContraction(game, settings, lambda);
}

/** The equivalent contracting game: by L_φ for mean payoff, and by S_φ otherwise. */
export function scale(game: Game, options: ScalingOptions = {}): Scaled {
  return watched(options, () => {
    const contraction = contractionOf(game, options);
    const { phi, renewalState: c } = contraction;
    return { ...contraction, game: c === undefined ? sPhiGame(game, phi) : lPhiGame(game, phi, c) };
  });
}

/** A step's vector in the scaled game, where the sup-norm contracts. */
export function scaledVector(
  { value, bias }: Evaluation<Rational>,
  phi: readonly Rational[],
): Rational[] {
  return bias ? lPhi(value[0], bias, phi) : sPhi(value, phi);
}
