import { algorithm1 } from '../src/iteration/general.js';
import { rationals } from '../src/numbers/field.js';
import { ONE, ZERO } from '../src/numbers/rational.js';
import { minus, type Vector } from '../src/numbers/vectors.js';
import type { Operator } from '../src/scaling/s-phi.js';
import { shifted, solveLinear } from './matrices.js';
import { Family, type Point, type RunStep } from './runs.js';
import type { Trial } from './trial.js';

/** S_φ or L_φ: on operators, on solutions, and back. */
export interface Scaling {
  operator(g: Operator): Operator;
  forward(point: Point): Vector;
  backward(w: Vector): Point;
}

/** The fixed point of an affine map, from its values on a basis. */
function affineFixedPoint(g: Operator, size: number): Vector {
  const zeros = Array.from({ length: size }, () => ZERO);
  const constant = g(zeros);
  const columns = zeros.map((_, j) => minus(g(zeros.with(j, ONE)), constant));
  return solveLinear(shifted(zeros.map((_, i) => columns.map((column) => column[i]))), constant);
}

/** Algorithm 1 on the scaled maps themselves, which need not be those of a game. */
function scaledRuns(trial: Trial, scaling: Scaling): { original: Family; steps: RunStep[] }[] {
  const { game, random, tieBreak } = trial;
  const runs: { original: Family; steps: RunStep[] }[] = [];
  const run = (
    original: Family,
    evaluate: (family: Family, policy: readonly number[]) => Vector,
  ): Vector => {
    const family = original.transformed(scaling.operator);
    const start = family.choices.map((count) => random.integer(0, count - 1));
    const iteration = algorithm1(
      { ...family, field: rationals, apply: family.F },
      (policy) => ({ value: evaluate(family, policy) }),
      { start, tieBreak },
    );
    const steps = Array.from(iteration, ({ policy, value }) => ({ policy, eta: ZERO, v: value }));
    runs.push({ original, steps });
    return steps[steps.length - 1].v;
  };
  run(Family.outer(game), (_, sigma) =>
    run(Family.inner(game, sigma), (family, delta) =>
      affineFixedPoint(family.under(delta), game.states.length),
    ),
  );
  return runs;
}

/** A sequence is admissible for f if and only if its image is admissible for the scaled f. */
export function requireSameRuns(trial: Trial, scaling: Scaling): void {
  for (const { family, steps } of trial.runs()) {
    const scaled = family.transformed(scaling.operator);
    const image = (sequence: readonly RunStep[]): RunStep[] =>
      sequence.map((step) => ({ ...step, eta: ZERO, v: scaling.forward(step) }));
    trial.require(
      family.admits(steps) && scaled.admits(image(steps)),
      'a run of f maps to a run of the scaled f',
    );
    // Sequences that are mostly no runs: backwards, or with a step dropped.
    for (const other of [
      steps.toReversed(),
      steps.toSpliced(trial.random.integer(0, steps.length - 1), 1),
    ]) {
      trial.require(
        family.admits(other) === scaled.admits(image(other)),
        'what is no run of f maps to no run of the scaled f',
      );
    }
  }
  for (const { original, steps } of scaledRuns(trial, scaling)) {
    const preimage = steps.map(({ policy, v }) => ({ policy, ...scaling.backward(v) }));
    trial.require(original.admits(preimage), 'a run of the scaled f maps back to a run of f');
  }
}
