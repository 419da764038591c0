import type { Move } from '../game/game.js';
import type { Play } from '../graph/play.js';
import { ONE, ZERO } from '../numbers/rational.js';
import { checkpointAt } from '../support/progress.js';
import type { ExactVector } from './exact-vector.js';

/** The exact sign of what the first move yields, less what the second does. */
export type Comparison = (first: Move, second: Move) => number;

/** Compares M x, or r + M x: by rigorous float bounds where they are apart, else exactly. */
export function comparisonBy(x: ExactVector, withReward: boolean): Comparison {
  return (first, second) => {
    const [a, b] = [first, second].map((move) => x.enclose(move, withReward ? move.reward : ZERO));
    if (a.low > b.high) return 1;
    if (a.high < b.low) return -1;
    const gap = x.future(first).subtractSum(x.future(second));
    return (withReward ? gap.add(ONE, first.reward).subtract(ONE, second.reward) : gap).sign();
  };
}

/** Makes every reply greedy, switching only for a strict gain. Gives whether a played one changed. */
export function improveMax(play: Play, states: Int32Array, compare: Comparison): boolean {
  const { moves, actionStart, moveStart } = play.skeleton;
  let changed = false;
  states.forEach((i, k) => {
    checkpointAt(k, 'testing optimality');
    const played = play.move(i);
    for (let a = actionStart[i]; a < actionStart[i + 1]; a++) {
      const current = play.reply[a];
      for (let m = moveStart[a]; m < moveStart[a + 1]; m++) {
        if (m !== current && compare(moves[m], moves[play.reply[a]]) > 0) play.reply[a] = m;
      }
    }
    changed ||= play.move(i) !== played;
  });
  return changed;
}

/** Min's strictly better actions against greedy replies, as [state, action]. */
export function switchesOfMin(
  play: Play,
  states: Int32Array,
  compare: Comparison,
): [number, number][] {
  const { moves, actionStart } = play.skeleton;
  const switches: [number, number][] = [];
  states.forEach((i, k) => {
    checkpointAt(k, 'testing optimality');
    let best = play.action[i];
    for (let a = actionStart[i]; a < actionStart[i + 1]; a++) {
      if (a !== play.action[i] && compare(moves[play.reply[a]], moves[play.reply[best]]) < 0)
        best = a;
    }
    if (best !== play.action[i]) switches.push([i, best]);
  });
  return switches;
}

export function applySwitches(play: Play, switches: readonly [number, number][]): boolean {
  for (const [i, action] of switches) play.action[i] = action;
  return switches.length > 0;
}
