import type { Digraph } from '../graph/components.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { gcd } from '../numbers/integers.js';
import { limitError, type OracleError } from '../support/errors.js';

/** A x = constant, with A's non-zero entries in `coefficient`. */
export interface IntegerSystem extends Digraph {
  readonly coefficient: readonly bigint[];
  readonly constant: readonly bigint[];
}

export const BITS_PER_MEGABYTE = 8e6;

export function overBudget(budgetBits: number, estimatedBits?: number): OracleError {
  const megabytes = (bits: number): number => Number((bits / BITS_PER_MEGABYTE).toPrecision(3));
  const need = estimatedBits ? `may need ${megabytes(estimatedBits)} MB,` : 'need';
  return limitError(
    'over-budget',
    `the exact fractions ${need} more than the budget of ${megabytes(budgetBits)} MB; ask for proved decimals with --digits, or raise --budget`,
  );
}

export function whole(numerator: bigint): Fraction {
  return { numerator, denominator: 1n };
}

/** constant − Σ coefficient · x[target], over the entries from `from` up to `to` that have an x. */
export function rowRemainder(
  { target, coefficient }: Pick<IntegerSystem, 'target' | 'coefficient'>,
  [from, to]: readonly [number, number],
  constant: bigint,
  x: readonly (Fraction | undefined)[],
): Fraction {
  const rest = new Sum();
  for (let e = from; e < to; e++) {
    const known = x[target[e]];
    if (known) rest.subtract(known, whole(coefficient[e]));
  }
  return rest.add(whole(constant)).total();
}

/** x / divisor. The denominator grows only by what does not cancel. */
export function dividedBy({ numerator, denominator }: Fraction, divisor: bigint): Fraction {
  const common = divisor < 0n ? -gcd(numerator, divisor) : gcd(numerator, divisor);
  return { numerator: numerator / common, denominator: denominator * (divisor / common) };
}
