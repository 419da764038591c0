import { hansenMiltersenZwickBound, iterationBound } from '../../src/analysis/bounds.js';
import { largestMass } from '../../src/analysis/spectral.js';
import { ONE, type Rational } from '../../src/numbers/rational.js';
import { distance, largest, minus } from '../../src/numbers/vectors.js';
import { atMost, equal } from '../matrices.js';
import { Family } from '../runs.js';
import { CONTRACTING, LIVELY_RUNS, type Statement } from '../statement.js';
import type { Trial } from '../trial.js';

const ABOUT_RUNS = { hypothesis: CONTRACTING, evidence: LIVELY_RUNS };

// #region prop-1.1
export const proposition1Point1: Statement = {
  id: 'prop-1.1',
  title: 'f preserves order and contracts',
  hypothesis: CONTRACTING,
  evidence: { 'both players choose': 0.2 },
  conclusion(trial) {
    const { game } = trial;
    const [v, w] = [trial.vector(), trial.vector()];
    for (const { f } of [Family.outer(game), Family.inner(game, trial.policy().min)]) {
      trial.require(atMost(f(v), f(trial.above(v))), 'v ≤ w implies f(v) ≤ f(w)');
      trial.contraction(distance(f(v), f(w)), distance(v, w), largestMass(game));
    }
  },
};
// #endregion prop-1.1

// #region prop-1.2
export const proposition1Point2: Statement = {
  id: 'prop-1.2',
  title: 'Every step is well defined',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { family, steps, pairs } of trial.runs()) {
      for (const { policy, v } of steps)
        trial.require(equal(family.under(policy)(v), v), 'v^s is the fixed point of f^σ');
      for (const [{ v }, next] of pairs)
        trial.require(family.isGreedy(next.policy, v), 'σ^{s+1} attains f(v^s)');
    }
  },
};
// #endregion prop-1.2

// #region prop-1.3
export const proposition1Point3: Statement = {
  id: 'prop-1.3',
  title: 'The values decrease to the fixed point',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { family, pairs, last, truth } of trial.runs()) {
      for (const [{ v }, next] of pairs) trial.require(family.asGood(next.v, v), 'v^{s+1} ≤ v^s');
      trial.require(equal(last.v, truth.v), 'the last v^s is v');
    }
  },
};
// #endregion prop-1.3

// #region prop-1.4
export const proposition1Point4: Statement = {
  id: 'prop-1.4',
  title: 'A step does at least as well as one step of value iteration',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { family, pairs, truth } of trial.runs()) {
      for (const [{ v }, next] of pairs) {
        trial.require(family.asGood(truth.v, next.v), 'v ≤ v^{s+1}');
        trial.require(family.asGood(next.v, family.f(v)), 'v^{s+1} ≤ f(v^s)');
        trial.require(family.asGood(family.f(v), v), 'f(v^s) ≤ v^s');
      }
    }
  },
};
// #endregion prop-1.4

// #region prop-1.5
export const proposition1Point5: Statement = {
  id: 'prop-1.5',
  title: 'No policy is revisited',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { pairs, revisits } of trial.runs()) {
      for (const [{ v }, next] of pairs)
        trial.require(!equal(next.v, v), 'each change of policy changes the value');
      trial.require(!revisits, 'all policies of a run differ');
    }
  },
};
// #endregion prop-1.5

// #region prop-1.6
export const proposition1Point6: Statement = {
  id: 'prop-1.6',
  title: 'The algorithm stops, at a fixed point',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { family, changes, last } of trial.runs()) {
      const policies = family.choices.reduce((count, choices) => count * BigInt(choices), 1n);
      trial.bound('iterations', changes, policies - 1n);
      trial.require(equal(family.f(last.v), last.v), 'the run stops at a fixed point of f');
    }
  },
};
// #endregion prop-1.6

// #region cor-2
export const corollary2: Statement = {
  id: 'cor-2',
  title: 'Each step contracts the distance to the solution',
  ...ABOUT_RUNS,
  conclusion(trial) {
    for (const { pairs, truth } of trial.runs()) {
      for (const [{ v }, next] of pairs)
        trial.contraction(distance(next.v, truth.v), distance(v, truth.v), largestMass(trial.game));
    }
  },
};
// #endregion cor-2

/** The implementation's p, held to its definition wherever the powers are small enough to take. */
export function checkedPeriod(trial: Trial, lambda: Rational): bigint {
  const p = trial.implementation.eliminationPeriod(lambda);
  const rest = ONE.sub(lambda);
  // By Bernoulli's inequality λ^p ≥ 1 − p(1 − λ), so a valid p exceeds λ/(1 − λ).
  trial.require(p > lambda.div(rest).floor(), 'p > λ/(1 − λ)');
  if (p <= 2000n)
    trial.require(
      lambda.pow(p).lt(rest) && rest.le(lambda.pow(p - 1n)),
      'p is the least integer with λ^p < 1 − λ',
    );
  return p;
}

// #region thm-5
export const theorem5: Statement = {
  id: 'thm-5',
  title: 'At most (m₁ − n)·p iterations',
  ...ABOUT_RUNS,
  conclusion(trial) {
    const { game } = trial;
    const lambda = largestMass(game);
    const p = checkedPeriod(trial, lambda);
    for (const { family, steps, changes, truth } of trial.runs()) {
      trial.bound('iterations', changes, family.spare * p);
      steps.forEach(({ policy, v }, s) => {
        const residual = minus(family.under(policy)(truth.v), truth.v).map((entry) => entry.abs());
        const [R, gap] = [largest(residual), distance(v, truth.v)];
        trial.require(
          R.le(gap) && gap.mul(ONE.sub(lambda)).le(R),
          '‖R^σ‖ ≤ ‖v^σ − v‖ ≤ ‖R^σ‖/(1 − λ)',
        );
        const worst = [...residual.keys()].filter((i) => R.sign() > 0 && residual[i].equals(R));
        const isReused = steps
          .slice(s + Number(p))
          .some((later) => worst.some((i) => later.policy[i] === policy[i]));
        trial.require(!isReused, 'an action of largest residual is never used from step s + p on');
      });
    }
    trial.require(
      iterationBound(game, lambda) === Family.outer(game).spare * p,
      'the reported bound is (m₁ − n)·p',
    );
    trial.require(
      iterationBound(game, lambda) <= hansenMiltersenZwickBound(game, lambda),
      "the bound is at most Hansen, Miltersen and Zwick's",
    );
  },
};
// #endregion thm-5
