import type { FlatGame } from '../game/flat.js';
import type { Player, Policy } from '../game/game.js';
import { withoutRewards } from '../game/subgame.js';
import { compareValues } from '../numbers/extended.js';
import { ZERO } from '../numbers/rational.js';
import { bestIndex, range } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import { quote } from '../support/text.js';
import type { Layout } from './answer/layout.js';
import type { Finding } from './finding.js';
import { type Claimed, difference, type Ranges } from './numbers.js';
import type { Restricted } from './restrict.js';
import type { Estimate } from './valuation.js';
import { Worths } from './worths.js';

/** Two moves of one state: the one that was played, and the one that should have been. */
export interface Mistake {
  readonly played: number;
  readonly best: number;
}

/** The moves of the whole game that the play makes from a state, when the opponent replies best. */
export function movesFrom(rest: Restricted, { min, max }: Policy, from: number): number[] {
  const { edgeStart, target } = rest.flat;
  const reached = new Set([from]);
  const moves: number[] = [];
  for (const state of reached) {
    checkpointAt(moves.length, 'looking for the mistake');
    const move = rest.flat.moveAt(state, min[state], max[state][min[state]]);
    moves.push(...rest.originsOf(move));
    for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++) reached.add(target[e]);
  }
  return moves;
}

/** The worths by which optimal moves are ranked, most important first. */
export function yardsticks(flat: FlatGame, truth: Estimate): Worths[] {
  const certificate = truth.outcome?.certificate;
  const unpaid = (v: Ranges): Worths => new Worths(withoutRewards(flat), v);
  if (certificate?.kind === 'expansion') {
    const [g, h, w] = certificate.terms.map((term) => ({ lower: term, upper: term }));
    return [unpaid(g), new Worths(flat, h), unpaid(w)];
  }
  if (flat.criterion !== 'mean-payoff') return [new Worths(flat, truth)];
  if (!truth.bias) return [unpaid(truth)];
  return [...(truth.isExact ? [unpaid(truth)] : []), new Worths(flat, truth.bias)];
}

/** Those of the moves in which the player departs from `policy`. */
export function departures(
  flat: FlatGame,
  player: Player,
  { min, max }: Policy,
  moves: readonly number[],
): Mistake[] {
  return moves.flatMap((move) => {
    const state = flat.stateOfMove(move);
    const action = flat.actionOfMove[move] - flat.actionStart[state];
    const answered = (a: number): number => flat.moveAt(state, a, max[state][a]);
    const [played, best] =
      player === 'min' ? [answered(action), answered(min[state])] : [move, answered(action)];
    return played === best ? [] : [{ played, best }];
  });
}

/** The one that gives away most at once. By ranges, only one that is proved to give something away. */
export function worstMistake(
  flat: FlatGame,
  player: Player,
  truth: Estimate,
  mistakes: readonly Mistake[],
): Mistake | undefined {
  const levels = yardsticks(flat, truth);
  const regrets = mistakes.map(({ played, best }, k) => {
    checkpointAt(k, 'looking for the mistake');
    const [high, low] = player === 'min' ? [played, best] : [best, played];
    return levels.map((worths) => difference(worths.range(high), worths.range(low)).lower);
  });
  const isWorse = (a: readonly Claimed[], b: readonly Claimed[]): boolean =>
    a.reduce<number>((sign, x, k) => sign || compareValues(x, b[k]), 0) > 0;
  const worst = bestIndex(range(mistakes.length), (a, b) => isWorse(regrets[a], regrets[b]));
  const isProved = truth.isExact || isWorse(regrets[worst] ?? [], [ZERO]);
  return isProved ? mistakes[worst] : undefined;
}

/** What to change, as a finding's `better` and in words. */
export function describeMistake(
  layout: Layout,
  player: Player,
  { played, best }: Mistake,
): { better: Finding['better']; advice: string } {
  const { flat } = layout;
  const state = flat.stateOfMove(best);
  const positionsOf = (move: number): [action: number, reply: number] => {
    const action = flat.actionOfMove[move];
    return [action - flat.actionStart[state], move - flat.moveStart[action]];
  };
  const nameOf = (move: number): string => {
    const [a, b] = positionsOf(move);
    return quote(player === 'min' ? flat.actionName(state, a) : flat.playName(state, a, b));
  };
  const [action, reply] = positionsOf(best);
  return {
    better: {
      state,
      action: flat.numbering(state, 'min')?.[action] ?? action,
      reply: player === 'max' ? (flat.numbering(state, 'max')?.[reply] ?? reply) : undefined,
    },
    advice: `${layout.nameOf(state)}, play ${nameOf(best)}, not ${nameOf(played)}`,
  };
}
