import { checkpointAt } from '../support/progress.js';
import type { IntegerSystem } from './integer-system.js';
import type { Plan } from './ordering.js';

// Whole numbers in doubles. Residues are centred, so below 2^23 + 1 in size, and a sum of up to
// BATCH products stays under 2^53, where every operation is exact.

/** The largest primes below 2^24. */
export const PRIMES = [16777213, 16777199, 16777183];
export const BITS_PER_DIGIT = 24;
const BATCH = 120;
const GROUP = 4;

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
  /** The core again, each group of rows interleaved by column. */
  private readonly panels: Float64Array;

  /** `entry` follows the plan, with each pivot's inverse on the diagonal. */
  private constructor(
    readonly prime: number,
    private readonly plan: Plan,
    private readonly entry: Float64Array,
  ) {
    const { order, diagonal, core } = plan;
    const width = order.length - core;
    this.scratch = new Float64Array(order.length);
    this.panels = new Float64Array(width * width);
    for (let row = width % GROUP; row < width; row++) {
      const lane = (row - (width % GROUP)) % GROUP;
      for (let j = 0; j < width; j++) {
        this.panels[(row - lane) * width + GROUP * j + lane] =
          entry[diagonal[core + row] - row + j];
      }
    }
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

  /** x = A⁻¹ b modulo the prime, for whole numbers b below 2^52. Lifting spends its time here. */
  solve(b: Float64Array, x: Float64Array): void {
    const { order, start, diagonal, core } = this.plan;
    const { scratch: y, prime, entry } = this;
    const size = y.length;
    // The last rows of the core go in groups. A group's rectangle is done at once, then its triangle.
    const grouped = size - GROUP * Math.floor((size - core) / GROUP);
    for (let k = 0; k < size; k++) y[k] = centred(b[order[k]], prime);
    for (let k = 0; k < grouped; k++) this.lessRow(k, start[k], diagonal[k]);
    for (let first = grouped; first < size; first += GROUP) {
      this.lessRectangle(first, core, first);
      for (let k = first; k < first + GROUP; k++) {
        this.lessRow(k, start[k], diagonal[k] - (k - core));
        this.lessRow(k, diagonal[k] - (k - first), diagonal[k]);
      }
    }
    for (let k = size - 1, end = size; k >= 0; k--) {
      if (k >= grouped && (size - 1 - k) % GROUP === 0) {
        end = k + 1;
        this.lessRectangle(end - GROUP, end, size);
      }
      this.lessRow(k, diagonal[k] + 1, k >= grouped ? diagonal[k] + end - k : start[k + 1]);
      x[order[k]] = y[k] = centred(y[k] * entry[diagonal[k]], prime);
    }
  }

  /** Takes Σ entry · y[column] off y[k], over a range of entries. */
  private lessRow(k: number, from: number, to: number): void {
    const { scratch: y, entry, prime } = this;
    const { column } = this.plan;
    for (let e = from; e < to;) {
      let total = y[k];
      for (const end = Math.min(to, e + BATCH); e < end; e++) total -= entry[e] * y[column[e]];
      y[k] = centred(total, prime);
    }
  }

  /** The same for a group of full rows and a range of columns. Each y[j] is loaded once for all. */
  private lessRectangle(k: number, from: number, to: number): void {
    const { scratch: y, panels, prime } = this;
    const { core } = this.plan;
    let e = (k - core) * (y.length - core) + GROUP * (from - core);
    for (let j = from; j < to;) {
      let a = y[k];
      let b = y[k + 1];
      let c = y[k + 2];
      let d = y[k + 3];
      for (const end = Math.min(to, j + BATCH); j < end; j++, e += GROUP) {
        const known = y[j];
        a -= panels[e] * known;
        b -= panels[e + 1] * known;
        c -= panels[e + 2] * known;
        d -= panels[e + 3] * known;
      }
      y[k] = centred(a, prime);
      y[k + 1] = centred(b, prime);
      y[k + 2] = centred(c, prime);
      y[k + 3] = centred(d, prime);
    }
  }
}
