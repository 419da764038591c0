import { analyze } from '../../src/analysis/analyze.js';
import { largestMass, spectralRadius, spectralRadiusBelow } from '../../src/analysis/spectral.js';
import { type Game, mapMoves, movesOf } from '../../src/game/game.js';
import { ONE, Rational, ZERO } from '../../src/numbers/rational.js';
import { distance, largest, smallest, type Vector } from '../../src/numbers/vectors.js';
import { sPhi, sPhiGame, sPhiInverse, sPhiOperator } from '../../src/scaling/s-phi.js';
import { scale } from '../../src/scaling/scale.js';
import { matrixOf, movesUnder, product, shapley, yieldOf } from '../definitions.js';
import { requireSameRuns } from '../invariance.js';
import { atMost, equal, scaled, subEigenvector } from '../matrices.js';
import { Family } from '../runs.js';
import { FADING, LIVELY_RUNS, type Statement } from '../statement.js';
import type { Trial } from '../trial.js';
import { checkedPeriod } from './discounted.js';

const EXPANDING = { 'a discount above 1': 0.25 };
const ABOUT_RUNS = { hypothesis: FADING, evidence: { ...LIVELY_RUNS, ...EXPANDING } };
const ANY_DISCOUNTS = {
  ...FADING,
  text: 'the game is discounted',
  holds: ({ criterion }: Game) => criterion === 'discounted',
};

/** A drawn λ with ω̄ < λ < 1, and Theorem 7's φ for it. */
function drawScaling(trial: Trial): { lambda: Rational; phi: Vector } {
  const lambda = trial.between(analyze(trial.game, { width: '1/100' }).spectralRadius.upper, ONE);
  const decision = spectralRadiusBelow(trial.game, lambda);
  if (!decision.below) throw new Error('it is false that a φ exists for λ > ω̄');
  return { lambda, phi: decision.phi };
}

// #region prop-6
export const proposition6: Statement = {
  id: 'prop-6',
  title: 'S_φ keeps the admissible runs',
  ...ABOUT_RUNS,
  conclusion(trial) {
    const { game } = trial;
    const [phi, w] = [trial.scaling(), trial.vector()];
    requireSameRuns(trial, {
      operator: (g) => sPhiOperator(g, phi),
      forward: ({ v }) => sPhi(v, phi),
      backward: (image) => ({ eta: ZERO, v: sPhiInverse(image, phi) }),
    });
    const formula = shapley(
      game,
      w.map((entry, i) => entry.mul(phi[i])),
    ).map((entry, i) => entry.div(phi[i]));
    trial.require(
      equal(shapley(sPhiGame(game, phi), w), formula),
      'the scaled game has the operator φ⁻¹f(φw)',
    );
  },
};
// #endregion prop-6

// #region thm-7
export const theorem7: Statement = {
  id: 'thm-7',
  title: 'If ω̄ < λ < 1, some S_φ(f) contracts by λ',
  hypothesis: FADING,
  evidence: EXPANDING,
  conclusion(trial) {
    const { game } = trial;
    const { lambda, phi } = drawScaling(trial);
    const [v, w] = [trial.vector(), trial.vector()];
    const outer = Family.outer(game);
    trial.require(smallest(phi).sign() > 0, 'φ > 0');
    for (const g of [outer.f, outer.under(trial.policy().min)].map((h) => sPhiOperator(h, phi))) {
      trial.contraction(distance(g(v), g(w)), distance(v, w), lambda);
    }
    trial.bound('row sum', largestMass(sPhiGame(game, phi)), lambda);
    const own = scale(game);
    trial.require(
      largestMass(own.game).le(own.lambda) && own.lambda.lt(ONE),
      '`scale` gives a contracting game',
    );
    trial.require(
      equal(shapley(own.game, w), sPhiOperator(outer.f, own.phi)(w)),
      '`scale` gives the game of S_φ(f)',
    );
  },
};
// #endregion thm-7

// #region cor-8
export const corollary8: Statement = {
  id: 'cor-8',
  title: 'If ω̄ < 1, Proposition 1 holds in the φ-weighted norm',
  ...ABOUT_RUNS,
  conclusion(trial) {
    const { lambda, phi } = drawScaling(trial);
    const [x, y] = [trial.vector(), trial.vector()];
    for (const { family, steps, pairs, last, truth, revisits } of trial.runs()) {
      const { f } = family;
      trial.require(atMost(f(x), f(trial.above(x))), 'f preserves order');
      trial.contraction(distance(f(x), f(y), phi), distance(x, y, phi), lambda);
      for (const [{ v }, next] of pairs) {
        trial.require(
          family.asGood(truth.v, next.v) && family.asGood(next.v, f(v)) && family.asGood(f(v), v),
          'v ≤ v^{s+1} ≤ f(v^s) ≤ v^s',
        );
        trial.contraction(distance(next.v, truth.v, phi), distance(v, truth.v, phi), lambda);
      }
      trial.require(
        family.admits(steps) && !revisits && equal(last.v, truth.v),
        'the run is well defined, revisits nothing and ends at v',
      );
    }
  },
};
// #endregion cor-8

// #region cor-9
/** p at λ = ω̄. It is the same at both ends of the bounds that `analyze` reports. */
function periodAtRadius(trial: Trial): bigint {
  const { lower, upper } = analyze(trial.game).spectralRadius;
  const p = checkedPeriod(trial, lower);
  trial.require(p === checkedPeriod(trial, upper), 'the bounds on ω̄ settle p');
  return p;
}

export const corollary9: Statement = {
  id: 'cor-9',
  title: 'Theorem 5 holds for Algorithm 1 with λ = ω̄',
  ...ABOUT_RUNS,
  conclusion(trial) {
    const p = periodAtRadius(trial);
    for (const { family, changes } of trial.runs())
      trial.bound('iterations', changes, family.spare * p);
  },
};
// #endregion cor-9

// #region cor-10
export const corollary10: Statement = {
  id: 'cor-10',
  title: 'Theorem 5 holds for Algorithm 2 with λ = ω̄',
  ...ABOUT_RUNS,
  conclusion(trial) {
    const { game } = trial;
    const bound = Rational.of(Family.outer(game).spare * periodAtRadius(trial));
    const [{ family, changes }] = trial.runs();
    if (family.player === 'min') trial.bound('iterations', changes, bound);
    for (const same of [game, sPhiGame(game, trial.scaling())]) {
      trial.require(
        analyze(same).iterationBound?.equals(bound) === true,
        '`analyze` reports this bound, for every scaling of the game',
      );
    }
  },
};
// #endregion cor-10

// #region cor-11
/** The count of linear solves stays below one bound, whatever the rewards. */
export function requireRewardFreeBound(trial: Trial): void {
  const { game, random } = trial;
  const renewalState = game.criterion === 'mean-payoff' ? trial.c : undefined;
  const boundOf = (instance: Game): Rational => {
    const { iterationBound = ZERO, innerIterationBound = ZERO } = analyze(instance, {
      renewalState,
      width: 1,
    });
    return iterationBound.add(ONE).mul(innerIterationBound.add(ONE));
  };
  const wild = mapMoves(game, (move) => ({
    ...move,
    reward: trial.number().mul(Rational.of(10).pow(random.integer(-30, 30))),
  }));
  const bound = boundOf(game);
  trial.require(bound.equals(boundOf(wild)), 'the bound does not depend on the rewards');
  for (const instance of [game, wild]) {
    const inner = trial.runs(instance).filter(({ family }) => family.player === 'max');
    trial.bound(
      'linear solves',
      inner.reduce((count, { steps }) => count + steps.length, 0),
      bound,
    );
  }
}

export const corollary11: Statement = {
  id: 'cor-11',
  title: 'For a fixed bound on ω̄, Algorithm 2 is strongly polynomial',
  ...ABOUT_RUNS,
  conclusion: requireRewardFreeBound,
};
// #endregion cor-11

/** The game with all its discounts multiplied by a drawn factor, so that ω̄ may pass 1. */
function stretched(trial: Trial): { game: Game; lower: Rational; upper: Rational } {
  const factor = trial.random.pick([ONE, Rational.of(3, 2), Rational.of(4)]);
  const game = mapMoves(trial.game, (move) => ({ ...move, discount: move.discount.mul(factor) }));
  const { lower, upper } = spectralRadius(game, '1/1000');
  trial.require(
    lower.le(upper) && upper.sub(lower).le(Rational.of(1, 1000)),
    'the bounds have the width asked for',
  );
  trial.note('a radius found by bisection', lower.lt(upper));
  return { game, lower, upper };
}

// #region thm-18
export const theorem18: Statement = {
  id: 'thm-18',
  title: 'The cone eigenvalue, Collatz–Wielandt and Bonsall radii agree',
  hypothesis: ANY_DISCOUNTS,
  evidence: { 'a radius found by bisection': 0.25 },
  conclusion(trial) {
    const { game, lower, upper } = stretched(trial);
    const h = (v: Vector): Rational[] =>
      game.states.map((state) =>
        largest(movesOf(state).map((move) => yieldOf({ ...move, reward: ZERO }, v))),
      );
    const lambda = upper.add(Rational.of(1, 1000));
    const above = spectralRadiusBelow(game, lambda);
    if (!above.below)
      throw new Error('it is false that the Collatz–Wielandt number is at most the upper bound');
    trial.require(
      smallest(above.phi).sign() > 0 && atMost(h(above.phi), scaled(above.phi, lambda)),
      'h(φ) ≤ λφ for some φ > 0',
    );
    if (lower.sign() > 0) {
      const below = spectralRadiusBelow(game, lower);
      const z = below.below
        ? undefined
        : subEigenvector(matrixOf(movesUnder(game, below.witness.policy)), lower);
      trial.require(
        z !== undefined && atMost(scaled(z, lower), h(z)),
        'h(z) ≥ lower·z for some z ≥ 0, z ≠ 0',
      );
    }
    const spread = largest(above.phi).div(smallest(above.phi));
    for (let k = 1, power = h(game.states.map(() => ONE)); k <= 8; k++, power = h(power)) {
      const norm = largest(power);
      trial.require(
        lower.pow(k).le(norm) && norm.le(spread.mul(lambda.pow(k))),
        'lower^k ≤ ‖h^k‖ ≤ C·λ^k',
      );
    }
  },
};
// #endregion thm-18

// #region prop-19
export const proposition19: Statement = {
  id: 'prop-19',
  title: 'The radius of h = max M is the largest radius of a matrix M',
  hypothesis: ANY_DISCOUNTS,
  enumerates: true,
  evidence: { 'a radius found by bisection': 0.25 },
  conclusion(trial) {
    const { game, lower, upper } = stretched(trial);
    const matrices = product(game.states.map(movesOf)).map(matrixOf);
    const allBelow = (lambda: Rational): boolean =>
      matrices.every((M) => subEigenvector(M, lambda) === undefined);
    trial.require(
      !allBelow(lower) && allBelow(upper.add(Rational.of(1, 10 ** 9))),
      'lower ≤ max r(M) ≤ upper',
    );
    const lambda = trial.random.pick([trial.between(lower, upper), upper, trial.positive()]);
    if (lambda.sign() > 0)
      trial.require(
        spectralRadiusBelow(game, lambda).below === allBelow(lambda),
        'r(h) < λ exactly when every r(M) < λ',
      );
  },
};
// #endregion prop-19
