import type { Player } from '../game/game.js';
import type { Value } from '../numbers/extended.js';

/** One fault in an answer. docs/auditing.md lists the codes. */
export interface Finding {
  /** Stable. Starts with `value`, `bias`, `policy` or `trace`; an audit adds `solver`. */
  readonly code: string;
  readonly message: string;
  /** Where the fault is worst. */
  readonly state?: number;
  /** The true number there. */
  readonly expected?: Value;
  readonly player?: Player;
  /** What the policy loses against a best reply, at `state`. */
  readonly loss?: Value;
  /** A choice to change. For max, `action` is min's action and `reply` the better answer to it. */
  readonly better?: { readonly state: number; readonly action: number; readonly reply?: number };
  /** The index of the outer step, and of the inner one, that breaks a rule. */
  readonly step?: number;
  readonly innerStep?: number;
}
