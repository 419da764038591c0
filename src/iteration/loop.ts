import { limitError } from '../support/errors.js';
import { checkpoint } from '../support/progress.js';

/** All that the paper's loop needs to know of a family f = min_σ f^σ. `P` must survive JSON. */
export interface Iteration<P, E> {
  /** σ⁰. */
  readonly start: P;
  /** Step 2: the fixed point, or the eigenpair, of f^σ. */
  evaluate(policy: P): E;
  /** Step 3: a greedy policy, or undefined if `policy` is greedy already. */
  improve(policy: P, evaluation: E): P | undefined;
}

/**
 * The loop of Algorithms 1 to 4, over any set of policies. It yields each σ^s with its evaluation,
 * and the last is the answer. A revisit, which exact arithmetic never makes, is an error.
 */
export function* policyIteration<P, E extends object>(
  iteration: Iteration<P, E>,
): Generator<E & { readonly policy: P }, void, void> {
  const visited = new Map<string, number>();
  let policy: P | undefined = iteration.start;
  while (policy !== undefined) {
    checkpoint(`running policy iteration, at step ${visited.size}`);
    const key = JSON.stringify(policy);
    if (visited.has(key)) {
      const reason = `policy iteration cycles: step ${visited.size} returns to the policy of step ${visited.get(key)}`;
      throw limitError('policy-cycle', reason);
    }
    visited.set(key, visited.size);
    const evaluation = iteration.evaluate(policy);
    yield { ...evaluation, policy };
    policy = iteration.improve(policy, evaluation);
  }
}
