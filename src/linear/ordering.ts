import type { Digraph } from '../graph/components.js';
import { range } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';

/**
 * An order of diagonal pivots and the pattern of the factors L and U that it gives. Rows and
 * columns are numbered in that order. Row k has its ascending columns in
 * column[start[k] … start[k + 1] − 1], with the pivot at diagonal[k].
 */
export interface Plan {
  /** The original index of each pivot, and its inverse. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  readonly start: Int32Array;
  readonly diagonal: Int32Array;
  readonly column: Int32Array;
  /** From this pivot on, the factors are full. */
  readonly core: number;
}

/** Past this density, the rest of the matrix is cheaper to treat as full. */
const DENSE = 0.5;
const LARGEST_COST = 1 << 16;

/** Nodes by a small whole cost. A node is queued again when its cost changes. */
class CostQueue {
  private readonly buckets = new Map<number, number[]>();
  private lowest = 0;

  constructor(private readonly costOf: (node: number) => number | undefined) {}

  push(node: number): void {
    const cost = this.costOf(node) ?? 0;
    const bucket = this.buckets.get(cost);
    if (bucket) bucket.push(node);
    else this.buckets.set(cost, [node]);
    this.lowest = Math.min(this.lowest, cost);
  }

  pop(): number {
    for (;;) {
      const node = this.buckets.get(this.lowest)?.pop();
      if (node === undefined) this.lowest++;
      else if (this.costOf(node) === this.lowest) return node;
    }
  }
}

/** Markowitz's rule: always the pivot that can fill least. Undefined past `mostEntries`. */
export function planElimination({ start, target }: Digraph, mostEntries: number): Plan | undefined {
  const size = start.length - 1;
  const rows = range(size).map(() => new Set<number>());
  const columns = range(size).map(() => new Set<number>());
  const lower = range(size).map((): number[] => []);
  const position = new Int32Array(size).fill(-1);
  let active = 0;
  const link = (i: number, j: number): void => {
    if (i === j || rows[i].has(j)) return;
    rows[i].add(j);
    columns[j].add(i);
    active++;
  };
  for (let i = 0; i < size; i++) for (let e = start[i]; e < start[i + 1]; e++) link(i, target[e]);

  const queue = new CostQueue((i) =>
    position[i] < 0 ? Math.min(rows[i].size * columns[i].size, LARGEST_COST) : undefined,
  );
  for (let i = 0; i < size; i++) queue.push(i);
  const order = new Int32Array(size);
  let settled = 0;
  let sparse = 0;
  for (; sparse < size && active < DENSE * (size - sparse) ** 2; sparse++) {
    checkpointAt(sparse, 'ordering a linear system');
    const pivot = queue.pop();
    order[(position[pivot] = sparse)] = pivot;
    const successors = [...rows[pivot]];
    for (const i of columns[pivot]) {
      rows[i].delete(pivot);
      lower[i].push(sparse);
      for (const j of successors) link(i, j);
      queue.push(i);
    }
    for (const j of successors) {
      columns[j].delete(pivot);
      queue.push(j);
    }
    active -= successors.length + columns[pivot].size;
    settled += successors.length + columns[pivot].size + 1;
    if (settled + active > mostEntries) return undefined;
  }
  const entries = settled + (size - sparse) ** 2;
  if (entries > mostEntries) return undefined;
  for (let i = 0, k = sparse; i < size; i++) if (position[i] < 0) order[(position[i] = k++)] = i;

  const plan = {
    order,
    position,
    start: new Int32Array(size + 1),
    diagonal: new Int32Array(size),
    column: new Int32Array(entries),
    core: sparse,
  };
  const core = range(size - sparse).map((k) => sparse + k);
  order.forEach((i, k) => {
    const rest =
      k < sparse ? [k, ...[...rows[i]].map((j) => position[j]).sort((a, b) => a - b)] : core;
    const first = plan.start[k] + lower[i].length;
    plan.column.set(lower[i], plan.start[k]);
    plan.column.set(rest, first);
    plan.diagonal[k] = first + Math.max(0, k - sparse);
    plan.start[k + 1] = first + rest.length;
  });
  return plan;
}
