import {
  allMoves,
  type Game,
  mapMoves,
  type Move,
  type State,
  surely,
  transitionsOf,
} from '../game/game.js';
import { decimalExponent } from '../numbers/decimals.js';
import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { solve } from '../solve/solve.js';
import { range } from '../support/lists.js';
import { fades, renews } from './traits.js';

const HALF = Rational.of(1, 2);

function height({ numerator, denominator }: Rational): bigint {
  return (
    2n * ((numerator < 0n ? -numerator : numerator) + 4n * denominator) + (numerator < 0n ? 1n : 0n)
  );
}

/** States, moves, transitions, then the size of the numbers. It falls with every shrink. */
function complexity(game: Game): bigint[] {
  const moves = allMoves(game);
  const transitions = moves.flatMap(({ to }) => to);
  const numbers = [
    ...moves.flatMap(({ reward, discount }) => [reward, discount]),
    ...transitions.map(({ probability }) => probability),
  ];
  const counts = [game.states.length, moves.length, transitions.length].map(BigInt);
  return [...counts, numbers.reduce((total, x) => total + height(x), 0n)];
}

export function isSimpler(a: Game, b: Game): boolean {
  const [first, second] = [complexity(a), complexity(b)];
  const k = first.findIndex((count, j) => count !== second[j]);
  return k >= 0 && first[k] < second[k];
}

/** Names are positions again. */
function rebuilt({ criterion }: Game, states: readonly State[]): Game {
  const renamed = states.map(({ player, actions }, i) => ({
    name: `${i}`,
    player,
    actions: actions.map(({ replies }, a) => ({
      name: `${a}`,
      replies: replies.map((move, b) => ({ ...move, name: `${player === 'min' ? a : b}` })),
    })),
  }));
  return { criterion, states: renamed };
}

/** What led to the state leads to `heir`, or else back to where it came from. */
function withoutState(game: Game, gone: number, heir?: number): Game {
  const redirected = mapMoves(game, (move, i) => {
    const targets = move.to
      .map(({ state }) => (state === gone ? (heir ?? i) : state))
      .map((j) => (j > gone ? j - 1 : j));
    return {
      ...move,
      to: transitionsOf(
        targets,
        move.to.map(({ probability }) => probability),
      ),
    };
  });
  return rebuilt(game, redirected.states.toSpliced(gone, 1));
}

/** Self-loops take the place of moves into a state, with rewards that keep the solution, and so every tie. */
function* fewerStatesSameSolution(game: Game): Generator<Game> {
  if (game.states.length === 1 || !(fades(game) || renews(game))) return;
  const { value, bias } = solve(game);
  const v = bias ?? (value as readonly Rational[]);
  for (const gone of range(game.states.length).reverse()) {
    const paid = mapMoves(game, (move, i) => {
      const weight =
        move.to.find(({ state }) => state === gone)?.probability.mul(move.discount) ?? ZERO;
      return { ...move, reward: move.reward.add(weight.mul(v[gone].sub(v[i]))) };
    });
    yield withoutState(paid, gone);
  }
}

function* fewerStates(game: Game): Generator<Game> {
  const { states } = game;
  for (const gone of states.length > 1 ? range(states.length).reverse() : []) {
    const successors = states[gone].actions.flatMap(({ replies }) =>
      replies.flatMap(({ to }) => to.map(({ state }) => state)),
    );
    for (const heir of [...new Set(successors)].filter((j) => j !== gone))
      yield withoutState(game, gone, heir);
    yield withoutState(game, gone);
  }
}

function* fewerChoices(game: Game): Generator<Game> {
  const { states } = game;
  const without = <T>(list: readonly T[], k: number): readonly T[] =>
    list.length > 1 ? list.toSpliced(k, 1) : list;
  const withoutReply = (state: State, b: number, only?: number): State => ({
    ...state,
    actions: state.actions.map((action, a) =>
      (only ?? a) === a ? { ...action, replies: without(action.replies, b) } : action,
    ),
  });
  // The same move of every state at once, for layouts that need equally many in each.
  for (const b of range(states[0].actions[0].replies.length))
    yield rebuilt(
      game,
      states.map((state) => withoutReply(state, b)),
    );
  for (const [i, state] of states.entries()) {
    for (const [a, { replies }] of state.actions.entries()) {
      yield rebuilt(game, states.with(i, { ...state, actions: without(state.actions, a) }));
      for (const b of replies.keys())
        yield rebuilt(game, states.with(i, withoutReply(state, b, a)));
    }
  }
}

function* simplerMoves(move: Move, isDiscounted: boolean): Generator<Move> {
  const { to, reward } = move;
  for (const { state } of to) yield { ...move, to: surely(state) };
  for (const k of to.length > 1 ? to.keys() : []) {
    yield {
      ...move,
      to: [to[k], to[(k + 1) % to.length]].map(({ state }) => ({ state, probability: HALF })),
    };
  }
  const truncated = (x: Rational): Rational => Rational.of(x.numerator / x.denominator);
  // Long numbers lose half their digits at once, and only short ones go down by 1: else shrinking would never end.
  const sign = Rational.of(reward.sign());
  const size = reward.sign() === 0 ? 0 : decimalExponent(reward);
  const rewards = [
    ZERO,
    sign,
    sign.mul(Rational.of(10).pow(Math.trunc(size / 2))),
    truncated(reward),
    truncated(reward.mul(HALF)),
    reward.abs(),
    size <= 1 ? reward.sub(sign) : reward,
  ];
  for (const simpler of rewards) yield { ...move, reward: simpler };
  if (isDiscounted) for (const discount of [HALF, Rational.of(2)]) yield { ...move, discount };
}

function* simplerNumbers(game: Game): Generator<Game> {
  const isDiscounted = game.criterion === 'discounted';
  for (const discount of isDiscounted ? [HALF, Rational.of(3, 4), Rational.of(7, 8)] : [])
    yield mapMoves(game, (move) => ({ ...move, discount }));
  for (const factor of [Rational.of(1024), Rational.of(4), ONE.div(Rational.of(16)), HALF]) {
    yield mapMoves(game, (move) => ({ ...move, reward: move.reward.mul(factor) }));
  }
  const moves = allMoves(game);
  for (const [k, move] of moves.entries()) {
    for (const simpler of simplerMoves(move, isDiscounted)) {
      let position = 0;
      yield mapMoves(game, (other) => (position++ === k ? simpler : other));
    }
  }
}

/** Strictly simpler games of the same criterion, boldest first. `adapt` may change or drop each. */
export function* simplerGames(
  game: Game,
  adapt: (candidate: Game) => Game | undefined,
): Generator<Game> {
  for (const source of [fewerStates, fewerChoices, fewerStatesSameSolution, simplerNumbers]) {
    for (const candidate of source(game)) {
      const adapted = isSimpler(candidate, game) ? adapt(candidate) : undefined;
      if (adapted && isSimpler(adapted, game)) yield adapted;
    }
  }
}
