import type { Game, Move, Policy } from '../src/game/game.js';
import { compareValues, type Value } from '../src/numbers/extended.js';
import { ONE, type Rational, ZERO } from '../src/numbers/rational.js';
import { largest, smallest, sum, type Vector } from '../src/numbers/vectors.js';
import { range } from '../src/support/lists.js';
import { checkpoint } from '../src/support/progress.js';
import { type Matrix, shifted, solveLinear } from './matrices.js';

// The definitions of spec/definitions.md, by brute force. Nothing here uses a solver of ours.

/** F(v; i, a, b) = M v + r. */
export function yieldOf({ reward, discount, to }: Move, v: Vector): Rational {
  return reward.add(
    discount.mul(sum(to.map(({ state, probability }) => probability.mul(v[state])))),
  );
}

/** F(v; i, a) = max_b F(v; i, a, b). */
export function actionValue(game: Game, v: Vector, i: number, a: number): Rational {
  return largest(game.states[i].actions[a].replies.map((move) => yieldOf(move, v)));
}

/** f(v)_i = min_a F(v; i, a). */
export function shapley(game: Game, v: Vector): Rational[] {
  return game.states.map(({ actions }, i) =>
    smallest(actions.map((_, a) => actionValue(game, v, i, a))),
  );
}

/** Every way to pick one item from each list. */
export function product<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>(
    (picks, list) => picks.flatMap((pick) => list.map((item) => [...pick, item])),
    [[]],
  );
}

export function minPolicies(game: Game): Policy['min'][] {
  return product(game.states.map(({ actions }) => range(actions.length)));
}

export function maxPolicies(game: Game): Policy['max'][] {
  return product(
    game.states.map(({ actions }) => product(actions.map(({ replies }) => range(replies.length)))),
  );
}

/** The number of pairs (σ, δ). */
export function countPolicies(game: Game): number {
  const perState = game.states.map(({ actions }) =>
    actions.reduce((count, { replies }) => count * replies.length, actions.length),
  );
  return perState.reduce((count, factor) => count * factor);
}

export function movesUnder(game: Game, { min, max }: Policy): Move[] {
  return game.states.map(({ actions }, i) => actions[min[i]].replies[max[i][min[i]]]);
}

/** M^σδ. */
export function matrixOf(moves: readonly Move[]): Rational[][] {
  return moves.map(({ discount, to }) =>
    moves.map((_, j) => to.find(({ state }) => state === j)?.probability.mul(discount) ?? ZERO),
  );
}

/** The gain g and bias h of a chain are the only ones with (I − P) g = 0, g + (I − P) h = r, h + (I − P) w = 0. */
export function gainAndBias(P: Matrix, r: Vector): { gain: Rational[]; bias: Rational[] } {
  const A = shifted(P);
  const I = P.map((row, i) => row.map((_, j) => (i === j ? ONE : ZERO)));
  const zeros = r.map(() => ZERO);
  const x = solveLinear(
    [
      ...A.map((row) => [...row, ...zeros, ...zeros]),
      ...A.map((row, i) => [...I[i], ...row, ...zeros]),
      ...A.map((row, i) => [...zeros, ...I[i], ...row]),
    ],
    [...zeros, ...r, ...zeros],
  );
  return { gain: x.slice(0, r.length), bias: x.slice(r.length, 2 * r.length) };
}

/** What min pays from each state when these moves are played for ever. */
export function payoff({ criterion }: Game, moves: readonly Move[]): Value[] {
  checkpoint('enumerating policies');
  const [M, r] = [matrixOf(moves), moves.map(({ reward }) => reward)];
  if (criterion === 'discounted') return solveLinear(shifted(M), r);
  const { gain, bias } = gainAndBias(M, r);
  if (criterion === 'mean-payoff') return gain;
  if (criterion === 'total-reward')
    return gain.map((g, i) => (g.sign() === 0 ? bias[i] : g.sign() > 0 ? 'Infinity' : '-Infinity'));
  // With reward 1 everywhere, the gain is the chance that the play never ends.
  return gainAndBias(
    M,
    r.map(() => ONE),
  ).gain.map((endless, i) => (endless.sign() > 0 ? 'Infinity' : bias[i]));
}

/** State by state, the best for max (sign 1) or for min (sign −1). */
export function extreme(vectors: readonly (readonly Value[])[], sign: 1 | -1): readonly Value[] {
  return vectors.reduce((best, next) =>
    best.map((x, i) => (sign * compareValues(next[i], x) > 0 ? next[i] : x)),
  );
}

export function sameValues(x: readonly Value[], y: readonly Value[]): boolean {
  return x.length === y.length && x.every((entry, i) => compareValues(entry, y[i]) === 0);
}

/** A game solved by trying every pair of policies. */
export class BruteForce {
  private readonly payoffs = new Map<string, Value[]>();
  private readonly sigmas: Policy['min'][];

  constructor(private readonly game: Game) {
    this.sigmas = minPolicies(game);
  }

  private payoff(min: Policy['min'], replies: readonly number[]): Value[] {
    const key = `${min.join()} ${replies.join()}`;
    const known =
      this.payoffs.get(key) ??
      payoff(
        this.game,
        this.game.states.map(({ actions }, i) => actions[min[i]].replies[replies[i]]),
      );
    this.payoffs.set(key, known);
    return known;
  }

  /** The most that max can get against σ. */
  againstMin(min: Policy['min']): readonly Value[] {
    const replies = product(
      this.game.states.map(({ actions }, i) => range(actions[min[i]].replies.length)),
    );
    return extreme(
      replies.map((reply) => this.payoff(min, reply)),
      1,
    );
  }

  /** The least that min can pay against δ. */
  againstMax(max: Policy['max']): readonly Value[] {
    return extreme(
      this.sigmas.map((min) =>
        this.payoff(
          min,
          min.map((a, i) => max[i][a]),
        ),
      ),
      -1,
    );
  }

  minMax(): readonly Value[] {
    return extreme(
      this.sigmas.map((min) => this.againstMin(min)),
      -1,
    );
  }

  maxMin(): readonly Value[] {
    return extreme(
      maxPolicies(this.game).map((max) => this.againstMax(max)),
      1,
    );
  }

  /** Whether each policy holds the opponent to `value`, which is then the game's value. */
  isSolution({ value, policy }: { value: readonly Value[]; policy: Policy }): boolean {
    return (
      sameValues(this.againstMin(policy.min), value) &&
      sameValues(this.againstMax(policy.max), value)
    );
  }
}
