import { checkpointAt } from '../support/progress.js';
import type { IntegerSystem } from './integer-system.js';
import type { Plan } from './ordering.js';

// Whole numbers in doubles. Residues are centred, so below 2^23 + 1 in size, and a sum of up to
// BATCH products stays under 2^53, where every operation is exact.

/** The largest primes below 2^24. */
export const PRIMES = [16777213, 16777199, 16777183];
export const BITS_PER_DIGIT = 24;
const BATCH = 120;

function centred(x: number, prime: number): number {
  return x - Math.floor(x / prime + 0.5) * prime;
}

function inverseOf(x: number, prime: number): number {
  let [a, b, s, t] = [prime, x < 0 ? x + prime : x, 0, 1];
  while (b > 0) {
    const quotient = Math.floor(a / b);
    [a, b, s, t] = [b, a - quotient * b, t, s - quotient * t];
  }
  return centred(s, prime);
}

/** The factors L and U of a matrix modulo a prime. */
export class ModularFactors {
  private readonly scratch: Float64Array;

  /** `entry` follows the plan, with each pivot's inverse on the diagonal. */
  private constructor(
    readonly prime: number,
    private readonly plan: Plan,
    private readonly entry: Float64Array,
  ) {
    this.scratch = new Float64Array(plan.order.length);
  }

  /** Undefined if the prime divides a pivot. */
  static of(system: IntegerSystem, plan: Plan, prime: number): ModularFactors | undefined {
    const { order, position, start, diagonal, column } = plan;
    const modulus = BigInt(prime);
    const entry = new Float64Array(column.length);
    const work = new Float64Array(order.length);
    for (let k = 0; k < order.length; k++) {
      checkpointAt(k, 'factoring a linear system');
      for (let e = system.start[order[k]]; e < system.start[order[k] + 1]; e++) {
        work[position[system.target[e]]] = Number(system.coefficient[e] % modulus);
      }
      const end = start[k + 1];
      for (let e = start[k], pending = 0; e < diagonal[k]; e++) {
        const j = column[e];
        const factor = (entry[e] = centred(centred(work[j], prime) * entry[diagonal[j]], prime));
        work[j] = 0;
        for (let u = diagonal[j] + 1, last = start[j + 1]; u < last; u++) {
          work[column[u]] -= factor * entry[u];
        }
        // A row as long as the matrix is wide would make this quadratic, so only touched
        // entries are reduced: those of the last batch of pivots' rows, or the whole row if shorter.
        if (++pending < BATCH) continue;
        pending = 0;
        const touched = column.subarray(e + 1 - BATCH, e + 1);
        const spans = touched.reduce((count, row) => count + start[row + 1] - diagonal[row], 0);
        const reduce = (from: number, to: number): void => {
          for (let u = from; u < to; u++) work[column[u]] = centred(work[column[u]], prime);
        };
        if (spans > end - e) reduce(e + 1, end);
        else touched.forEach((row) => reduce(diagonal[row] + 1, start[row + 1]));
      }
      for (let u = diagonal[k]; u < end; u++) {
        entry[u] = centred(work[column[u]], prime);
        work[column[u]] = 0;
      }
      if (entry[diagonal[k]] === 0) return undefined;
      entry[diagonal[k]] = inverseOf(entry[diagonal[k]], prime);
    }
    return new ModularFactors(prime, plan, entry);
  }

  /** x = A⁻¹ b modulo the prime, for whole numbers b below 2^52. */
  solve(b: Float64Array, x: Float64Array): void {
    const { order, start, diagonal } = this.plan;
    const { scratch: y, prime, entry } = this;
    for (let k = 0; k < y.length; k++) {
      y[k] = this.lessRow(centred(b[order[k]], prime), start[k], diagonal[k]);
    }
    for (let k = y.length - 1; k >= 0; k--) {
      const rest = this.lessRow(y[k], diagonal[k] + 1, start[k + 1]);
      x[order[k]] = y[k] = centred(rest * entry[diagonal[k]], prime);
    }
  }

  /** total − Σ entry · y. Four running sums let the processor overlap the additions. */
  private lessRow(total: number, from: number, to: number): number {
    const { scratch: y, entry, prime } = this;
    const { column } = this.plan;
    for (let e = from; e < to;) {
      const end = Math.min(to, e + BATCH);
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (; e + 3 < end; e += 4) {
        a += entry[e] * y[column[e]];
        b += entry[e + 1] * y[column[e + 1]];
        c += entry[e + 2] * y[column[e + 2]];
        d += entry[e + 3] * y[column[e + 3]];
      }
      for (; e < end; e++) a += entry[e] * y[column[e]];
      total = centred(total - (a + b) - (c + d), prime);
    }
    return total;
  }
}
