import { expectFields, numberTextOf, wrongType } from '../game/document.js';
import { allMoves, type Game } from '../game/game.js';
import type { Finding } from '../judge/finding.js';
import { type Claimed, magnitude, minus, point } from '../judge/numbers.js';
import {
  compareValues,
  describeValue,
  isInfinite,
  roughly,
  type Value,
} from '../numbers/extended.js';
import { type Fraction, Sum, toDouble } from '../numbers/fraction.js';
import { abs } from '../numbers/integers.js';
import { type Numeric, Rational, ZERO } from '../numbers/rational.js';
import { inputError } from '../support/errors.js';
import { bestIndex } from '../support/lists.js';
import { quote } from '../support/text.js';

/** What a solver promises. It is then judged by that, and not by the default tolerances. */
export interface Promises {
  /** The policy loses at most this, from every state. */
  readonly epsilon?: Numeric;
  /** Each value is off by at most this, plus what `relativeError` allows. */
  readonly absoluteError?: Numeric;
  /** Each value is off by at most this times the true value's size. */
  readonly relativeError?: Numeric;
}

export type Promised = Partial<Record<keyof Promises, Rational>>;

const KEYS = ['epsilon', 'absoluteError', 'relativeError'] as const;

function readPromise(key: string, given: unknown): Rational {
  const text = given instanceof Rational ? String(given) : numberTextOf(given);
  if (text === undefined) throw wrongType('a number', given, [key]);
  const size = Rational.from(text);
  if (size.sign() >= 0) return size;
  throw inputError('bad-option', `the promised ${key} cannot be negative`);
}

/** The audit's options, and else the `promise` of an answer. */
export function readPromises(options: Promises, own?: unknown): Promised {
  const fields = expectFields(own ?? {}, ['promise'], KEYS);
  return Object.fromEntries(
    KEYS.flatMap((key) => {
      const given = options[key] ?? fields.get(key) ?? undefined;
      return given === undefined ? [] : [[key, readPromise(key, given)]];
    }),
  );
}

const size = ({ numerator, denominator }: Fraction): Fraction => ({
  numerator: abs(numerator),
  denominator,
});

export function distance(a: Claimed, b: Claimed): Claimed {
  return magnitude(point(minus(a, b))).upper;
}

/** Promises are made in real numbers and kept in floats, so they may miss by this share of the largest number. */
const ROUNDING = Rational.of(1n, 1n << 40n);

/** Holds claims to a promise, exactly, in the states that were asked about. */
export class PromiseJudge {
  private readonly slack: Fraction;

  constructor(
    private readonly game: Game,
    private readonly truth: readonly Value[],
    allowsRounding: boolean,
  ) {
    const rewards = allMoves(game).map(({ reward }) => reward);
    // Rewards of both signs can cancel, and leave their rounding in a small value.
    const numbers = [...truth, ...(rewards.some((x) => x.sign() < 0) ? rewards : [])];
    const finite = [ZERO, ...numbers.filter((x): x is Rational => !isInfinite(x))].map(size);
    // Any of the nearly largest will do, and comparing long fractions is slow.
    const largest = finite[bestIndex(finite.map(toDouble), (a, b) => a > b)];
    this.slack = new Sum().add(largest, allowsRounding ? ROUNDING : ZERO).total();
  }

  value(
    claimed: readonly Claimed[],
    { absoluteError = ZERO, relativeError = ZERO }: Promised,
  ): Finding[] {
    const allowed = (x: Value): Fraction =>
      new Sum()
        .add(absoluteError)
        .add(isInfinite(x) ? ZERO : size(x), relativeError)
        .total();
    const state = this.truth.findIndex((x, i) => this.exceeds(distance(claimed[i], x), allowed(x)));
    if (state < 0) return [];
    const [given, expected] = [claimed[state], this.truth[state]];
    const message = `${this.worth(state)}, not ${roughly(given)}: off by ${roughly(distance(given, expected))}, where at most ${roughly(allowed(expected))} was promised`;
    return [{ code: 'value-promise-broken', message, state, expected }];
  }

  /** Of the findings on a policy, those whose loss passes ε. */
  policy(losses: readonly Finding[], epsilon: Rational): Finding[] {
    return losses
      .filter(({ loss = ZERO }) => this.exceeds(loss, epsilon))
      .map((finding) => ({
        ...finding,
        code: 'policy-promise-broken',
        message: `a loss of at most ${roughly(epsilon)} was promised, but ${finding.message}`,
      }));
  }

  bound(side: 'lower' | 'upper', bounds: readonly Claimed[]): Finding[] {
    const state = this.truth.findIndex((x, i) => this.isBeyond(side, bounds[i], x));
    if (state < 0) return [];
    const expected = this.truth[state];
    const message = `${this.worth(state)}, but its ${side} bound is ${roughly(bounds[state])}: it misses by ${roughly(distance(bounds[state], expected))}`;
    return [{ code: 'bounds-wrong', message, state, expected }];
  }

  isBeyond(side: 'lower' | 'upper', bound: Claimed, x: Claimed): boolean {
    const isOutside = compareValues(bound, x) === (side === 'lower' ? 1 : -1);
    return isOutside && this.exceeds(distance(bound, x), ZERO);
  }

  private exceeds(error: Claimed, allowed: Fraction): boolean {
    return compareValues(error, new Sum().add(allowed).add(this.slack).total()) > 0;
  }

  private worth(state: number): string {
    return `state ${quote(this.game.states[state].name)} is worth ${describeValue(this.truth[state])}`;
  }
}
