import { reversed } from '../graph/components.js';
import type { Fraction } from '../numbers/fraction.js';
import { checkpointAt } from '../support/progress.js';
import { dividedBy, type IntegerSystem, rowRemainder } from './integer-system.js';

/**
 * A few unknowns, the seeds, fix all the others: a row with one unknown left gives that one. This
 * spares most unknowns the long multiplications of a reconstruction.
 */
export class Substitution {
  readonly seeds: number[] = [];
  /** Pairs of a row and the entry of the unknown that it gives. */
  private readonly steps: (readonly [row: number, entry: number])[] = [];
  private readonly unusedRows: number[] = [];

  /** Seeds are taken from the end of `order`, where an elimination order has its hubs. */
  constructor(
    private readonly system: IntegerSystem,
    order: Int32Array,
  ) {
    const { start, target } = system;
    const rowsOf = reversed(system, order.length);
    const unknowns = start.slice(1).map((end, row) => end - start[row]);
    const known = new Uint8Array(order.length);
    const ready = Array.from(unknowns.keys()).filter((row) => unknowns[row] === 1);
    const learn = (j: number): void => {
      known[j] = 1;
      for (let e = rowsOf.start[j]; e < rowsOf.start[j + 1]; e++) {
        if (--unknowns[rowsOf.target[e]] === 1) ready.push(rowsOf.target[e]);
      }
    };
    for (const j of order.toReversed()) {
      if (known[j]) continue;
      this.seeds.push(j);
      learn(j);
      for (let row = ready.pop(); row !== undefined; row = ready.pop()) {
        const offset = target.subarray(start[row], start[row + 1]).findIndex((k) => !known[k]);
        if (offset < 0) this.unusedRows.push(row);
        else {
          this.steps.push([row, start[row] + offset]);
          learn(target[start[row] + offset]);
        }
      }
    }
  }

  /** The whole solution, or undefined if these values of the seeds belong to none. */
  complete(seedValues: readonly Fraction[]): Fraction[] | undefined {
    const { start, target, coefficient, constant } = this.system;
    const x = new Array<Fraction>(constant.length);
    const remainder = (row: number): Fraction =>
      rowRemainder(this.system, [start[row], start[row + 1]], constant[row], x);
    this.seeds.forEach((j, k) => (x[j] = seedValues[k]));
    this.steps.forEach(([row, entry], k) => {
      checkpointAt(k, 'recovering fractions');
      x[target[entry]] = dividedBy(remainder(row), coefficient[entry]);
    });
    return this.unusedRows.every((row) => remainder(row).numerator === 0n) ? x : undefined;
  }
}
