import { type EngineOutcome, runEngine } from '../engine/engine.js';
import type { EngineSettings } from '../engine/settings.js';
import { asList, fieldsOf, withPlainNumbers } from '../game/document.js';
import {
  chooser,
  type Game,
  hasAnyChoice,
  movesOf,
  type Player,
  type Policy,
} from '../game/game.js';
import {
  commit,
  describePlay,
  numberOf,
  policyList,
  positioned,
  positionOf,
} from '../game/policy.js';
import { compareValues, describeValue, isInfinite, type Value } from '../numbers/extended.js';
import { type Rational, ZERO } from '../numbers/rational.js';
import { proved } from '../solve/solution.js';
import { inputError, OracleError } from '../support/errors.js';
import { bestIndex } from '../support/lists.js';
import { quote } from '../support/text.js';
import type { Finding } from './finding.js';
import { relativeSize, worstOf } from './numbers.js';
import { worstMistake } from './mistake.js';

/** Positions, and the players whose half was really given. */
export interface GivenPolicy {
  readonly policy: Policy;
  readonly players: readonly Player[];
}

function fromFlatList(game: Game, list: readonly unknown[]): Policy {
  policyList(list, game.states.length, 'the policy');
  const picks = game.states.map((state, i) => {
    const player = chooser(state);
    if (player) return { player, pick: positionOf(state, player, movesOf(state).length, list[i]) };
    const reason = `both players choose in state ${quote(state.name)}, so the policy needs "min" and "max"`;
    throw inputError('policy-shape', reason);
  });
  return {
    min: picks.map(({ player, pick }) => (player === 'min' ? pick : 0)),
    max: picks.map(({ player, pick }, i) =>
      game.states[i].actions.map(() => (player === 'max' ? pick : 0)),
    ),
  };
}

export function readPolicy(game: Game, raw: unknown): GivenPolicy | Finding {
  try {
    const list = asList(withPlainNumbers(raw));
    if (list) return { policy: fromFlatList(game, list), players: ['min', 'max'] };
    const half = (player: Player): unknown =>
      withPlainNumbers(fieldsOf(raw)?.get(player) ?? undefined);
    const players = (['min', 'max'] as const).filter((player) => half(player) !== undefined);
    const choosers = (['min', 'max'] as const).filter((player) => hasAnyChoice(game, player));
    if (
      players.length === 0 ||
      (choosers.length > 0 && !choosers.some((player) => players.includes(player)))
    ) {
      throw inputError(
        'policy-shape',
        'a policy is a list of indices, or has "min" or "max" for a player who chooses',
      );
    }
    const given = {
      ...Object.fromEntries(fieldsOf(raw) ?? []),
      min: half('min'),
      max: half('max'),
    };
    return { policy: positioned(game, given), players };
  } catch (error) {
    if (error instanceof OracleError) return { code: error.code, message: error.reason };
    throw error;
  }
}

function lossOf(got: Value, best: Value): Value {
  if (compareValues(got, best) === 0) return ZERO;
  return isInfinite(got) || isInfinite(best) ? 'Infinity' : got.sub(best).abs();
}

function bestReply(
  rest: Game,
  truth: EngineOutcome,
  settings: EngineSettings,
): Pick<EngineOutcome, 'value' | 'policy'> {
  try {
    return proved(rest, runEngine(rest, settings));
  } catch (error) {
    const witness =
      error instanceof OracleError && error.code === 'negative-cycle'
        ? error.details.witness
        : undefined;
    if (!witness) throw error;
    // Max's policy lets min go round this cycle as often as it likes, and still end the play.
    const cycle = new Set(witness.states);
    return {
      policy: witness.policy,
      value: truth.value.map((x, i) => (cycle.has(i) ? '-Infinity' : x)),
    };
  }
}

/** Lets the opponent reply best to one player's policy, and compares the result with the value. */
export function judgePolicy(
  game: Game,
  policy: Policy,
  player: Player,
  truth: EngineOutcome,
  tolerance: Rational,
  settings: EngineSettings,
): Finding[] {
  // The same policy as the verified one needs no second solve.
  if (
    !hasAnyChoice(game, player) ||
    JSON.stringify(policy[player]) === JSON.stringify(truth.policy[player])
  )
    return [];
  const reply = bestReply(commit(game, player, policy), truth, settings);
  const losses = truth.value.map((best, i) => lossOf(reply.value[i], best));
  const relative = losses.map((loss, i) => {
    const best = truth.value[i];
    return isInfinite(loss) || isInfinite(best) ? loss : relativeSize(loss, best);
  });
  if (!worstOf(relative, tolerance)) return [];

  const state = bestIndex(losses, (a, b) => compareValues(a, b) > 0);
  const mistake = worstMistake(game, { player, policy, reply: reply.policy, truth, from: state });
  const here = game.states[mistake.state];
  const best = player === 'min' ? truth.policy.min[mistake.state] : mistake.action;
  const nameOf = (action: number, max: Policy['max']): string =>
    quote(
      player === 'min'
        ? here.actions[action].name
        : describePlay(here, action, max[mistake.state][action]),
    );
  const better = {
    state: mistake.state,
    action: numberOf(here, 'min', best),
    reply:
      player === 'max' ? numberOf(here, 'max', truth.policy.max[mistake.state][best]) : undefined,
  };
  const message =
    `${player}'s policy loses ${describeValue(losses[state])} from state ${quote(game.states[state].name)}: ` +
    `it gets ${describeValue(reply.value[state])} against a best reply, and the value is ${describeValue(truth.value[state])}. ` +
    `In state ${quote(here.name)}, play ${nameOf(best, truth.policy.max)}, not ${nameOf(mistake.action, policy.max)}`;
  return [
    {
      code: 'policy-suboptimal',
      message,
      player,
      state,
      loss: losses[state],
      expected: truth.value[state],
      better,
    },
  ];
}
