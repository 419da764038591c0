import { type FloatSystem, solveDirectly } from './float-direct.js';
import { solveIteratively } from './float-iterative.js';
import { planElimination } from './ordering.js';

const SMALL = 64;
const QUICK_STEPS = 80;
const PATIENT_STEPS = 2000;

/** Picks between iteration and elimination, and remembers what worked on similar systems. */
export class FloatSolver {
  private preferred: 'unknown' | 'direct' | 'iterative' = 'unknown';

  /** Improves x in place. The result is a guess, and may be poor. */
  solve(system: FloatSystem, x: Float64Array): void {
    const isSmall = x.length <= SMALL;
    if (!isSmall && this.preferred !== 'direct' && solveIteratively(system, x, QUICK_STEPS)) return;
    const mostEntries = 20 * system.target.length + 100_000;
    const isWorthPlanning = isSmall || this.preferred !== 'iterative';
    const plan = isWorthPlanning ? planElimination(system, mostEntries) : undefined;
    if (!isSmall) this.preferred = plan ? 'direct' : 'iterative';
    if (plan) solveDirectly(system, plan, x);
    else solveIteratively(system, x, PATIENT_STEPS);
  }
}
