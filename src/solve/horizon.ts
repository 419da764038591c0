import { engineSettings } from '../engine/settings.js';
import type { FlatGame } from '../game/flat.js';
import type { Game, Policy } from '../game/game.js';
import { numbered } from '../game/policy.js';
import { requireGame, requireVector } from '../game/validate.js';
import { flatOf } from '../game/view.js';
import { type RoundingMode, toFixed } from '../numbers/decimals.js';
import { type Fraction, Sum } from '../numbers/fraction.js';
import { ONE_ID } from '../numbers/pool.js';
import { type Numeric, Rational, ZERO } from '../numbers/rational.js';
import { reduceAll } from '../numbers/reduce-all.js';
import { inputError, limitError, requireInteger } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { filled, range } from '../support/lists.js';
import { checkpointAt, watched, type WatchOptions } from '../support/progress.js';
import { plural } from '../support/text.js';
import { type ActionValues, decimalActionValues, greedyActionValues } from './action-table.js';
import type { Enclosure } from './digits.js';
import { induct, type Induction } from './induction.js';
import { type SolutionBase, solutionBase } from './solution.js';
import { firstStage, growthDigits } from './stages.js';

export interface HorizonOptions extends WatchOptions {
  /** What each state pays if the play is there after the last move. By default 0. */
  readonly terminal?: readonly Numeric[];
  /** Takes the place of the game's own discounts. */
  readonly discount?: Numeric;
  /** False leaves `policies` out. */
  readonly policies?: boolean;
  /** Adds what each first move is worth. */
  readonly actionValues?: boolean;
  /** Proved decimals in place of fractions. */
  readonly digits?: number;
  /** Megabytes that the numbers may take, and the policies again. Default 128. */
  readonly budget?: number;
}

interface HorizonBase extends SolutionBase {
  readonly horizon: number;
  /** What was asked, in words. */
  readonly question: string;
  readonly method: 'backward-induction';
  /** One per move, the first move first. `policy` is the first of them. */
  readonly policies?: readonly Policy[];
}

/** The exact value of `horizon` moves. */
export interface HorizonSolution extends HorizonBase, Partial<ActionValues<Rational>> {
  readonly exact: true;
  readonly value: readonly Rational[];
}

/** The value of `horizon` moves, to within 10^−digits. */
export interface EnclosedHorizonSolution extends HorizonBase, Partial<ActionValues<string>> {
  readonly exact: false;
  readonly digits: number;
  readonly value: readonly string[];
  readonly enclosure: Enclosure;
  readonly policyOptimal: boolean;
  /** Neither player loses more than this by following `policies`. */
  readonly policyLoss: string;
}

export function withDiscount(game: Game, given?: Numeric): FlatGame {
  const flat = flatOf(game);
  if (given === undefined) return flat;
  const discount = Rational.from(given);
  if (discount.sign() < 0) throw inputError('negative-discount', 'a discount cannot be negative');
  if (game.isReachability) throw inputError('bad-question', 'a probability takes no discount');
  const ids = new Int32Array(flat.moveCount).fill(flat.numbers.add(discount));
  return flat.with({ criterion: 'discounted', discount: ids });
}

export function terminalValues(game: Game, terminal?: readonly Numeric[]): Rational[] {
  const flat = flatOf(game);
  if (game.isReachability) {
    if (terminal) throw inputError('bad-question', 'a probability takes no terminal values');
    // A target pays as it is left, and one that the last move enters must count too.
    return range(flat.size).map((i) => flat.numbers.exact(flat.reward[flat.firstMove(i)]));
  }
  if (!terminal) return filled(flat.size, ZERO);
  if (!Array.isArray(terminal))
    throw inputError('bad-vector', 'the terminal values are not a list');
  const added = terminal.length === flat.size ? 0 : (game.addedStates ?? 0);
  return [...requireVector(flat.size - added, terminal), ...filled(added, ZERO)];
}

function questionOf(game: Game, flat: FlatGame, horizon: number): string {
  const moves = plural(horizon, 'move');
  if (game.isReachability)
    return `${game.question ?? 'the probability of the target'} within ${moves}`;
  const ids = new Set(flat.discount.filter((_, move) => !flat.ends(move)));
  if (ids.size > 1) return `the reward of ${moves}, each with its own discount`;
  const [id = ONE_ID] = ids;
  if (id !== ONE_ID)
    return `the reward of ${moves}, with discount ${String(flat.numbers.exact(id))}`;
  return game.question && flat === flatOf(game) && flat.criterion !== 'mean-payoff'
    ? `${game.question}, over at most ${moves}`
    : `the reward of ${moves}, undiscounted`;
}

/**
 * Each rounding loses under a unit, and a move multiplies what is lost by at most λ. So with these
 * places, the value is less than 10^−(digits + 2) above what is computed.
 */
function placesFor(game: FlatGame, horizon: number, digits: number): number {
  return digits + 2 + String(horizon + 1).length + growthDigits(game, horizon);
}

function exactPart(
  game: FlatGame,
  { value, worths }: Induction,
): Omit<HorizonSolution, keyof HorizonBase> {
  return {
    exact: true,
    value: reduceAll(value),
    ...(worths && greedyActionValues(game, reduceAll(worths))),
  };
}

function decimalPart(
  game: FlatGame,
  { value, worths }: Induction,
  digits: number,
): Omit<EnclosedHorizonSolution, keyof HorizonBase> {
  const slack = { numerator: 1n, denominator: 10n ** BigInt(digits + 2) };
  const written = (vector: readonly Fraction[], places: number, mode?: RoundingMode): string[] =>
    vector.map((x, i) => {
      checkpointAt(i, 'rounding');
      return toFixed(mode === 'ceiling' ? new Sum().add(x).add(slack).total() : x, places, mode);
    });
  const policyOptimal = game.moveCount === game.size;
  return {
    exact: false,
    digits,
    value: written(value, digits),
    enclosure: {
      lower: written(value, digits + 1, 'floor'),
      upper: written(value, digits + 1, 'ceiling'),
    },
    policyOptimal,
    policyLoss: policyOptimal ? '0' : `1e-${digits + 2}`,
    ...(worths && decimalActionValues(game, worths, digits)),
  };
}

function renumbered(game: Game, policies?: readonly Policy[]): Policy[] | undefined {
  let last: Policy;
  return policies?.map((policy, k) =>
    policy === policies[k - 1] ? last : (last = numbered(game, policy)),
  );
}

/**
 * The value of the game that stops after `horizon` moves, f^horizon(terminal), with a policy per
 * move. The rewards add up under every criterion. For a game that was read with `reach`, this is
 * the probability of reaching the target within that many moves.
 */
export function solveHorizon(
  game: Game,
  horizon: number,
  options?: HorizonOptions & { readonly digits?: undefined },
): HorizonSolution;
export function solveHorizon(
  game: Game,
  horizon: number,
  options: HorizonOptions & { readonly digits: number },
): EnclosedHorizonSolution;
export function solveHorizon(
  game: Game,
  horizon: number,
  options?: HorizonOptions,
): HorizonSolution | EnclosedHorizonSolution;
export function solveHorizon(
  game: Game,
  horizon: number,
  options: HorizonOptions = {},
): HorizonSolution | EnclosedHorizonSolution {
  return watched(options, () => {
    const { digits, actionValues = false, policies = true } = options;
    requireInteger('the horizon', horizon, 0, Number.MAX_SAFE_INTEGER);
    if (actionValues && horizon === 0)
      throw inputError('bad-option', 'action values need a horizon of at least 1');
    const flat = withDiscount(requireGame(game), options.discount);
    const { budgetBits } = engineSettings(options.budget);
    let unit: bigint | undefined;
    if (digits !== undefined) {
      const places = placesFor(
        flat,
        horizon,
        requireInteger('digits', digits, 0, limits.precision),
      );
      if (places * Math.log2(10) * flat.size > budgetBits)
        throw limitError(
          'over-budget',
          'these digits pass the budget; ask for fewer, or raise --budget',
        );
      unit = 10n ** BigInt(places);
    }
    const stage = firstStage(flat, terminalValues(game, options.terminal), unit);
    const run = induct(flat, stage, horizon, {
      budgetBits,
      keepsPolicies: policies,
      keepsWorths: actionValues,
    });
    return {
      ...solutionBase(game, run.policy),
      criterion: flat.criterion,
      horizon,
      question:
        questionOf(game, flat, horizon) + (options.terminal ? ', with terminal values' : ''),
      method: 'backward-induction',
      policies: renumbered(game, run.policies),
      ...(digits === undefined ? exactPart(flat, run) : decimalPart(flat, run, digits)),
    };
  });
}
