import { type Game, mapMoves, withWeights } from '../game/game.js';
import { requireCriterion, requireState, requireVector, trusted } from '../game/validate.js';
import { type Numeric, ONE, Rational, ZERO } from '../numbers/rational.js';
import { sum } from '../numbers/vectors.js';
import { assumptionError, requireInteger } from '../support/errors.js';
import { quote } from '../support/text.js';
import { type Operator, requireScaling, sPhi, sPhiGame, sPhiInverse } from './s-phi.js';

/** A square matrix, by rows. */
export type Matrix = readonly (readonly Numeric[])[];

/** L_φ: (η, v) ↦ η + φ⁻¹v. */
export function lPhi(eta: Numeric, bias: readonly Numeric[], phi: readonly Numeric[]): Rational[] {
  return sPhi(bias, phi).map((entry) => entry.add(Rational.from(eta)));
}

/** The inverse of L_φ on vectors with v_c = 0: η = w_c and v = φ(w − w_c). */
export function lPhiInverse(
  w: readonly Numeric[],
  phi: readonly Numeric[],
  c: number,
): { eta: Rational; bias: Rational[] } {
  const vector = requireVector(w.length, w);
  const eta = vector[requireInteger('c', c, 0, w.length - 1)];
  const shifted = vector.map((entry) => entry.sub(eta));
  return { eta, bias: sPhiInverse(shifted, phi) };
}

/** L_φ(f): w ↦ φ⁻¹(η(φ − 1) + f(v)), where (η, v) is w's preimage. A map for every φ > 0. */
export function lPhiOperator(f: Operator, phi: readonly Numeric[], c: number): Operator {
  const weights = requireScaling(phi.length, phi);
  return (w) => {
    const { eta, bias } = lPhiInverse(w, weights, c);
    const image = f(bias).map((entry, i) => entry.add(eta.mul(weights[i].sub(ONE))));
    return sPhi(image, weights);
  };
}

/** M_(c): M with column c zeroed. */
export function tabooMatrix(matrix: Matrix, c: number): Rational[][] {
  requireInteger('c', c, 0, matrix.length - 1);
  return matrix.map((row) => requireVector(matrix.length, row).with(c, ZERO));
}

/** Row i's entry in column c of M_(c,φ), given (M_(c) φ)_i. */
function renewalWeight(phi: readonly Rational[], i: number, c: number, onward: Rational): Rational {
  return phi[i].sub(ONE).sub(onward).div(phi[c]);
}

/** M_(c,φ): M with column c replaced by (φ − 1 − M_(c) φ) / φ_c. */
export function renewalMatrix(matrix: Matrix, phi: readonly Numeric[], c: number): Rational[][] {
  const weights = requireScaling(matrix.length, phi);
  return tabooMatrix(matrix, c).map((row, i) => {
    const onward = sum(row.map((entry, j) => entry.mul(weights[j])));
    return row.with(c, renewalWeight(weights, i, c, onward));
  });
}

/** The discounted game whose operator is L_φ(f). It exists when φ ≥ 1 + M_(c) φ for every move. */
export function lPhiGame(game: Game, phi: readonly Numeric[], renewalState: number | string): Game {
  const c = requireState(requireCriterion(game, 'mean-payoff'), renewalState);
  const weights = requireScaling(game.states.length, phi);
  const renewed = mapMoves(game, (move, i) => {
    const others = move.to.filter(({ state }) => state !== c);
    const onward = sum(others.map(({ state, probability }) => probability.mul(weights[state])));
    const weight = renewalWeight(weights, i, c, onward);
    if (weight.sign() < 0) {
      const place = `move ${quote(move.name)} of state ${quote(game.states[i].name)}`;
      throw assumptionError('scaling-too-small', `L_φ(f) is no game: φ < 1 + M_(c) φ at ${place}`);
    }
    const row = others.map(({ state, probability }) => [state, probability] as const);
    return withWeights(move, [...row, [c, weight]]);
  });
  return sPhiGame(trusted({ ...renewed, criterion: 'discounted' }), weights);
}
