import { decimalExponent } from '../numbers/decimals.js';
import { describeValue } from '../numbers/extended.js';
import { Sum } from '../numbers/fraction.js';
import { parseLiteral } from '../numbers/parse.js';
import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { simplestNear } from '../numbers/simplest.js';
import { sum } from '../numbers/vectors.js';
import { inputError } from '../support/errors.js';
import { plural } from '../support/text.js';

/** How rounded numbers are read. spec/formats.md gives the rules. */
export interface RoundingOptions {
  /** Read a decimal of 12 or more digits as the simple fraction that it plainly stands for. */
  readonly snap?: boolean;
  /** Take every number as written, and repair nothing. */
  readonly strict?: boolean;
}

/** A number from a file. */
export interface Written {
  readonly value: Rational;
  /** The simple fraction that it plainly stands for, if that is another number. */
  readonly plain?: Rational;
}

const TEN = Rational.of(10);
const HALF = Rational.of(1, 2);
const SNAP_DIGITS = 12;
const LARGEST_MISS = TEN.pow(-5);
/** Relative noise of a double after a few dozen operations. */
const DOUBLE_NOISE = HALF.pow(48);
/** Absolute noise of a double computed as 1 − x. */
const COMPLEMENT_NOISE = HALF.pow(50);
const FLOAT32_NOISE = HALF.pow(23);
/** A random number has at most about this chance to pass for a simple fraction. */
const COINCIDENCE = TEN.pow(-3);
const CACHE_ENTRIES = 100_000;

function plainFraction(value: Rational, digits: number): Rational | undefined {
  if (value.denominator === 1n) return undefined;
  const size = value.abs();
  const halfUnit = TEN.pow(decimalExponent(value) - digits + 1).mul(HALF);
  const noise = size.mul(DOUBLE_NOISE).max(COMPLEMENT_NOISE.min(size.mul(TEN.pow(-10))));
  const radius = halfUnit.max(noise);
  const simple = simplestNear(value, radius);
  const isPlain = radius.mul(Rational.of(simple.denominator ** 2n)).le(COINCIDENCE);
  // A short decimal is plain too, however large its denominator.
  const plain = isPlain ? simple : Rational.from(value.toSignificant(10));
  return plain.equals(value) || radius.lt(plain.sub(value).abs()) ? undefined : plain;
}

function sumsToOne(row: readonly Rational[]): boolean {
  const total = new Sum();
  for (const probability of row) total.add(ONE, probability);
  return total.subtract(ONE).sign() === 0;
}

/** The simplest nearby fractions if they sum to 1, or else the row divided by its sum. */
function repaired(row: readonly Written[], total: Rational): Rational[] {
  const miss = total.sub(ONE).abs();
  // The cap keeps a rare transition from being rounded away.
  const within = (radius: (x: Rational) => Rational) => (): Rational[] =>
    row.map(({ value }) => simplestNear(value, radius(value).min(value.mul(COINCIDENCE))));
  const attempts = [
    (): Rational[] => row.map(({ value, plain }) => plain ?? value),
    within(() => miss),
    within((x) => miss.max(x.mul(FLOAT32_NOISE))),
  ];
  for (const attempt of attempts) {
    const candidate = attempt();
    if (sumsToOne(candidate)) return candidate;
  }
  return row.map(({ value }) => value.div(total));
}

/** The one place where numbers are repaired. It counts every change, for the warning. */
export class Rounding {
  private readonly snap: boolean;
  private readonly strict: boolean;
  private readonly cache = new Map<string, Written>();
  private readonly changes = new WeakMap<Rational, Rational>();
  private changedRows = 0;
  private changedNumbers = 0;
  private largestChange = ZERO;

  constructor({ snap = false, strict = false }: RoundingOptions) {
    this.snap = snap && !strict;
    this.strict = strict;
  }

  /** Models repeat a few numbers very often, so equal texts share one object. */
  read(text: string): Written {
    let written = this.cache.get(text);
    if (written === undefined) {
      const literal = parseLiteral(text);
      const value = Rational.reduce(literal);
      const digits = literal.significantDigits ?? 0;
      written = { value, plain: digits >= SNAP_DIGITS ? plainFraction(value, digits) : undefined };
      if (this.cache.size < CACHE_ENTRIES) this.cache.set(text, written);
    }
    return written;
  }

  /** A reward or a discount. */
  number({ value, plain }: Written): Rational {
    if (!this.snap || plain === undefined) return value;
    this.changedNumbers++;
    this.record(value, plain);
    return plain;
  }

  /** Probabilities that sum to exactly 1. `owner` names their state and action. */
  row(row: readonly Written[], owner: () => string): Rational[] {
    const values = row.map(({ value }) => value);
    const negative = values.find((value) => value.sign() < 0);
    if (negative) {
      const reason = `${owner()} has the negative probability ${describeValue(negative)}`;
      throw inputError('negative-probability', reason);
    }
    if (this.snap && row.some(({ plain }) => plain)) {
      const snapped = row.map(({ value, plain }) => plain ?? value);
      if (sumsToOne(snapped)) return this.changed(values, snapped);
    }
    if (sumsToOne(values)) return values;
    const total = sum(values);
    if (this.strict || LARGEST_MISS.lt(total.sub(ONE).abs())) {
      const miss = total.sub(ONE).toSignificant(3);
      const reason = `the probabilities of ${owner()} sum to ${describeValue(total)}, not 1 (off by ${miss})`;
      throw inputError('bad-sum', reason);
    }
    return this.changed(values, repaired(row, total));
  }

  warnings(): string[] {
    const counts = [
      this.changedRows > 0 && `${plural(this.changedRows, 'row')} of probabilities`,
      this.changedNumbers > 0 && `${this.changedNumbers} of the rewards and discounts`,
    ].filter(Boolean);
    if (counts.length === 0) return [];
    const largest = this.largestChange.toSignificant(2, 'ceiling');
    return [
      `repaired rounding in ${counts.join(' and ')}; the largest change is ${largest} (--strict repairs nothing)`,
    ];
  }

  private changed(before: readonly Rational[], after: Rational[]): Rational[] {
    this.changedRows++;
    before.forEach((value, k) => this.record(value, after[k]));
    return after;
  }

  private record(before: Rational, after: Rational): void {
    if (before === after || this.changes.get(before) === after) return;
    this.changes.set(before, after);
    this.largestChange = this.largestChange.max(after.sub(before).abs());
  }
}
