import { type Game, mapMoves, withWeights } from '../game/game.js';
import { requireGame, requireVector } from '../game/validate.js';
import type { Numeric, Rational } from '../numbers/rational.js';
import { inputError } from '../support/errors.js';

/** A map from vectors to vectors, such as a Shapley operator. */
export type Operator = (v: readonly Rational[]) => readonly Rational[];

export function requireScaling(length: number, given: readonly Numeric[]): Rational[] {
  const phi = requireVector(length, given);
  if (phi.every((entry) => entry.sign() > 0)) return phi;
  throw inputError('bad-vector', 'every entry of φ must be positive');
}

/** v ↦ φ⁻¹v. */
export function sPhi(v: readonly Numeric[], phi: readonly Numeric[]): Rational[] {
  const weights = requireScaling(v.length, phi);
  return requireVector(v.length, v).map((entry, i) => entry.div(weights[i]));
}

/** w ↦ φw. */
export function sPhiInverse(w: readonly Numeric[], phi: readonly Numeric[]): Rational[] {
  const weights = requireScaling(w.length, phi);
  return requireVector(w.length, w).map((entry, i) => entry.mul(weights[i]));
}

/** S_φ(f): w ↦ φ⁻¹ f(φw). */
export function sPhiOperator(f: Operator, phi: readonly Numeric[]): Operator {
  return (w) => sPhi(f(sPhiInverse(w, phi)), phi);
}

/** The discounted game whose operator is S_φ(f): weights M_ij φ_j / φ_i and rewards r / φ_i. */
export function sPhiGame(game: Game, phi: readonly Numeric[]): Game {
  const weights = requireScaling(requireGame(game).states.length, phi);
  const scaled = mapMoves(game, (move, i) =>
    withWeights(
      { ...move, reward: move.reward.div(weights[i]) },
      move.to.map(({ state, probability }) => [
        state,
        move.discount.mul(probability).mul(weights[state]).div(weights[i]),
      ]),
    ),
  );
  return { ...scaled, criterion: 'discounted' };
}
