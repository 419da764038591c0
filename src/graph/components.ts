/** The successors of node i are target[start[i] … start[i + 1] − 1]. */
export interface Digraph {
  readonly start: Int32Array;
  readonly target: Int32Array;
}

/**
 * The strongly connected components, each after all those that it can reach. This is Tarjan's
 * algorithm on an explicit stack, so that long chains cannot overflow the call stack.
 */
export function* stronglyConnected({ start, target }: Digraph): Generator<Int32Array, void, void> {
  const size = start.length - 1;
  const DONE = size + 1;
  const discovered = new Int32Array(size);
  const low = new Int32Array(size);
  const nextEdge = start.slice(0, size);
  const path = new Int32Array(size);
  const open = new Int32Array(size);
  let clock = 0;
  let openCount = 0;
  for (let root = 0; root < size; root++) {
    if (discovered[root] > 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      if (discovered[node] === 0) {
        discovered[node] = low[node] = ++clock;
        open[openCount++] = node;
      }
      if (nextEdge[node] < start[node + 1]) {
        const successor = target[nextEdge[node]++];
        if (discovered[successor] === 0) path[++depth] = successor;
        else low[node] = Math.min(low[node], discovered[successor]);
        continue;
      }
      if (--depth >= 0) low[path[depth]] = Math.min(low[path[depth]], low[node]);
      if (low[node] < discovered[node]) continue;
      const first = open.lastIndexOf(node, openCount - 1);
      // Latest first, so that most edges lead to earlier members.
      const component = open.slice(first, openCount).reverse();
      openCount = first;
      for (let k = 0; k < component.length; k++) discovered[component[k]] = DONE;
      yield component;
    }
  }
}

/** The edges into each node: `target` holds their sources. */
export function reversed({ start, target }: Digraph, targetCount: number): Digraph {
  const into = new Int32Array(targetCount + 1);
  for (let e = 0; e < target.length; e++) into[target[e] + 1]++;
  for (let j = 0; j < targetCount; j++) into[j + 1] += into[j];
  const next = into.slice();
  const source = new Int32Array(target.length);
  for (let i = 0; i + 1 < start.length; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) source[next[target[e]]++] = i;
  }
  return { start: into, target: source };
}
