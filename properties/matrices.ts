import { ONE, type Rational, ZERO } from '../src/numbers/rational.js';
import { sum, type Vector } from '../src/numbers/vectors.js';

// Dense textbook linear algebra, on purpose apart from the library's own.

export type Matrix = readonly Vector[];

export function times(M: Matrix, v: Vector): Rational[] {
  return M.map((row) => sum(row.map((entry, j) => entry.mul(v[j]))));
}

/** λI − M. */
export function shifted(M: Matrix, lambda: Rational = ONE): Rational[][] {
  return M.map((row, i) => row.map((entry, j) => (i === j ? lambda : ZERO).sub(entry)));
}

/** One solution of a consistent A x = b by Gauss–Jordan, with free unknowns set to zero. */
export function solveLinear(A: Matrix, b: Vector): Rational[] {
  const rows = A.map((row, i) => [...row, b[i]]);
  const pivots: number[] = [];
  for (let column = 0; column < A.length; column++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && row[column].sign() !== 0);
    if (found < 0) continue;
    const pivot = rows[found].map((entry) => entry.div(rows[found][column]));
    rows[found] = rows[top];
    rows.forEach((row, i) => {
      if (i === top) rows[i] = pivot;
      else if (row[column].sign() !== 0)
        rows[i] = row.map((x, j) => (pivot[j].sign() === 0 ? x : x.sub(pivot[j].mul(row[column]))));
    });
    pivots.push(column);
  }
  if (rows.slice(pivots.length).some((row) => row[A.length].sign() !== 0))
    throw new Error('the linear system has no solution');
  return A.map((_, column) => rows[pivots.indexOf(column)]?.[A.length] ?? ZERO);
}

/**
 * For M ≥ 0: some z ≥ 0, z ≠ 0 with M z ≥ λz, or undefined. There is none exactly when all leading
 * principal minors of λI − M are positive, which is when M's spectral radius is below λ.
 */
export function subEigenvector(M: Matrix, lambda: Rational): Rational[] | undefined {
  const A = shifted(M, lambda);
  for (let k = 0; k < M.length; k++) {
    const corner = A.slice(0, k).map((row) => row.slice(0, k));
    const head = solveLinear(
      corner,
      M.slice(0, k).map((row) => row[k]),
    );
    const z = M.map((_, j) => head[j] ?? (j === k ? ONE : ZERO));
    // This entry is the ratio of the minors of sizes k + 1 and k.
    if (times(A, z)[k].sign() <= 0) return z;
  }
  return undefined;
}

export function equal(x: Vector, y: Vector): boolean {
  return x.length === y.length && x.every((entry, i) => entry.equals(y[i]));
}

export function atMost(x: Vector, y: Vector): boolean {
  return x.every((entry, i) => entry.le(y[i]));
}

export function plus(x: Vector, constant: Rational): Rational[] {
  return x.map((entry) => entry.add(constant));
}

export function scaled(x: Vector, factor: Rational): Rational[] {
  return x.map((entry) => entry.mul(factor));
}
