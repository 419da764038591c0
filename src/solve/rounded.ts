import type { Game } from '../game/game.js';
import { countIterations, type InnerStep, type Step } from '../iteration/nested.js';
import { toExactDecimal } from '../numbers/decimals.js';
import type { Arithmetic } from '../numbers/field.js';
import { numberedStep, paperRun, type RunOptions, type TracedSolution } from './paper.js';
import { type SolutionBase, solutionBase } from './solution.js';

/** What the paper's algorithm gave in rounded arithmetic. Nothing about it is proved. */
export interface RoundedSolution
  extends SolutionBase, Pick<TracedSolution, 'iterations' | 'method'> {
  readonly exact: false;
  readonly arithmetic: string;
  readonly value: readonly string[];
  readonly bias?: readonly string[];
  readonly trace?: readonly Step<string>[];
}

export function solveRounded<T>(
  game: Game,
  field: Arithmetic<T>,
  options: RunOptions<T>,
): RoundedSolution {
  const run = paperRun(game, { ...options, field });
  const steps = [...run.steps];
  const decimal = (x: T): string =>
    typeof x === 'number' ? String(x) : `${toExactDecimal(field.toRational(x))}`;
  const written = ({ policy, value, bias }: InnerStep<T>): InnerStep<string> => ({
    policy,
    value: value.map(decimal),
    bias: bias?.map(decimal),
  });
  const { policy, value, bias } = written(steps[steps.length - 1]);
  return {
    ...solutionBase(game, policy, run.renewalState),
    exact: false,
    arithmetic: field.name,
    method: run.method,
    value,
    bias,
    iterations: countIterations(steps),
    trace: steps.map((step) =>
      numberedStep(game, { ...written(step), inner: step.inner.map(written) }),
    ),
  };
}
