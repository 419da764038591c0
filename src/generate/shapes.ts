import {
  type Criterion,
  type Game,
  type Move,
  ownedState,
  type Player,
  type State,
  surely,
  type Transition,
} from '../game/game.js';
import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { filled, range } from '../support/lists.js';
import type { Random } from '../support/random.js';

// Every number here is a short dyadic fraction, so exact in both binary and decimal.

/** Who chooses: one player everywhere, or both. */
export type Control = Player | 'both';

export interface Shape {
  readonly criterion: Criterion;
  readonly control: Control;
  /** The distinct targets of one move of state i. None ends the play. */
  targets(i: number): readonly number[];
  discount?(): Rational;
  reward?(): Rational;
}

export const fraction = (numerator: number, denominator = 1): Rational =>
  Rational.of(numerator, denominator);

export const DISCOUNTS = [
  fraction(1, 2),
  fraction(3, 4),
  fraction(7, 8),
  fraction(15, 16),
  fraction(63, 64),
];

/** Quarters or eighths, at least one for each target. */
function spread(random: Random, targets: readonly number[]): Transition[] {
  const whole = random.pick([4, 8]);
  const shares = filled(targets.length, 1);
  for (let left = whole - targets.length; left > 0 && targets.length > 0; left--)
    shares[random.integer(0, targets.length - 1)]++;
  return targets.map((state, k) => ({ state, probability: fraction(shares[k], whole) }));
}

/** The given targets and up to `most` others from the pool. */
export function withOthers(
  random: Random,
  given: readonly number[],
  pool: readonly number[],
  most: number,
): number[] {
  const others = range(pool.length > 0 ? random.integer(0, most) : 0).map(() => random.pick(pool));
  return [...new Set([...given, ...others])].sort((a, b) => a - b);
}

export function anyTargets(random: Random, size: number): () => number[] {
  const states = range(size);
  return () => withOthers(random, [random.pick(states)], states, 2);
}

/** A state in which only `control` chooses, if it names a player, or else one of any kind. */
function stateOf(
  random: Random,
  name: string,
  control: Control,
  move: (name: string) => Move,
): State {
  const moves = (counts: readonly number[]): Move[] =>
    range(random.pick(counts)).map((k) => move(`${k}`));
  const kind = control === 'both' ? random.pick(['min', 'max', 'both', 'both'] as const) : control;
  if (kind !== 'both')
    return ownedState(name, kind, moves(control === 'both' ? [1, 2, 2, 3] : [1, 2, 2, 3, 3, 4]));
  return {
    name,
    actions: range(random.pick([2, 2, 3])).map((a) => ({
      name: `${a}`,
      replies: moves([1, 2, 2]),
    })),
  };
}

export function randomGame(random: Random, size: number, shape: Shape): Game {
  const unit = random.pick([ONE, ONE, ONE, fraction(1, 4), fraction(1, 1024), fraction(16)]);
  const move = (i: number, name: string): Move => ({
    name,
    reward: shape.reward?.() ?? fraction(random.integer(-9, 9)).mul(unit),
    discount: shape.discount?.() ?? ONE,
    to: spread(random, shape.targets(i)),
  });
  const states = range(size).map((i) =>
    stateOf(random, `${i}`, shape.control, (name) => move(i, name)),
  );
  return { criterion: shape.criterion, states };
}

/** Every move can go one step closer to the first state of a hidden order, which therefore renews. */
export function renewingTargets(
  random: Random,
  size: number,
  style: 'any' | 'long',
): (i: number) => number[] {
  const order = random.shuffled(range(size));
  const rank = range(size);
  order.forEach((state, k) => (rank[state] = k));
  if (style === 'any')
    return (i) =>
      withOthers(random, [order[random.integer(0, Math.max(0, rank[i] - 1))]], order, 2);
  // Only a full descent returns. States above `top` are transient, and all cycles are multiples of `period`.
  const top = random.integer(Math.floor(size / 2), size - 1);
  const period = random.pick([1, top + 1, top % 2 === 1 ? 2 : 1]);
  return (i) => {
    const next = rank[i] === 0 ? top : rank[i] - 1;
    const pool = order.filter(
      (_, k) => k >= next && k <= Math.max(top, next) && (k - next) % period === 0,
    );
    return withOthers(random, [order[next]], pool, 1);
  };
}

/** Many self-loops and sure moves, which give several recurrent classes and periodic ones. */
export function stickyTargets(
  random: Random,
  size: number,
  endChance: number,
): (i: number) => number[] {
  const states = range(size);
  return (i) => {
    if (random.chance(endChance)) return [];
    if (random.chance(0.25)) return [i];
    return withOthers(random, [random.pick(states)], states, random.pick([0, 0, 2]));
  };
}

/**
 * New rewards that make a hidden whole-number vector the solution, with each choice either tied
 * with the best or worse by one of `gaps`.
 */
export function planted(random: Random, game: Game, gaps: readonly Rational[]): Game {
  const hidden = game.states.map(() => fraction(random.integer(-4, 4)));
  const gain = game.criterion === 'mean-payoff' ? fraction(random.integer(-2, 2)) : ZERO;
  const gapsFor = (count: number): Rational[] =>
    random.shuffled(
      range(count).map((k) => (k === 0 ? ZERO : k === 1 ? gaps[0] : random.pick(gaps))),
    );
  const states = game.states.map((state, i) => {
    const surplus = gapsFor(state.actions.length);
    const actions = state.actions.map(({ name, replies }, a) => {
      const shortfall = gapsFor(replies.length);
      const rewarded = replies.map((move, b) => {
        const future = move.to.reduce(
          (sum, next) => sum.add(next.probability.mul(hidden[next.state])),
          ZERO,
        );
        return {
          ...move,
          reward: gain
            .add(hidden[i])
            .sub(future.mul(move.discount))
            .add(surplus[a])
            .sub(shortfall[b]),
        };
      });
      return { name, replies: rewarded };
    });
    return { ...state, actions };
  });
  return { ...game, states };
}

export interface Corridor {
  readonly criterion: 'discounted' | 'mean-payoff';
  readonly control: Control;
  /** The states from the entrance to the prize. */
  readonly order: readonly number[];
  readonly discount: Rational;
  toll(): Rational;
}

/**
 * Each state may rest, or pay a toll to walk towards a prize at the end. From "all rest", news of
 * the prize travels one state per step, so n states force n policy changes. Under mean payoff the
 * discount becomes the chance not to be sent back to the entrance.
 */
export function corridor({ criterion, control, order, discount, toll }: Corridor): Game {
  const size = order.length;
  // Enough to pay for every toll, seen from the entrance.
  const prize = fraction(2).pow(
    Math.ceil(Math.log2(4 * size)) +
      Math.ceil(size * ONE.sub(discount).div(discount).toNumber() * 1.5),
  );
  const move = (name: string, gain: Rational, target: number): Move => {
    const reward = control === 'max' ? gain : gain.neg();
    if (criterion === 'discounted') return { name, reward, discount, to: surely(target) };
    const to = [
      { state: order[0], probability: ONE.sub(discount) },
      { state: target, probability: discount },
    ];
    return { name, reward, discount: ONE, to: target === order[0] ? surely(target) : to };
  };
  const states = new Array<State>(size);
  order.forEach((i, k) => {
    const moves = [
      move('0', ZERO, i),
      k + 1 < size ? move('1', toll().neg(), order[k + 1]) : move('1', prize, i),
    ];
    const actions = moves.map((own) => ({
      name: own.name,
      replies: [
        { ...own, name: '0' },
        { ...own, name: '1', reward: own.reward.add(ONE) },
      ],
    }));
    states[i] = control === 'both' ? { name: `${i}`, actions } : ownedState(`${i}`, control, moves);
  });
  return { criterion, states };
}
