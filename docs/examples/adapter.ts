// A solver for `policy-oracle audit --layout toolbox`: value iteration with a proved stopping rule.
import { createInterface } from 'node:readline';
import type { ToolboxProblem } from 'policy-oracle/audit';

function valueIteration({ P, R, discount }: ToolboxProblem): { value: number[]; policy: number[] } {
  const factor = discount ?? 1;
  for (let value = R.map(() => 0); ;) {
    const future = (a: number, s: number) => P[a][s].reduce((sum, p, t) => sum + p * value[t], 0);
    const q = R.map((rewards, s) => rewards.map((reward, a) => reward + factor * future(a, s)));
    const next = q.map((options) => Math.max(...options));
    const change = Math.max(...next.map((x, s) => Math.abs(x - value[s])));
    if (change * factor <= 1e-9 * (1 - factor)) {
      return { value: next, policy: q.map((options, s) => options.indexOf(next[s])) };
    }
    value = next;
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const problem: ToolboxProblem = JSON.parse(line);
  const isDiscounted = (problem.discount ?? 1) < 1;
  console.log(
    JSON.stringify(isDiscounted ? valueIteration(problem) : { unsupported: 'no discount' }),
  );
}
