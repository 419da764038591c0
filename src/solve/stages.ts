// The value with k moves to go, in the two forms that backward induction holds it in.
import { heaviestMass } from '../engine/growth.js';
import type { FlatGame } from '../game/flat.js';
import { compareFractions, type Fraction, Sum } from '../numbers/fraction.js';
import { bitLength, floorDiv, gcd, lcm } from '../numbers/integers.js';
import { ONE_ID, ZERO_ID } from '../numbers/pool.js';
import { ONE } from '../numbers/rational.js';
import { reduceAll } from '../numbers/reduce-all.js';
import { checkpointAt } from '../support/progress.js';

/** A vector v, and the worths r + M v of moves as some type T. */
export interface Stage<T> {
  worth(move: number): T;
  exceeds(a: T, b: T): boolean;
  asFraction(worth: T): Fraction;
  /** Makes these worths the new v, and tells whether that changed it. */
  advance(worths: T[]): boolean;
  values(): Fraction[];
  bits(): number;
}

/** Past this, one denominator for all the game's numbers costs more than one for each state. */
const LONGEST_DENOMINATOR = 1n << 256n;

/** r + M v, where `v` gives the entries. */
export function worthOf(game: FlatGame, move: number, v: (state: number) => Fraction): Fraction {
  const { numbers, edgeStart, target, probability, discount, reward } = game;
  const sum = new Sum();
  for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++)
    sum.add(v(target[e]), numbers.exact(probability[e]));
  return sum.multiply(numbers.exact(discount[move])).add(ONE, numbers.exact(reward[move])).total();
}

/** The digits by which so many moves can enlarge an error, since each multiplies it by at most λ. */
export function growthDigits(game: FlatGame, moves: number): number {
  const lambda = heaviestMass(game);
  return lambda.le(ONE) ? 0 : moves * lambda.toFixed(0, 'ceiling').length;
}

function inUnits({ numerator, denominator }: Fraction, unit: bigint): bigint {
  return floorDiv(numerator * unit, denominator);
}

function fractionStage(game: FlatGame, start: readonly Fraction[], unit?: bigint): Stage<Fraction> {
  const settled = (x: readonly Fraction[]): Fraction[] =>
    unit
      ? x.map((entry) => ({ numerator: inUnits(entry, unit), denominator: unit }))
      : reduceAll(x);
  let v = settled(start);
  const entry = (state: number): Fraction => v[state];
  return {
    worth: (move) => worthOf(game, move, entry),
    exceeds: (a, b) => compareFractions(a, b) > 0,
    asFraction: (worth) => worth,
    advance(worths) {
      const old = v;
      v = settled(worths);
      return v.some((x, i) => compareFractions(x, old[i]) !== 0);
    },
    values: () => v,
    bits: () => v.reduce((bits, x) => bits + bitLength(x.numerator) + bitLength(x.denominator), 0),
  };
}

/** Numbers as integers over one denominator, by id. */
interface Scaled {
  readonly denominator: bigint;
  readonly numerators: readonly bigint[];
}

function commonDenominator(fractions: Iterable<Fraction>): bigint | undefined {
  let common = 1n;
  for (const { denominator } of fractions) {
    if (common % denominator !== 0n) common = lcm(common, denominator);
    if (common > LONGEST_DENOMINATOR) return undefined;
  }
  return common;
}

function scaled({ numbers }: FlatGame, ids: Int32Array): Scaled | undefined {
  const isUsed = new Uint8Array(numbers.size);
  for (let k = 0; k < ids.length; k++) isUsed[ids[k]] = 1;
  function* used(): Generator<Fraction> {
    for (let id = 0; id < isUsed.length; id++) if (isUsed[id]) yield numbers.exact(id);
  }
  const denominator = commonDenominator(used());
  if (!denominator) return undefined;
  const numerators = Array.from(isUsed, (is, id) =>
    is ? inUnits(numbers.exact(id), denominator) : 0n,
  );
  return { denominator, numerators };
}

/** v = x / (scale · the rewards' denominator). No step takes a long gcd. */
class IntegerStage implements Stage<bigint> {
  private x: bigint[];
  /** What one move multiplies the denominator by. */
  private readonly growth: bigint;
  private rewardScale: bigint;

  constructor(
    private readonly game: FlatGame,
    private readonly parts: Record<'rewards' | 'discounts' | 'probabilities', Scaled>,
    start: readonly Fraction[],
    private scale: bigint,
    private readonly isRounded: boolean,
  ) {
    const unit = scale * parts.rewards.denominator;
    this.x = start.map((entry) => (entry.numerator === 0n ? 0n : inUnits(entry, unit)));
    this.growth = parts.discounts.denominator * parts.probabilities.denominator;
    this.rewardScale = scale * this.growth;
  }

  worth(move: number): bigint {
    const { edgeStart, target, probability, discount, reward } = this.game;
    const { rewards, discounts, probabilities } = this.parts;
    let sum = 0n;
    for (let e = edgeStart[move]; e < edgeStart[move + 1]; e++) {
      const entry = this.x[target[e]];
      if (entry === 0n) continue;
      const term = probabilities.numerators[probability[e]] * entry;
      sum = sum === 0n ? term : sum + term;
    }
    if (discount[move] !== ONE_ID || discounts.denominator !== 1n)
      sum *= discounts.numerators[discount[move]];
    return reward[move] === ZERO_ID
      ? sum
      : sum + rewards.numerators[reward[move]] * this.rewardScale;
  }

  exceeds(a: bigint, b: bigint): boolean {
    return a > b;
  }

  asFraction(numerator: bigint): Fraction {
    return { numerator, denominator: this.rewardScale * this.parts.rewards.denominator };
  }

  advance(worths: bigint[]): boolean {
    // Exact values shed as much of the growth as they all allow, and rounded ones shed it all.
    let divisor = this.growth;
    for (let i = 0; i < worths.length && divisor !== 1n && !this.isRounded; i++)
      if (worths[i] % divisor !== 0n) divisor = gcd(divisor, worths[i] % divisor);
    let hasChanged = divisor !== this.growth;
    for (let i = 0; i < worths.length; i++) {
      checkpointAt(i, 'going back a move');
      const entry = divisor === 1n || worths[i] === 0n ? worths[i] : floorDiv(worths[i], divisor);
      hasChanged ||= entry !== this.x[i];
      this.x[i] = entry;
    }
    this.scale *= this.growth / divisor;
    this.rewardScale = this.scale * this.growth;
    return hasChanged;
  }

  values(): Fraction[] {
    const denominator = this.scale * this.parts.rewards.denominator;
    return this.x.map((numerator) => ({ numerator, denominator }));
  }

  bits(): number {
    let [least, most, count] = [0n, 0n, 0];
    for (const entry of this.x) {
      if (entry !== 0n) count++;
      if (entry < least) least = entry;
      if (entry > most) most = entry;
    }
    return count * (bitLength(most - least) + bitLength(this.scale));
  }
}

/** With a `unit`, each v is rounded down, by less than 1/unit. */
export function firstStage(
  game: FlatGame,
  start: readonly Fraction[],
  unit?: bigint,
): Stage<unknown> {
  const [rewards, discounts, probabilities] = [game.reward, game.discount, game.probability].map(
    (ids) => scaled(game, ids),
  );
  const scale = unit ?? commonDenominator(start);
  return rewards && discounts && probabilities && scale
    ? new IntegerStage(
        game,
        { rewards, discounts, probabilities },
        start,
        scale,
        unit !== undefined,
      )
    : fractionStage(game, start, unit);
}
