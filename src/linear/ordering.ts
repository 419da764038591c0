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
const LARGEST_COST = 4096;

/** The pattern off the diagonal, as elimination fills it. Eliminated nodes leave the lists lazily. */
class Pattern {
  /** The step at which each node was eliminated, or −1. */
  readonly position: Int32Array;
  /** By node: its row, and the steps whose pivots were in that row. */
  readonly rows: number[][];
  readonly lower: number[][];
  /** Entries among the nodes that are left, and those of the factors so far. */
  active = 0;
  settled = 0;
  private readonly columns: number[][];
  private readonly rowCount: Int32Array;
  private readonly columnCount: Int32Array;
  /** Scanning a hub's row at each step would be quadratic, so hubs get a set. */
  private readonly hubs = new Map<number, Set<number>>();
  /** The row that each node was last seen in. */
  private readonly seenIn: Int32Array;
  /** Nodes by cost. A node is queued again whenever its cost may have changed. */
  private readonly buckets: (number[] | undefined)[] = [];
  private lowest = 0;

  constructor({ start, target }: Digraph) {
    const size = start.length - 1;
    [this.rows, this.lower, this.columns] = range(3).map(() => range(size).map((): number[] => []));
    [this.position, this.seenIn] = range(2).map(() => new Int32Array(size).fill(-1));
    [this.rowCount, this.columnCount] = range(2).map(() => new Int32Array(size));
    for (let i = 0; i < size; i++) {
      for (let e = start[i]; e < start[i + 1]; e++) if (target[e] !== i) this.link(i, target[e]);
    }
    for (let i = 0; i < size; i++) this.enqueue(i);
  }

  /** Eliminates the node that can fill least, as Markowitz's rule has it. */
  eliminate(step: number): number {
    const pivot = this.cheapest();
    this.position[pivot] = step;
    const isLeft = (node: number): boolean => this.position[node] < 0;
    const successors = (this.rows[pivot] = this.rows[pivot].filter(isLeft));
    const predecessors = this.columns[pivot].filter(isLeft);
    for (const i of predecessors) {
      this.rowCount[i]--;
      this.lower[i].push(step);
      this.merge(i, successors);
      this.enqueue(i);
    }
    for (const j of successors) {
      this.columnCount[j]--;
      this.enqueue(j);
    }
    this.active -= successors.length + predecessors.length;
    this.settled += successors.length + predecessors.length + 1;
    return pivot;
  }

  private link(i: number, j: number): void {
    this.rows[i].push(j);
    this.columns[j].push(i);
    this.rowCount[i]++;
    this.columnCount[j]++;
    this.active++;
  }

  private merge(i: number, successors: readonly number[]): void {
    const { position, seenIn } = this;
    const row = this.rows[i];
    if (row.length > 256 + 64 * successors.length && !this.hubs.has(i))
      this.hubs.set(i, new Set(row));
    const hub = this.hubs.get(i);
    if (hub) {
      for (const j of successors) if (j !== i && hub.size < hub.add(j).size) this.link(i, j);
      return;
    }
    let kept = 0;
    for (let k = 0; k < row.length; k++)
      if (position[row[k]] < 0) seenIn[(row[kept++] = row[k])] = i;
    row.length = kept;
    for (const j of successors) if (j !== i && seenIn[j] !== i) this.link(i, j);
  }

  /** Grows with rows × columns. The root keeps the buckets few. */
  private costOf(node: number): number {
    return Math.min(
      Math.ceil(4 * Math.sqrt(this.rowCount[node] * this.columnCount[node])),
      LARGEST_COST,
    );
  }

  private enqueue(node: number): void {
    const cost = this.costOf(node);
    (this.buckets[cost] ??= []).push(node);
    this.lowest = Math.min(this.lowest, cost);
  }

  private cheapest(): number {
    for (;;) {
      const node = this.buckets[this.lowest]?.pop();
      if (node === undefined) this.lowest++;
      else if (this.position[node] < 0 && this.costOf(node) === this.lowest) return node;
    }
  }
}

/** A fill-reducing order. Undefined if the factors would have more than `mostEntries`. */
export function planElimination(graph: Digraph, mostEntries: number): Plan | undefined {
  const size = graph.start.length - 1;
  const pattern = new Pattern(graph);
  const { position, rows, lower } = pattern;
  const order = new Int32Array(size);
  let sparse = 0;
  for (; sparse < size && pattern.active < DENSE * (size - sparse) ** 2; sparse++) {
    checkpointAt(sparse, 'ordering a linear system');
    order[sparse] = pattern.eliminate(sparse);
    if (pattern.settled + pattern.active > mostEntries) return undefined;
  }
  const entries = pattern.settled + (size - sparse) ** 2;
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
    const rest = k < sparse ? [k, ...rows[i].map((j) => position[j]).sort((a, b) => a - b)] : core;
    const first = plan.start[k] + lower[i].length;
    plan.column.set(lower[i], plan.start[k]);
    plan.column.set(rest, first);
    plan.diagonal[k] = first + Math.max(0, k - sparse);
    plan.start[k + 1] = first + rest.length;
  });
  return plan;
}
