import type { Policy } from '../game/game.js';
import type { Shapley } from '../game/operator.js';
import { playedReplies, withPlayedReplies } from '../game/policy.js';
import { eigenpairOf, type Evaluation, fixedPointOf, potentialOf } from './evaluate.js';
import { iterate, type OperatorFamily } from './general.js';
import { breakTie, greedyChoices, type GreedyOptions } from './greedy.js';

/** (σ^s, δ^{s,l}) and its evaluation. */
export interface InnerStep<T> extends Evaluation<T> {
  readonly policy: Policy;
}

/** σ^s with max's best replies, the value of f^σ, and the run of max that found it. */
export interface Step<T> extends InnerStep<T> {
  readonly inner: readonly InnerStep<T>[];
}

export interface NestedOptions<T> extends GreedyOptions<T> {
  readonly start: Policy;
  /** Max's policy at the start of each later inner run. By default, the one before. */
  readonly restart?: () => Policy['max'];
  /** Sees each inner step at once, also those of a run that then fails. */
  readonly observe?: (step: InnerStep<T>) => void;
}

/** f = min_σ f^σ. */
export function minFamily<T>(f: Shapley<T>): OperatorFamily<T> {
  const choices = f.rows.map((actions) => actions.length);
  return { field: f.field, player: 'min', choices, apply: (v, i, a) => f.action(v, i, a) };
}

/** f^σ = max_δ f^σδ. */
export function maxFamily<T>(f: Shapley<T>, min: Policy['min']): OperatorFamily<T> {
  const choices = min.map((a, i) => f.rows[i][a].length);
  return { field: f.field, player: 'max', choices, apply: (v, i, b) => f.move(v, i, min[i], b) };
}

/** Greedy replies to every action, also to those that min does not play. */
export function bestReplies<T>(
  f: Shapley<T>,
  v: readonly T[],
  max: Policy['max'],
  tolerance?: T,
): Policy['max'] {
  return max.map((replies, state) =>
    replies.map((current, a) => {
      const greedy = greedyChoices(f.field, 'max', f.replies(v, state, a), tolerance);
      return breakTie({ player: 'max', state, current, greedy });
    }),
  );
}

/** Policy iteration for min, whose evaluation is policy iteration for max. */
function* nested<T>(
  f: Shapley<T>,
  evaluate: (policy: Policy) => Evaluation<T>,
  options: NestedOptions<T>,
): Generator<Step<T>, void, void> {
  let max = options.start.max;

  const againstBestReply = (min: Policy['min']): Evaluation<T> & { step: Step<T> } => {
    const pair = (replies: readonly number[]): Policy => withPlayedReplies({ min, max }, replies);
    const start = playedReplies({ min, max });
    const run = iterate(maxFamily(f, min), (replies) => evaluate(pair(replies)), potentialOf, {
      ...options,
      start,
    });
    const inner: InnerStep<T>[] = [];
    for (const step of run) {
      inner.push({ ...step, policy: pair(step.policy) });
      options.observe?.(inner[inner.length - 1]);
    }
    const last = inner[inner.length - 1];
    // The inner run settles only the replies to σ. An optimal δ answers every action.
    const replies = bestReplies(f, potentialOf(last), last.policy.max, options.tieTolerance);
    max = options.restart?.() ?? replies;
    return { ...last, step: { ...last, policy: { min, max: replies }, inner } };
  };

  const outer = { ...options, start: options.start.min };
  for (const { step } of iterate(minFamily(f), againstBestReply, potentialOf, outer)) yield step;
}

/** Algorithm 2. */
export function discountedRun<T>(
  f: Shapley<T>,
  options: NestedOptions<T>,
): Generator<Step<T>, void, void> {
  return nested(f, (policy) => fixedPointOf(f, policy), options);
}

/** Algorithm 4 (Hoffman–Karp), with v_c = 0. */
export function meanPayoffRun<T>(
  f: Shapley<T>,
  c: number,
  options: NestedOptions<T>,
): Generator<Step<T>, void, void> {
  return nested(f, (policy) => eigenpairOf(f, policy, c), options);
}

/** Policy changes: the final index s, and the sum of the inner runs' final indices. */
export function countIterations(steps: readonly Step<unknown>[]): { outer: number; inner: number } {
  const inner = steps.reduce((count, step) => count + step.inner.length - 1, 0);
  return { outer: steps.length - 1, inner };
}
