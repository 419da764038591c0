import { asList, numberTextOf } from '../game/document.js';
import type { Game } from '../game/game.js';
import {
  compareValues,
  describeValue,
  type Infinite,
  isInfinite,
  roughly,
  type Value,
} from '../numbers/extended.js';
import { compareFractions, type Fraction, Sum } from '../numbers/fraction.js';
import { abs } from '../numbers/integers.js';
import { parseLiteral } from '../numbers/parse.js';
import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { OracleError } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { filled } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import { plural, quote } from '../support/text.js';
import type { Finding } from './finding.js';

/** A number in someone's answer. It stays unreduced: a gcd can cost more than the whole check. */
export type Claimed = Fraction | Infinite;

/** Undefined for NaN and for anything that is no number. */
export function readClaimed(raw: unknown): Claimed | undefined {
  if (raw instanceof Rational) return raw;
  const text = numberTextOf(raw)?.trim();
  if (text === undefined) return undefined;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
  try {
    return parseLiteral(text, limits.solutionDigits);
  } catch (error) {
    if (error instanceof OracleError) return undefined;
    throw error;
  }
}

/** One number per state, or the finding that says why not. */
export function readClaimedVector(
  game: Game,
  raw: unknown,
  key: 'value' | 'bias',
): Claimed[] | Finding {
  const count = game.states.length;
  const isGain = key === 'value' && game.criterion === 'mean-payoff';
  const list = asList(raw) ?? (isGain ? filled(count, raw) : undefined);
  if (list?.length !== count) {
    const found = list ? `has ${plural(list.length, 'number')}` : 'is not a list';
    return {
      code: `${key}-shape`,
      message: `the ${key} ${found}, and the game has ${plural(count, 'state')}`,
    };
  }
  const vector = list.map((entry, i) => {
    checkpointAt(i, 'reading the answer');
    return readClaimed(entry);
  });
  if (vector.every((entry) => entry !== undefined)) return vector;
  const state = vector.indexOf(undefined);
  const shown = numberTextOf(list[state]);
  const message = `the ${key} of state ${quote(game.states[state].name)} is ${shown === undefined ? 'no number' : `${quote(shown)}, not a number that can be read`}`;
  return { code: `${key}-not-a-number`, message, state };
}

/** |gap| / max(1, |scale|). */
export function relativeSize(gap: Fraction, scale: Rational): Fraction {
  const { numerator, denominator } = scale.abs().max(ONE);
  return { numerator: abs(gap.numerator) * denominator, denominator: gap.denominator * numerator };
}

function relativeError(claimed: Claimed, exact: Value): Claimed {
  if (compareValues(claimed, exact) === 0) return ZERO;
  if (isInfinite(claimed) || isInfinite(exact)) return 'Infinity';
  return relativeSize(new Sum().add(claimed).subtract(exact).total(), exact);
}

/** How many errors pass the tolerance, and where the largest is. */
export function worstOf(
  errors: readonly Claimed[],
  tolerance: Rational,
): { state: number; count: number } | undefined {
  const wrong = [...errors.keys()].filter((i) => {
    const error = errors[i];
    return isInfinite(error) || compareFractions(error, tolerance) > 0;
  });
  if (wrong.length === 0) return undefined;
  const state = wrong.reduce((worst, i) =>
    compareValues(errors[i], errors[worst]) > 0 ? i : worst,
  );
  return { state, count: wrong.length };
}

export function judgeValue(
  game: Game,
  raw: unknown,
  exact: readonly Value[],
  tolerance: Rational,
): Finding[] {
  const claimed = readClaimedVector(game, raw, 'value');
  if (!Array.isArray(claimed)) return [claimed];
  const errors = claimed.map((x, i) => {
    checkpointAt(i, 'judging the value');
    return relativeError(x, exact[i]);
  });
  const worst = worstOf(errors, tolerance);
  if (!worst) return [];
  const { state, count } = worst;
  const [given, expected] = [claimed[state], exact[state]];
  const gap =
    isInfinite(given) || isInfinite(expected)
      ? ''
      : `, off by ${roughly(new Sum().add(given).subtract(expected).total())}`;
  const message = `state ${quote(game.states[state].name)} is worth ${describeValue(expected)}, not ${roughly(given)}${gap}; ${count} of ${plural(exact.length, 'value')} wrong`;
  return [{ code: 'value-wrong', message, state, expected }];
}
