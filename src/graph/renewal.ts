import { checkpointAt } from '../support/progress.js';
import { Random } from '../support/random.js';
import { attract, escapeFrom } from './attractor.js';
import { Play, statesWhere } from './play.js';
import type { Skeleton } from './skeleton.js';

/** Policies that avoid c for ever from some states, or undefined if c is a renewal state. */
export function avoid(skeleton: Skeleton, c: number): ReturnType<typeof escapeFrom> | undefined {
  const attractor = attract(skeleton, { actions: 'all', replies: 'all', goalStates: [c] });
  return attractor.isComplete ? undefined : escapeFrom(attractor);
}

/**
 * The states that all policies reach from everywhere: those whose attractor is the whole game.
 * If d is in c's attractor and d renews, so does c. One search thus settles many states, and a
 * shuffled order keeps chains and cycles from costing n searches of length n.
 */
export function findRenewalStates(skeleton: Skeleton): number[] {
  const { size, incoming } = skeleton;
  const verdicts = new Array<boolean | undefined>(size);
  // Stamped with the goal, so that no search pays for clearing them.
  const moveHitBy = new Int32Array(skeleton.moves.length).fill(-1);
  const countedFor = new Int32Array(size).fill(-1);
  const missing = new Int32Array(size);
  let steps = 0;

  const settle = (c: number): void => {
    const attracted = [c];
    for (const state of attracted) {
      checkpointAt(steps++, 'looking for renewal states');
      if (verdicts[state] === true || attracted.length === size) {
        verdicts[c] = true;
        return;
      }
      for (let e = incoming.start[state]; e < incoming.start[state + 1]; e++) {
        const move = incoming.target[e];
        const i = skeleton.stateOfMove(move);
        if (moveHitBy[move] === c || i === c) continue;
        moveHitBy[move] = c;
        if (countedFor[i] !== c) missing[i] = skeleton.firstMove(i + 1) - skeleton.firstMove(i);
        countedFor[i] = c;
        if (--missing[i] === 0) attracted.push(i);
      }
    }
    for (const state of attracted) verdicts[state] = false;
  };

  // A renewal state lies in every recurrent class of every pair of policies.
  const candidates = [...new Play(skeleton).blocks(statesWhere(size))[0]];
  for (const c of new Random().shuffled(candidates)) if (verdicts[c] === undefined) settle(c);
  return candidates.filter((c) => verdicts[c]).sort((a, b) => a - b);
}
