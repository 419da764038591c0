import { type FloatSystem, solveDirectly } from './float-direct.js';
import { solveIteratively } from './float-iterative.js';
import { planElimination } from './ordering.js';
import type { Scratch } from './scratch.js';

const SMALL = 64;
const QUICK_STEPS = 80;
const PATIENT_STEPS = 2000;
/** Entries of the factors per entry of the matrix: up to the first, elimination always wins. */
const [THIN_FILL, MOST_FILL] = [6, 20];

/** Picks between iteration and elimination, and remembers what worked on similar systems. */
export class FloatSolver {
  /** How long to iterate before eliminating. */
  private steps = QUICK_STEPS;
  private isTangled = false;

  constructor(private readonly scratch: Scratch) {}

  /** Improves x in place. The result is a guess, and may be poor. */
  solve(system: FloatSystem, x: Float64Array): void {
    const isSmall = x.length <= SMALL;
    if (!isSmall && this.steps > 0 && solveIteratively(system, x, this.steps, this.scratch)) return;
    if (!isSmall && this.isTangled) return;
    const entries = system.target.length;
    const plan = planElimination(system, MOST_FILL * entries + 100_000);
    if (!isSmall) {
      // Eliminating costs about as much as fill² steps of iteration.
      const fill = (plan?.column.length ?? Infinity) / entries;
      this.steps = fill <= THIN_FILL ? 0 : Math.min(4 * fill ** 2, PATIENT_STEPS);
      this.isTangled = !plan;
    }
    if (plan) solveDirectly(system, plan, x);
    else solveIteratively(system, x, this.steps, this.scratch);
  }
}
