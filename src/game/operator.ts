import type { Field } from '../numbers/field.js';
import { bestIndex } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import type { Game, Player, Policy } from './game.js';

/** One row of an affine map: reward + Σ weight · v[state]. */
export interface AffineRow<T> {
  readonly reward: T;
  readonly weights: readonly (readonly [state: number, weight: T])[];
}

/** The Shapley operator of a game, with its numbers in a field. Equations (6) and (10). */
export class Shapley<T> {
  private evaluations = 0;

  constructor(
    readonly field: Field<T>,
    /** By state, action and reply. */
    readonly rows: readonly (readonly (readonly AffineRow<T>[])[])[],
  ) {}

  /** `damping` multiplies every weight. */
  static of<T>(game: Game, field: Field<T>, damping: T = field.one): Shapley<T> {
    const rows = game.states.map(({ actions }, i) => {
      checkpointAt(i, 'converting the game');
      return actions.map(({ replies }) =>
        replies.map(({ reward, discount, to }) => ({
          reward: field.from(reward),
          weights: to.map(
            ({ state, probability }) =>
              [state, field.mul(damping, field.from(discount.mul(probability)))] as const,
          ),
        })),
      );
    });
    return new Shapley(field, rows);
  }

  /** F(v; i, a, b) = M v + r. */
  move(v: readonly T[], i: number, a: number, b: number): T {
    const { field } = this;
    checkpointAt(this.evaluations++, 'applying the operator');
    const { reward, weights } = this.rows[i][a][b];
    return weights.reduce((sum, [j, weight]) => field.add(sum, field.mul(weight, v[j])), reward);
  }

  /** F(v; i, a, b) for each b. */
  replies(v: readonly T[], i: number, a: number): T[] {
    return this.rows[i][a].map((_, b) => this.move(v, i, a, b));
  }

  /** F(v; i, a) = max_b F(v; i, a, b). */
  action(v: readonly T[], i: number, a: number): T {
    return this.best('max', this.replies(v, i, a));
  }

  /** F(v; i, a) for each a. */
  actions(v: readonly T[], i: number): T[] {
    return this.rows[i].map((_, a) => this.action(v, i, a));
  }

  /** f(v), or f^σ(v) or f^σδ(v) where policies are fixed. */
  apply(v: readonly T[], { min, max }: Partial<Policy> = {}): T[] {
    return this.rows.map((actions, i) => {
      const valueOf = (a: number): T =>
        max ? this.move(v, i, a, max[i][a]) : this.action(v, i, a);
      if (min) return valueOf(min[i]);
      const values = actions.map((_, a) => valueOf(a));
      return this.best('min', values);
    });
  }

  private best(player: Player, values: readonly T[]): T {
    return values[bestIndex(values, (x, y) => prefers(this.field, player, x, y))];
  }
}

/** Whether the player strictly prefers x to y. */
export function prefers<T>(field: Field<T>, player: Player, x: T, y: T): boolean {
  return field.compare(x, y) * (player === 'max' ? 1 : -1) > 0;
}
