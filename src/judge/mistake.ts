import type { EngineOutcome } from '../engine/engine.js';
import type { Game, Move, Player, Policy } from '../game/game.js';
import { compareValues, isInfinite } from '../numbers/extended.js';
import { Sum } from '../numbers/fraction.js';
import { ONE, ZERO } from '../numbers/rational.js';
import { bestIndex } from '../support/lists.js';
import type { Claimed } from './numbers.js';

export interface LosingPlay {
  readonly player: Player;
  readonly policy: Policy;
  /** The opponent's best reply, as a policy of the game in which `player` has committed. */
  readonly reply: Policy;
  readonly truth: EngineOutcome;
  readonly from: number;
}

/** The vectors by which optimal moves are ranked, most important first, and which has the reward. */
function yardsticks({ value, bias, certificate }: EngineOutcome): {
  levels: readonly (readonly Claimed[])[];
  paid: number;
} {
  if (certificate.kind === 'expansion') return { levels: certificate.terms, paid: 1 };
  return bias ? { levels: [value, bias], paid: 1 } : { levels: [value], paid: 0 };
}

function yieldOf(move: Move, x: readonly Claimed[], isPaid: boolean): Sum | 'Infinity' {
  const sum = new Sum();
  for (const { state, probability } of move.to) {
    const entry = x[state];
    if (isInfinite(entry)) return 'Infinity';
    sum.add(entry, probability);
  }
  return sum.multiply(move.discount).add(ONE, isPaid ? move.reward : ZERO);
}

/**
 * Of the choices that a losing play really reaches and that differ from the optimal policy's, the
 * one that gives away most at once. `action` is the action of min at which it is made.
 */
export function worstMistake(
  game: Game,
  { player, policy, reply, truth, from }: LosingPlay,
): { state: number; action: number } {
  const { levels, paid } = yardsticks(truth);
  const mistakes: { state: number; action: number; regret: Claimed[] }[] = [];
  const reached = new Set([from]);
  for (const state of reached) {
    const { actions } = game.states[state];
    const action = (player === 'min' ? policy : reply).min[state];
    const played =
      actions[action].replies[player === 'min' ? reply.max[state][0] : policy.max[state][action]];
    for (const next of played.to) reached.add(next.state);
    const optimalAt = (a: number): Move => actions[a].replies[truth.policy.max[state][a]];
    const [low, high] =
      player === 'min'
        ? [optimalAt(truth.policy.min[state]), optimalAt(action)]
        : [played, optimalAt(action)];
    const differs =
      player === 'min'
        ? action !== truth.policy.min[state]
        : policy.max[state][action] !== truth.policy.max[state][action];
    if (!differs) continue;
    const regret = levels.map((x, k): Claimed => {
      const [more, less] = [yieldOf(high, x, k === paid), yieldOf(low, x, k === paid)];
      if (more === 'Infinity' || less === 'Infinity') return more === less ? ZERO : 'Infinity';
      return more.subtractSum(less).total();
    });
    mistakes.push({ state, action, regret });
  }
  if (mistakes.length === 0) {
    // Only on a negative cycle: max went wrong at the way out, which that play never takes.
    const slip = (state: number): number =>
      policy.max[state].findIndex((b, a) => b !== truth.policy.max[state][a]);
    const state = [...reached, ...game.states.keys()].find((i) => slip(i) >= 0) ?? from;
    return { state, action: slip(state) };
  }
  const isWorse = (a: readonly Claimed[], b: readonly Claimed[]): boolean =>
    a.reduce<number>((sign, x, k) => sign || compareValues(x, b[k]), 0) > 0;
  return mistakes[bestIndex(mistakes, (a, b) => isWorse(a.regret, b.regret))];
}
