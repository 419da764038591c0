// The values of a finite horizon, and what a policy per move gets in it.
import type { FlatGame } from '../game/flat.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { type Rational, ZERO } from '../numbers/rational.js';
import { overBudget } from '../linear/integer-system.js';
import { induct, type Induction } from '../solve/induction.js';
import { firstStage, growthDigits } from '../solve/stages.js';
import { inputError } from '../support/errors.js';
import { type Estimate, type Precision, Valuation } from './valuation.js';

/** Some moves that are all made in one game. It may have one more state, which is worth 0. */
export interface Leg {
  readonly game: () => FlatGame;
  readonly moves: number;
}

export class Horizon {
  private shorter?: Valuation;

  constructor(
    readonly flat: FlatGame,
    readonly moves: number,
    private readonly terminal: readonly Rational[],
  ) {}

  /** The value when the legs are played in this order, and both players choose best in each. */
  valuation(legs: readonly Leg[]): Valuation {
    return new Valuation((precision) => this.walk(legs, precision).next().value ?? undefined);
  }

  optimal(moves: number): Leg {
    return { game: () => this.flat, moves };
  }

  afterFirstMove(): Valuation {
    if (this.moves === 0) throw inputError('nothing-to-judge', 'a horizon of 0 has no first move');
    return (this.shorter ??= this.valuation([this.optimal(this.moves - 1)]));
  }

  /** The estimates at the start of each leg, the last leg first; or only the first leg's. */
  *walk(
    legs: readonly Leg[],
    { digits, settings }: Precision,
    isEach = false,
  ): Generator<Estimate, void> {
    const { size } = this.flat;
    const { unit, slack } = digits === undefined ? {} : this.rounding(digits, settings.budgetBits);
    const rules = { budgetBits: settings.budgetBits, keepsPolicies: false, keepsWorths: false };
    let v: readonly Fraction[] = this.terminal;
    for (let k = legs.length - 1; k >= 0; k--) {
      const game = legs[k].game();
      const start = game.size > size ? [...v, ZERO] : v;
      const { value, policy }: Induction = induct(
        game,
        firstStage(game, start, unit),
        legs[k].moves,
        rules,
      );
      const lower = (v = value.slice(0, size));
      if (k > 0 && !isEach) continue;
      const upper = slack ? lower.map((x) => new Sum().add(x).add(slack).total()) : lower;
      yield { lower, upper, policy, isExact: !slack };
    }
  }

  /**
   * Each move and each start of a leg rounds down by less than 1/unit, and a move multiplies what
   * is lost by at most λ. So the true value is less than `slack` above the computed one.
   */
  private rounding(digits: number, budgetBits: number): { unit?: bigint; slack?: Fraction } {
    const growth = growthDigits(this.flat, this.moves);
    const places = digits + String(2 * this.moves + 2).length + growth;
    if (places * Math.log2(10) * this.flat.size > budgetBits) throw overBudget(budgetBits);
    return {
      unit: 10n ** BigInt(places),
      slack: { numerator: 1n, denominator: 10n ** BigInt(digits) },
    };
  }
}
