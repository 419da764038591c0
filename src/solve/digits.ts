import { isOverBudget } from '../analysis/budget.js';
import type { Bound, BoundPair, DigitsCertificate, Intervals } from '../certificate/enclosure.js';
import { intervalsOf } from '../certificate/enclosure.js';
import { isOnlyGreedy, widthOf } from '../certificate/margins.js';
import { runEngine } from '../engine/engine.js';
import { type EngineSettings, engineSettings } from '../engine/settings.js';
import type { Game } from '../game/game.js';
import { askedRenewalState, requireGame } from '../game/validate.js';
import { flatOf } from '../game/view.js';
import { fixedWriter, toSignificant } from '../numbers/decimals.js';
import { type Infinite, isInfinite } from '../numbers/extended.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { Rational } from '../numbers/rational.js';
import { limitError, requireInteger } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { checkpointAt, watched } from '../support/progress.js';
import { proveBounds, type ProvedBounds } from './bounds.js';
import { proved, type SolutionBase, solutionBase, type SolveOptions } from './solution.js';

/** Decimals with lower ≤ true number ≤ upper, at most 10^−digits apart. */
export interface Enclosure {
  readonly lower: readonly string[];
  readonly upper: readonly string[];
}

/** Proved decimals. Each `value` is within 10^−digits of the true one. */
export interface EnclosedSolution extends SolutionBase {
  readonly exact: false;
  readonly digits: number;
  readonly value: readonly string[];
  readonly enclosure: Enclosure;
  /** Mean payoff: left out where it cannot be enclosed. */
  readonly bias?: readonly string[];
  readonly biasEnclosure?: Enclosure;
  /** Whether both policies are proved optimal. */
  readonly policyOptimal: boolean;
  /** Neither policy loses more than this against a best reply, in any state. */
  readonly policyLoss: string;
  readonly certificate: DigitsCertificate<Rational | string>;
}

const HALF = Rational.of(1, 2);

function eachFinite<T>(
  vector: readonly (Fraction | Infinite)[],
  write: (x: Fraction, i: number) => T,
): (T | Infinite)[] {
  return vector.map((x, i) => {
    checkpointAt(i, 'rounding');
    return isInfinite(x) ? x : write(x, i);
  });
}

/** The ends are rounded outward to one more place than is asked for, which keeps them close enough. */
function decimalsOf(
  { lower, upper }: Intervals,
  digits: number,
): { middle: string[]; ends: Enclosure } {
  const nearest = fixedWriter(digits, 'nearest');
  const middleOf = (low: Fraction, i: number): string => {
    const high = upper[i];
    return nearest(
      low === high || isInfinite(high) ? low : new Sum().add(low).add(high).multiply(HALF).total(),
    );
  };
  return {
    middle: eachFinite(lower, middleOf),
    ends: {
      lower: eachFinite(lower, fixedWriter(digits + 1, 'floor')),
      upper: eachFinite(upper, fixedWriter(digits + 1, 'ceiling')),
    },
  };
}

/** Bounds count units of a power of ten, and are written as decimals. Other numbers stay fractions. */
function written({ value, bias, certificate }: Bound<Fraction>): Bound<Rational | string> {
  let [unit, write] = [1n, fixedWriter(0, 'floor')];
  const text = (x: Fraction): Rational | string => {
    if (x instanceof Rational) return x;
    if (x.denominator !== unit)
      [unit, write] = [x.denominator, fixedWriter(String(x.denominator).length - 1, 'floor')];
    return write(x);
  };
  return {
    value: eachFinite(value, text),
    bias: bias?.map(text),
    certificate: certificate as Bound<Rational>['certificate'],
  };
}

function writtenPair({ lower, upper }: BoundPair<Fraction>): BoundPair<Rational | string> {
  return { lower: written(lower), upper: written(upper) };
}

/** What neither policy loses more than, rounded up. */
function lossOf(game: Game, bounds: ProvedBounds): string {
  if (
    bounds.certificate.kind === 'rounding' ||
    isOnlyGreedy(flatOf(game), bounds.policy, bounds, true)
  )
    return '0';
  const width = widthOf(bounds);
  return isInfinite(width) ? width : toSignificant(width, 2, 'ceiling');
}

export function toEnclosedSolution(
  game: Game,
  bounds: ProvedBounds,
  digits: number,
): EnclosedSolution {
  const { policy, renewalState, certificate } = bounds;
  const policyLoss = lossOf(game, bounds);
  const value = decimalsOf(bounds, digits);
  const bias = bounds.bias && decimalsOf(bounds.bias, digits);
  return {
    ...solutionBase(game, policy, renewalState),
    exact: false,
    digits,
    value: value.middle,
    enclosure: value.ends,
    bias: bias?.middle,
    biasEnclosure: bias?.ends,
    policyOptimal: policyLoss === '0',
    policyLoss,
    certificate:
      certificate.kind === 'rounding'
        ? { kind: 'rounding', exact: written(certificate.exact) }
        : {
            kind: 'enclosure',
            ...writtenPair(certificate),
            bias: certificate.bias && writtenPair(certificate.bias),
          },
  };
}

function byExactSolve(game: Game, settings: EngineSettings, c?: number): ProvedBounds {
  try {
    const { value, bias, policy, renewalState, ...rest } = proved(
      game,
      runEngine(game, settings, c),
    );
    const certificate = {
      kind: 'rounding',
      exact: { value, bias, certificate: rest.certificate },
    } as const;
    return { policy, renewalState, certificate, ...intervalsOf(certificate) };
  } catch (error) {
    if (!isOverBudget(error)) throw error;
    const reason =
      'these digits need an exact solve (the game is beyond float64, or has cycles with rewards of both signs), and that passes the budget; raise --budget';
    throw limitError('over-budget', reason);
  }
}

/** Rigorous decimal enclosures, for games whose exact fractions are too long to hold. */
export function solveToDigits(
  game: Game,
  digits: number,
  options: SolveOptions = {},
): EnclosedSolution {
  return watched(options, () => {
    requireInteger('digits', digits, 0, limits.precision);
    const c = askedRenewalState(requireGame(game), options.renewalState);
    const settings = engineSettings(options.budget);
    // An exact solve also settles ties.
    const bounds = flatOf(game).size > settings.small && proveBounds(game, digits, settings, c);
    return toEnclosedSolution(game, bounds || byExactSolve(game, settings, c), digits);
  });
}
