// The value of one probability or expectation, in each state.
import { isOverBudget } from '../analysis/budget.js';
import { runEngine } from '../engine/engine.js';
import { engineSettings } from '../engine/settings.js';
import type { Game } from '../game/game.js';
import { flatOf, gameOf } from '../game/view.js';
import { evaluate } from '../language/expressions/compile.js';
import { Enclosed } from '../language/expressions/enclosed.js';
import type { Expression } from '../language/expressions/expression.js';
import { add, negate, type Real } from '../language/expressions/reals.js';
import type { Place } from '../language/place.js';
import type { Measure, Until } from '../language/property.js';
import { stateCount } from '../model/model.js';
import { totalGame } from '../model/objectives.js';
import { isInfinite } from '../numbers/extended.js';
import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { type Enclosure, solveToDigits } from '../solve/digits.js';
import { solveHorizon } from '../solve/horizon.js';
import { proved } from '../solve/solution.js';
import { costsOf, windowOf } from './bounds.js';
import { arenaOf, type Context, gameFor, reachGameOf } from './games.js';
import { solveBounded } from './layers.js';
import { lumped } from './lumping.js';

export type Values = (state: number) => Real;

export interface Effort {
  readonly budget?: number;
  /** Enclosures this narrow will do. */
  readonly digits?: number;
  /** The only states whose values will be read. */
  readonly wanted?: ArrayLike<number>;
}

/** Up to this many states times steps, plain backward induction is the quicker. */
const DENSE_WORK = 1e6;
/** The same where it may round, and its numbers stay short. */
const ROUNDED_WORK = 1e8;

function enclosedValues({ lower, upper }: Enclosure): Values {
  return (state) => {
    const [low, high] = [lower[state], upper[state]];
    if (low === high) return isInfinite(low) ? low : Rational.from(low);
    const interval = [Rational.from(low), Rational.from(high)] as const;
    return new Enclosed(() => interval);
  };
}

function valuesOfGame(game: Game, { budget, digits }: Effort): Values {
  const lumping = lumped(flatOf(game));
  const solved = lumping ? gameOf(lumping.game) : game;
  let values: Values;
  if (digits === undefined) {
    const { value } = proved(solved, runEngine(solved, engineSettings(budget)));
    values = (state) => value[state];
  } else values = enclosedValues(solveToDigits(solved, digits, { budget }).enclosure);
  return lumping ? (state) => values(lumping.classOf[state]) : values;
}

function valuesAfter(
  game: Game,
  steps: number,
  { budget, digits }: Effort,
  terminal?: Rational[],
): Values {
  const solution = solveHorizon(game, steps, { budget, digits, terminal, policies: false });
  return solution.exact ? (state) => solution.value[state] : enclosedValues(solution.enclosure);
}

/** The number of steps, if that is the until's only bound. */
function horizonOf({ bounds }: Until<Expression>, at: Place): number | undefined {
  if (bounds.some(({ reward }) => reward.kind !== 'steps')) return undefined;
  const { least, most } = windowOf(bounds, ONE, at);
  return least === 0 && most >= 0 && most < Infinity ? most : undefined;
}

export function orIfOverBudget<T>(first: () => T, second: () => T): T {
  try {
    return first();
  } catch (error) {
    if (!isOverBudget(error)) throw error;
    return second();
  }
}

/** Of the until itself, where the players pull the other way if it is negated. */
function untilValues(
  context: Context,
  measure: Measure<Expression>,
  until: Until<Expression>,
  effort: Effort,
): Values {
  const { subject } = context;
  const { bounds } = until;
  const arena = arenaOf(subject.model, measure, until.isNegated);
  const [hold, goal] = [until.hold, until.goal].map((x) => context.statesWhere(x, measure));
  const game = (): Game => reachGameOf(arena, hold, goal);
  if (bounds.length === 0) return valuesOfGame(game(), effort);
  const { budget, digits, wanted } = effort;
  const byLayers = (): Values => {
    const costs = costsOf(subject, bounds, measure.at);
    const unbounded =
      costs.most < Infinity
        ? undefined
        : (valuesOfGame(game(), { budget }) as (state: number) => Rational);
    return solveBounded({ costs, hold, goal, playerOf: arena.playerOf, unbounded, wanted, budget });
  };
  const steps = horizonOf(until, measure.at);
  if (steps === undefined) return byLayers();
  const byRounds = (): Values => valuesAfter(game(), steps, effort);
  if (steps * stateCount(subject.model) <= (digits === undefined ? DENSE_WORK : ROUNDED_WORK))
    return byRounds();
  return digits === undefined ? byLayers() : orIfOverBudget(byLayers, byRounds);
}

export function valuesOf(context: Context, measure: Measure<Expression>, effort: Effort): Values {
  const { subject } = context;
  const { model } = subject;
  const { objective, at } = measure;
  const arena = arenaOf(model, measure);
  switch (objective.kind) {
    case 'until': {
      const values = untilValues(context, measure, objective, effort);
      return objective.isNegated ? (state) => add(ONE, negate(values(state))) : values;
    }
    case 'next': {
      const terminal = Array.from(context.statesWhere(objective.goal, measure), (holds) =>
        holds ? ONE : ZERO,
      );
      return valuesAfter(totalGame(arena, {}), 1, effort, terminal);
    }
    case 'cumulative':
      return valuesAfter(
        totalGame(arena, subject.rewards(objective.reward, at)),
        evaluate(objective.steps) as number,
        effort,
      );
    case 'instant': {
      const { ofState } = subject.rewards(objective.reward, at);
      const terminal = ofState && Array.from(ofState, (id) => model.numbers.exact(id));
      return valuesAfter(
        totalGame(arena, {}),
        evaluate(objective.steps) as number,
        effort,
        terminal,
      );
    }
    default:
      return valuesOfGame(gameFor(context, measure), effort);
  }
}
