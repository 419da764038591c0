import type { Policy } from '../game/game.js';
import type { Shapley } from '../game/operator.js';
import { type Equation, solveByGauss } from '../linear/gauss.js';
import { limitError } from '../support/errors.js';

/** What a policy is worth. Under mean payoff, `value` is η in every state. */
export interface Evaluation<T> {
  readonly value: readonly T[];
  /** Mean payoff only: zero at the renewal state. */
  readonly bias?: readonly T[];
}

/** (I − M) x = r, for the moves that the policies play. */
function equationsOf<T>({ field, rows }: Shapley<T>, { min, max }: Policy): Equation<T>[] {
  return min.map((a, i) => {
    const { reward, weights } = rows[i][a][max[i][a]];
    const coefficients = new Map([[i, field.one]]);
    for (const [j, weight] of weights) {
      coefficients.set(j, field.sub(coefficients.get(j) ?? field.zero, weight));
    }
    return { coefficients, constant: reward };
  });
}

function solved<T>(f: Shapley<T>, equations: Equation<T>[]): T[] {
  const x = solveByGauss(f.field, equations);
  if (x) return x;
  throw limitError('singular-system', "a policy's linear system is singular in this arithmetic");
}

/** v = f^σδ(v). */
export function fixedPointOf<T>(f: Shapley<T>, policy: Policy): Evaluation<T> {
  return { value: solved(f, equationsOf(f, policy)) };
}

/** η + v = f^σδ(v) with v_c = 0. The unknown η takes the place of v_c. */
export function eigenpairOf<T>(f: Shapley<T>, policy: Policy, c: number): Evaluation<T> {
  const equations = equationsOf(f, policy);
  for (const { coefficients } of equations) coefficients.set(c, f.field.one);
  const x = solved(f, equations);
  return { value: x.map(() => x[c]), bias: x.with(c, f.field.zero) };
}

/** The vector that policies are greedy for. */
export function potentialOf<T>({ value, bias }: Evaluation<T>): readonly T[] {
  return bias ?? value;
}
