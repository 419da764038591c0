import { eliminationPeriod } from '../src/analysis/bounds.js';
import { returnTimes } from '../src/analysis/renewal.js';
import type { Game, Policy } from '../src/game/game.js';
import { Shapley } from '../src/game/operator.js';
import type { Tie } from '../src/iteration/greedy.js';
import { discountedRun, meanPayoffRun } from '../src/iteration/nested.js';
import { rationals } from '../src/numbers/field.js';
import type { Numeric, Rational } from '../src/numbers/rational.js';
import { lPhiOperator } from '../src/scaling/l-phi.js';
import type { Operator } from '../src/scaling/s-phi.js';

/** The choices that the paper leaves open. An implementation may follow them, or make its own. */
export interface RunRequest {
  readonly start: Policy;
  readonly tieBreak: (tie: Tie) => number;
  /** Max's policy at the start of each later inner run. */
  readonly restart: () => Policy['max'];
  /** Mean payoff: c. */
  readonly renewalState: number;
}

/** One step of a run, in exact numbers. Without `inner`, the steps of an MDP are its chooser's. */
export interface ReportedStep {
  readonly policy: Policy;
  /** Under mean payoff, η in every state. */
  readonly value: readonly Numeric[];
  readonly bias?: readonly Numeric[];
  readonly inner?: readonly ReportedStep[];
}

/** What the statements are checked on. Any part that you leave out is ours. */
export interface Implementation {
  /** Algorithm 2, or Algorithm 4 for a mean-payoff game. */
  run(game: Game, request: RunRequest): Iterable<ReportedStep>;
  returnTimes(game: Game, c: number): readonly Numeric[];
  lPhiOperator(f: Operator, phi: readonly Rational[], c: number): Operator;
  eliminationPeriod(lambda: Rational): bigint;
}

export const reference: Implementation = {
  run(game, request) {
    const f = Shapley.of(game, rationals);
    return game.criterion === 'mean-payoff'
      ? meanPayoffRun(f, request.renewalState, request)
      : discountedRun(f, request);
  },
  returnTimes,
  lPhiOperator,
  eliminationPeriod,
};
