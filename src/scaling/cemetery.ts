import { largestMass } from '../analysis/spectral.js';
import { type Game, mapMoves, mass, ownedState, surely, unusedName } from '../game/game.js';
import { requireCriterion } from '../game/validate.js';
import { type Numeric, ONE, Rational, ZERO } from '../numbers/rational.js';
import { assumptionError } from '../support/errors.js';

/**
 * The same game with the one discount λ, by default the largest that it has. The mass that a move
 * lacks goes to a new last state, the cemetery, whose value is 0.
 */
export function withCemetery(game: Game, lambda?: Numeric): Game {
  const heaviest = largestMass(requireCriterion(game, 'discounted'));
  const discount = lambda === undefined ? heaviest : Rational.from(lambda);
  if (discount.lt(heaviest) || !discount.lt(ONE)) {
    const reason = `a cemetery needs γ ≤ λ < 1, but γ reaches ${heaviest.toString()} and λ is ${discount.toString()}`;
    throw assumptionError('discount-too-large', reason);
  }
  const cemetery = game.states.length;
  const { states, ...rest } = mapMoves(game, (move) => {
    const share = discount.sign() === 0 ? ZERO : mass(move).div(discount);
    const to = [
      ...move.to.map(({ state, probability }) => ({ state, probability: probability.mul(share) })),
      { state: cemetery, probability: ONE.sub(share) },
    ];
    return { ...move, discount, to: to.filter(({ probability }) => probability.sign() > 0) };
  });
  const stay = { name: 'rest', reward: ZERO, discount, to: surely(cemetery) };
  return { ...rest, states: [...states, ownedState(unusedName(game, 'cemetery'), 'max', [stay])] };
}
