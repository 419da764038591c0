import { type Field, magnitude } from '../numbers/field.js';
import { bestIndex } from '../support/lists.js';
import { checkpoint } from '../support/progress.js';

/** Σ coefficient · x[column] = constant. */
export interface Equation<T> {
  readonly coefficients: Map<number, T>;
  constant: T;
}

/**
 * Gaussian elimination with partial pivoting, in any field. It uses up the equations, and gives
 * undefined if they are singular.
 */
export function solveByGauss<T>(field: Field<T>, equations: Equation<T>[]): T[] | undefined {
  const { zero, sub, mul, div, compare } = field;
  const pivots: Equation<T>[] = [];
  const waiting = new Set(equations);
  for (let column = 0; column < equations.length; column++) {
    checkpoint('solving a linear system');
    const entry = (row: Equation<T>): T => row.coefficients.get(column) ?? zero;
    const rows = [...waiting].filter((row) => row.coefficients.has(column));
    const sizes = rows.map((row) => magnitude(field, entry(row)));
    const pivot = rows.at(bestIndex(sizes, (a, b) => compare(a, b) > 0));
    if (pivot === undefined || compare(entry(pivot), zero) === 0) return undefined;
    for (const row of rows.filter((other) => other !== pivot)) {
      checkpoint('solving a linear system');
      const factor = div(entry(row), entry(pivot));
      for (const [j, coefficient] of pivot.coefficients) {
        row.coefficients.set(j, sub(row.coefficients.get(j) ?? zero, mul(factor, coefficient)));
      }
      row.coefficients.delete(column);
      row.constant = sub(row.constant, mul(factor, pivot.constant));
    }
    waiting.delete(pivot);
    pivots.push(pivot);
  }
  const x = equations.map(() => zero);
  for (let i = x.length - 1; i >= 0; i--) {
    checkpoint('solving a linear system');
    const { coefficients, constant } = pivots[i];
    // x[i] is still zero, so its own term drops out.
    const rest = [...coefficients].reduce((total, [j, c]) => sub(total, mul(c, x[j])), constant);
    x[i] = div(rest, coefficients.get(i) ?? zero);
  }
  return x;
}
