// The trusted base. spec/certificates.md proves that a claim which passes is true.
import type { Game, Move, Policy } from '../game/game.js';
import { compareValues, type Infinite, isInfinite } from '../numbers/extended.js';
import { compareFractions, type Fraction, shareDenominator, Sum } from '../numbers/fraction.js';
import { ONE, ZERO } from '../numbers/rational.js';

/** What proves a solution, beside its value, bias and policies. */
export type Certificate<N> =
  /** Every move loses mass, or can lead to a state of lower rank. */
  | { readonly kind: 'ranking'; readonly rank: readonly number[] }
  /** φ > 0 and M φ < φ for every move. */
  | { readonly kind: 'scaling'; readonly phi: readonly N[] }
  /** f(bias + t·value) = bias + (t + 1)·value for all large t. */
  | { readonly kind: 'half-line' }
  /** The first three terms of the discounted value, as the discount rises to 1. */
  | { readonly kind: 'expansion'; readonly terms: readonly (readonly N[])[] }
  /** Min ends the play where the value is finite, and max can prevent that elsewhere. */
  | { readonly kind: 'reachability'; readonly rank: readonly number[] };

/** Each list has one entry per state, and `policy` holds valid positions. */
export interface Claim {
  readonly value: readonly (Fraction | Infinite)[];
  readonly bias?: readonly Fraction[];
  readonly policy: Policy;
  readonly certificate: Certificate<Fraction>;
}

/** Why a claim is refused. */
export interface Flaw {
  readonly state?: number;
  readonly reason: string;
}

type Vector = readonly Fraction[];
/** The sign of what a move yields, less what the claim gives its state. */
type Excess = (move: Move, i: number) => number;
/** The flaw of one state, if it has one. */
type Test = (i: number) => string | false;

/** M x − x_i. */
function drift(move: Move, x: Vector, i: number): Sum {
  const sum = new Sum();
  for (const { state, probability } of move.to) sum.add(x[state], probability);
  return sum.multiply(move.discount).subtract(x[i]);
}

/** No reply to σ yields more than is claimed, and no action against δ yields less. */
function saddle(game: Game, { min, max }: Policy, excess: Excess): Test {
  return (i) => {
    for (const [a, { replies }] of game.states[i].actions.entries()) {
      for (const [b, move] of replies.entries()) {
        const sign = a === min[i] || b === max[i][a] ? excess(move, i) : 0;
        if (a === min[i] && sign > 0) return "max gets more than is claimed against min's policy";
        if (b === max[i][a] && sign < 0)
          return "min pays less than is claimed against max's policy";
      }
    }
    return false;
  };
}

function fixedPointExcess(value: Vector): Excess {
  const v = shareDenominator(value);
  return (move, i) => drift(move, v, i).add(ONE, move.reward).sign();
}

/** The first non-zero of P g − g, r + P h − h − g and P w − w − h. */
function lexicographicExcess(terms: readonly Vector[]): Excess {
  const [g, h, w] = terms.map(shareDenominator);
  return (move, i) =>
    drift(move, g, i).sign() ||
    drift(move, h, i).add(ONE, move.reward).subtract(g[i]).sign() ||
    (w ? drift(move, w, i).subtract(h[i]).sign() : 0);
}

function everyMove(game: Game, holds: (move: Move, i: number) => boolean, flaw: string): Test {
  return (i) =>
    !game.states[i].actions.every(({ replies }) => replies.every((move) => holds(move, i))) && flaw;
}

function stops(move: Move, i: number, rank: readonly number[]): boolean {
  const discount = compareFractions(move.discount, ONE);
  if (move.to.length === 0 || discount < 0) return true;
  return discount === 0 && move.to.some(({ state }) => rank[state] < rank[i]);
}

function reachabilityTests(game: Game, { value, policy }: Claim, rank: readonly number[]): Test[] {
  const lost = value.map((x) => x === 'Infinity');
  const finiteExcess = fixedPointExcess(value.map((x) => (isInfinite(x) ? ZERO : x)));
  const excess: Excess = (move, i) =>
    move.to.some(({ state }) => lost[state]) ? 1 : finiteExcess(move, i);
  const optimal = saddle(game, policy, excess);
  const spoils = ({ to }: Move, i: number): boolean =>
    to.some(({ state }) => lost[state] && rank[state] < rank[i]) ||
    (to.length > 0 && to.every(({ state }) => lost[state] && rank[state] <= rank[i]));
  const ranked: Test = (i) => {
    const { actions } = game.states[i];
    return lost[i]
      ? !actions.every(({ replies }, a) => spoils(replies[policy.max[i][a]], i)) &&
          "the ranks do not show that max's policy can keep the play from ending"
      : !actions[policy.min[i]].replies.every((move) => stops(move, i, rank)) &&
          "the ranks do not show that min's policy ends the play";
  };
  return [
    (i) => value[i] === '-Infinity' && 'the value is -Infinity',
    ranked,
    (i) => !lost[i] && optimal(i),
  ];
}

/** The tests that prove the claim, or undefined if its parts do not fit the game's criterion. */
function testsOf(game: Game, claim: Claim): Test[] | undefined {
  const { criterion } = game;
  const { value, bias, policy, certificate } = claim;
  if (certificate.kind === 'reachability') {
    return criterion === 'shortest-path'
      ? reachabilityTests(game, claim, certificate.rank)
      : undefined;
  }
  if (certificate.kind === 'expansion') {
    if (criterion !== 'total-reward' || certificate.terms.length !== 3) return undefined;
    const [g, h] = certificate.terms;
    const limit = (i: number): Fraction | Infinite =>
      g[i].numerator === 0n ? h[i] : g[i].numerator > 0n ? 'Infinity' : '-Infinity';
    return [
      (i) =>
        compareValues(value[i], limit(i)) !== 0 && 'the value is not the limit of the expansion',
      saddle(game, policy, lexicographicExcess(certificate.terms)),
    ];
  }
  if (!value.every((x): x is Fraction => !isInfinite(x))) return undefined;
  if (certificate.kind === 'half-line') {
    if (criterion !== 'mean-payoff' || bias === undefined) return undefined;
    return [saddle(game, policy, lexicographicExcess([value, bias]))];
  }
  if (criterion === 'mean-payoff') return undefined;
  const optimal = saddle(game, policy, fixedPointExcess(value));
  if (certificate.kind === 'ranking') {
    const flaw = 'the ranks do not show that every play fades';
    return [everyMove(game, (move, i) => stops(move, i, certificate.rank), flaw), optimal];
  }
  const phi = shareDenominator(certificate.phi);
  const shrinks = (move: Move, i: number): boolean =>
    phi[i].numerator > 0n && drift(move, phi, i).sign() < 0;
  return [everyMove(game, shrinks, 'φ does not satisfy 0 ≤ M φ < φ'), optimal];
}

/** One pass over the game. Gives undefined if the claim is proved. */
export function findFlaw(
  game: Game,
  claim: Claim,
  onState?: (i: number) => void,
): Flaw | undefined {
  const tests = testsOf(game, claim);
  if (!tests) {
    return {
      reason: `a ${claim.certificate.kind} certificate cannot prove this ${game.criterion} solution`,
    };
  }
  for (let state = 0; state < game.states.length; state++) {
    onState?.(state);
    for (const test of tests) {
      const reason = test(state);
      if (reason) return { state, reason };
    }
  }
  return undefined;
}
