// A policy is judged by its loss: what it gets against a best reply, beside the value.
import { opponentOf, type Player } from '../game/game.js';
import { withEndings } from '../game/subgame.js';
import { gameOf } from '../game/view.js';
import { OracleError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import { plural } from '../support/text.js';
import type { Choice, Open } from './answer/choice.js';
import type { Layout } from './answer/layout.js';
import { type Strategy, supportOf } from './answer/strategy.js';
import type { Court } from './court.js';
import { type Finding, isUndecided } from './finding.js';
import { hasClearMistake, isPlainlyOptimal } from './greedy.js';
import { judgeLoss } from './loss.js';
import { departures, describeMistake, movesFrom, worstMistake } from './mistake.js';
import { restrict, type Restricted } from './restrict.js';
import { type Estimate, type Precision, Valuation } from './valuation.js';

function isOpen(choice: Choice): choice is Open {
  return typeof choice !== 'number' && 'among' in choice;
}

export function isLeftOut(choice: Choice): boolean {
  return isOpen(choice) && choice.isLeftOut;
}

/** The initial state, and those in which a strategy names a choice. */
export function startsOf({ flat, game }: Layout, { player, choices }: Strategy): Set<number> {
  const start = player === 'min' ? flat.actionStart : flat.moveStart;
  const named = range(choices.length)
    .filter((group) => start[group + 1] - start[group] > 1 && !isLeftOut(choices[group]))
    .map((group) => (player === 'min' ? group : flat.stateOfAction[group]));
  return new Set(game.initial === undefined ? named : [game.initial, ...named]);
}

/**
 * A policy is judged from every state. But where it leaves states out and the game has an initial
 * one, it speaks only for the plays from there, and from the states in which it names a choice.
 */
function statesSpokenFor(layout: Layout, strategy: Strategy): Set<number> | undefined {
  const { flat, game, own } = layout;
  if (game.initial === undefined || !strategy.choices.some(isLeftOut)) return undefined;
  const rest = restrict(flat, strategy, strategy.player).flat;
  const reached = startsOf(layout, strategy);
  for (const i of reached) {
    checkpointAt(i, 'following the policy');
    const [from, to] = [i, i + 1].map((state) => rest.edgeStart[rest.firstMove(state)]);
    for (let e = from; e < to; e++) reached.add(rest.target[e]);
  }
  return range(own).every((i) => reached.has(i)) ? undefined : reached;
}

/** The loss of a strategy whose open choices are made by `picker`. */
class Trial {
  private rest?: Restricted & { worth: Valuation };

  constructor(
    private readonly court: Court,
    private readonly strategy: Strategy,
    private readonly picker: Player,
    private readonly scope?: ReadonlySet<number>,
  ) {}

  findings(): Finding[] {
    return this.court.ladder.settle(1, (precision) => this.test(precision));
  }

  private test(precision: Precision): Finding[] | undefined {
    const { layout, policyTolerance: tolerance } = this.court;
    const { strategy, scope } = this;
    const { player } = strategy;
    const truth = this.court.truth.at(precision);
    if (!truth) return undefined;
    if (isPlainlyOptimal(layout.flat, strategy, truth)) return [];
    const states = range(layout.own).filter((i) => scope?.has(i) ?? true);
    const trial = { layout, player, truth, states, tolerance };
    // The policy that proves the ranges gets a worth within them.
    if (!truth.isExact && this.isPolicyOf(truth))
      return [judgeLoss({ ...trial, worth: truth }) ?? []].flat();
    // A loss that these ranges cannot show is better sought in the next.
    const { next } = precision;
    const isHidden = (): boolean =>
      tolerance.sign() === 0 && !hasClearMistake(layout.flat, strategy, truth);
    if (next && !truth.isExact && isHidden() && this.court.truth.at(next)) return undefined;
    const worth = this.worthAt(precision, truth);
    if (!worth) return undefined;
    const finding = judgeLoss({ ...trial, worth });
    if (!finding || isUndecided(finding)) return finding ? [finding] : [];
    return [this.withAdvice(finding, truth, worth)];
  }

  private isPolicyOf({ policy }: Estimate): boolean {
    const { player, choices } = this.strategy;
    const theirs = player === 'min' ? policy.min : policy.max.flat();
    return choices.every((choice, group) => choice === theirs[group]);
  }

  private restricted(): Restricted & { worth: Valuation } {
    if (this.rest) return this.rest;
    const { scope } = this;
    const rest = restrict(this.court.layout.flat, this.strategy, this.picker);
    // A negative cycle that the play cannot reach must not stop the solver.
    const isCut = scope && rest.flat.criterion === 'shortest-path';
    const flat = isCut ? withEndings(rest.flat, (_, i) => !scope.has(i)) : rest.flat;
    return (this.rest = { ...rest, worth: Valuation.of(gameOf(flat)) });
  }

  private worthAt(precision: Precision, truth: Estimate): Estimate | undefined {
    try {
      return this.restricted().worth.at(precision);
    } catch (error) {
      const isCycle = error instanceof OracleError && error.code === 'negative-cycle';
      const witness = isCycle ? error.details.witness : undefined;
      if (!witness || this.picker !== 'min' || this.strategy.player !== 'max') throw error;
      // Max's policy lets min go round this cycle as often as it likes, and still end the play.
      const cycle = new Set(witness.states);
      const lower = truth.lower.map((x, i) => (cycle.has(i) ? '-Infinity' : x));
      const upper = truth.upper.map((x, i) => (cycle.has(i) ? '-Infinity' : x));
      return { lower, upper, policy: witness.policy, isExact: truth.isExact };
    }
  }

  private withAdvice(
    finding: Finding & { state: number },
    truth: Estimate,
    worth: Estimate,
  ): Finding {
    const { layout } = this.court;
    const { flat } = layout;
    const { player, choices } = this.strategy;
    const moves = movesFrom(this.restricted(), worth.policy, finding.state);
    let mistakes = departures(flat, player, truth.policy, moves);
    if (mistakes.length === 0 && player === 'max' && truth.isExact) {
      // Only on a negative cycle: max went wrong at the way out, which that play never takes.
      const replies = choices.flatMap((choice, a) =>
        supportOf(choice).map((b) => flat.moveStart[a] + b),
      );
      const [all, visited] = [
        departures(flat, player, truth.policy, replies),
        new Set(moves.map((m) => flat.stateOfMove(m))),
      ];
      const near = all.filter(({ best }) => visited.has(flat.stateOfMove(best)));
      mistakes = near.length > 0 ? near : all;
    }
    const mistake = worstMistake(flat, player, truth, mistakes);
    if (!mistake) return finding;
    const { better, advice } = describeMistake(layout, player, mistake);
    return { ...finding, message: `${finding.message}. In ${advice}`, better };
  }
}

/** For a strategy that fails if its open choices are made badly, but need not otherwise. */
export function blameOpenChoices(strategies: readonly Strategy[], worst: Finding): Finding {
  const isAmbiguous = strategies.some(({ choices }) =>
    choices.some((choice) => isOpen(choice) && !choice.isLeftOut),
  );
  const [code, cause] = isAmbiguous
    ? [
        'policy-ambiguous',
        'several actions fit what is said of a state, and it matters which is meant; export indices (PRISM: type=indices), or labels that differ (Storm: --buildchoicelab)',
      ]
    : ['policy-incomplete', 'a state is left out in which the choice matters'];
  return { ...worst, code, message: `${cause}. At worst, ${worst.message}` };
}

export function hasOpenChoices({ choices }: Strategy): boolean {
  return choices.some(isOpen);
}

function unlessRefused(judge: () => Finding[]): Finding[] {
  try {
    return judge();
  } catch (error) {
    if (error instanceof OracleError && error.code === 'negative-cycle') return [];
    throw error;
  }
}

/** Choices that the strategy leaves open do not matter if it passes even when the opponent makes them. */
export function judgeStrategy(court: Court, strategy: Strategy): Finding[] {
  const { layout } = court;
  const { player } = strategy;
  if (!layout.flat.hasChoice(player)) return [];
  const scope = statesSpokenFor(layout, strategy);
  if (scope) {
    const count = range(layout.own).filter((i) => !scope.has(i)).length;
    layout.warnings.add(
      `${player}'s policy leaves states out, so it is not judged from the ${plural(count, 'state')} that its plays never reach`,
    );
  }
  const worst = new Trial(court, strategy, opponentOf(player), scope).findings();
  if (worst.every(isUndecided) || !hasOpenChoices(strategy)) return worst;
  const best = unlessRefused(() => new Trial(court, strategy, player, scope).findings());
  return best.every(isUndecided) ? [blameOpenChoices([strategy], worst[0])] : best;
}
