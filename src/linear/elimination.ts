import type { Fraction } from '../numbers/fraction.js';
import { gcd } from '../numbers/integers.js';
import { filled } from '../support/lists.js';
import { checkpoint, checkpointAt } from '../support/progress.js';
import { dividedBy, type IntegerSystem, rowRemainder } from './integer-system.js';
import type { Plan } from './ordering.js';

/** Sparse elimination on integer rows. Undefined if a pivot, hence a principal minor, is zero. */
export function solveByElimination(system: IntegerSystem, plan: Plan): Fraction[] | undefined {
  const { order, position, start, diagonal, column } = plan;
  const upper = filled(column.length, 0n);
  const constants = filled(order.length, 0n);
  const work = filled(order.length, 0n);
  for (let k = 0; k < order.length; k++) {
    const i = order[k];
    for (let e = system.start[i]; e < system.start[i + 1]; e++) {
      work[position[system.target[e]]] = system.coefficient[e];
    }
    let constant = system.constant[i];
    for (let e = start[k]; e < diagonal[k]; e++) {
      const j = column[e];
      if (work[j] === 0n) continue;
      checkpoint('eliminating exactly');
      const shared = gcd(work[j], upper[diagonal[j]]);
      const [scale, factor] = [upper[diagonal[j]] / shared, work[j] / shared];
      work[j] = 0n;
      for (let u = e + 1; u < start[k + 1]; u++) work[column[u]] *= scale;
      for (let u = diagonal[j] + 1; u < start[j + 1]; u++) work[column[u]] -= factor * upper[u];
      constant = constant * scale - factor * constants[j];
    }
    if (work[k] === 0n) return undefined;
    const columns = column.subarray(diagonal[k], start[k + 1]);
    const content = columns.reduce((common, j) => gcd(common, work[j]), constant);
    constants[k] = constant / content;
    columns.forEach((j, offset) => {
      upper[diagonal[k] + offset] = work[j] / content;
      work[j] = 0n;
    });
  }
  const x = new Array<Fraction>(order.length);
  const factors = { target: column, coefficient: upper };
  for (let k = order.length - 1; k >= 0; k--) {
    checkpointAt(k, 'eliminating exactly');
    const rest = rowRemainder(factors, [diagonal[k] + 1, start[k + 1]], constants[k], x);
    x[k] = dividedBy(rest, upper[diagonal[k]]);
  }
  return Array.from(position, (k) => x[k]);
}
