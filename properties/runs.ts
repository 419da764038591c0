import { type Game, hasAnyChoice, type Player } from '../src/game/game.js';
import { commit, firstPolicy, playedReplies } from '../src/game/policy.js';
import { Rational, ZERO } from '../src/numbers/rational.js';
import { largest, smallest, type Vector } from '../src/numbers/vectors.js';
import type { Operator } from '../src/scaling/s-phi.js';
import { solve } from '../src/solve/solve.js';
import { range, sameList } from '../src/support/lists.js';
import { actionValue, yieldOf } from './definitions.js';
import type { ReportedStep } from './implementation.js';
import { atMost, equal, plus } from './matrices.js';

/** A solution of η + v = g(v). In a discounted game η is 0. */
export interface Point {
  readonly eta: Rational;
  readonly v: Vector;
}

export interface RunStep extends Point {
  readonly policy: readonly number[];
}

/** f = min_σ f^σ with f^σ(v)_i = F(v; i, σ_i), or the same with max. */
export class Family {
  constructor(
    readonly player: Player,
    readonly choices: readonly number[],
    readonly F: (v: Vector, i: number, choice: number) => Rational,
  ) {}

  /** Min's family. */
  static outer(game: Game): Family {
    return new Family(
      'min',
      game.states.map(({ actions }) => actions.length),
      (v, i, a) => actionValue(game, v, i, a),
    );
  }

  /** Max's family against σ. */
  static inner(game: Game, sigma: readonly number[]): Family {
    const replies = game.states.map(({ actions }, i) => actions[sigma[i]].replies);
    return new Family(
      'max',
      replies.map(({ length }) => length),
      (v, i, b) => yieldOf(replies[i][b], v),
    );
  }

  /** m₁ − n. */
  get spare(): bigint {
    return BigInt(this.choices.reduce((total, count) => total + count - 1, 0));
  }

  readonly f = (v: Vector): Rational[] =>
    this.choices.map((count, i) =>
      (this.player === 'min' ? smallest : largest)(range(count).map((a) => this.F(v, i, a))),
    );

  /** f^σ. */
  under(policy: readonly number[]): (v: Vector) => Rational[] {
    return (v) => policy.map((a, i) => this.F(v, i, a));
  }

  isGreedy(policy: readonly number[], v: Vector): boolean {
    return equal(this.under(policy)(v), this.f(v));
  }

  hasTie(v: Vector): boolean {
    return this.f(v).some(
      (best, i) => range(this.choices[i]).filter((a) => this.F(v, i, a).equals(best)).length > 1,
    );
  }

  /** x ≤ y for min, and x ≥ y for max: each statement about min is mirrored for max. */
  asGood(x: Vector, y: Vector): boolean {
    return this.player === 'min' ? atMost(x, y) : atMost(y, x);
  }

  /** The family of the maps T(f^σ), for T = S_φ or L_φ, whose row i needs only row i of its argument. */
  transformed(T: (g: Operator) => Operator): Family {
    const images = new WeakMap<Vector, Vector[]>();
    return new Family(this.player, this.choices, (v, i, a) => {
      const known = images.get(v) ?? [];
      images.set(v, known);
      known[a] ??= T(this.under(this.choices.map((count) => Math.min(a, count - 1))))(v);
      return known[a][i];
    });
  }

  /** Each step evaluates its policy, moves to a greedy one, and stops exactly when it has one. */
  admits(steps: readonly RunStep[]): boolean {
    return steps.every(({ policy, eta, v }, s) => {
      const next = steps.at(s + 1);
      if (!equal(this.under(policy)(v), plus(v, eta))) return false;
      return next
        ? !this.isGreedy(policy, v) && this.isGreedy(next.policy, v)
        : this.isGreedy(policy, v);
    });
  }
}

/** One run of Algorithm 1 or 3: the outer run of a game, or one of its inner runs. */
export class Run {
  private solution?: Point;

  constructor(
    readonly family: Family,
    readonly steps: readonly RunStep[],
    /** The game that this run solves. */
    private readonly game: Game,
    private readonly c: number,
  ) {}

  /** The final index s. */
  get changes(): number {
    return this.steps.length - 1;
  }

  get last(): RunStep {
    return this.steps[this.changes];
  }

  /** Each step but the last, with the next. */
  get pairs(): [RunStep, RunStep][] {
    return this.steps.slice(1).map((next, s) => [this.steps[s], next]);
  }

  get revisits(): boolean {
    return this.steps.some((step, s) =>
      this.steps.slice(0, s).some(({ policy }) => sameList(policy, step.policy)),
    );
  }

  /** The true solution, from the certified engine and not from the run. */
  get truth(): Point {
    const renewalState = this.game.criterion === 'mean-payoff' ? this.c : undefined;
    return (this.solution ??= pointOf(solve(this.game, { renewalState }), this.c));
  }
}

function pointOf({ value, bias }: Pick<ReportedStep, 'value' | 'bias'>, c: number): Point {
  const exact = (bias ?? value).map((x) => Rational.from(x));
  return bias
    ? { eta: Rational.from(value[0]), v: plus(exact, exact[c].neg()) }
    : { eta: ZERO, v: exact };
}

/** The outer run and then the inner ones. */
export function runsOf(game: Game, steps: readonly ReportedStep[], c: number): Run[] {
  const innerRun = (inner: readonly ReportedStep[], min: readonly number[]): Run =>
    new Run(
      Family.inner(game, min),
      inner.map((step) => ({
        ...pointOf(step, c),
        policy: playedReplies({ min, max: step.policy.max }),
      })),
      commit(game, 'min', { ...firstPolicy(game), min }),
      c,
    );
  if (!hasAnyChoice(game, 'min') && !steps.some(({ inner }) => inner?.length))
    return [innerRun(steps, firstPolicy(game).min)];
  const outer = steps.map((step) => ({ ...pointOf(step, c), policy: step.policy.min }));
  return [
    new Run(Family.outer(game), outer, game, c),
    ...steps.flatMap(({ inner, policy }) => (inner?.length ? [innerRun(inner, policy.min)] : [])),
  ];
}
