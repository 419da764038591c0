// A solver with a classic fault: value iteration that stops after 100 sweeps.
import { createInterface } from 'node:readline';

for await (const line of createInterface({ input: process.stdin })) {
  const { P, R, discount } = JSON.parse(line);
  let value = R.map(() => 0);
  for (let sweep = 0; sweep < 100; sweep++) {
    const future = (a, s) => P[a][s].reduce((sum, p, t) => sum + p * value[t], 0);
    value = R.map((rewards, s) => Math.max(...rewards.map((r, a) => r + discount * future(a, s))));
  }
  console.log(JSON.stringify({ value }));
}
