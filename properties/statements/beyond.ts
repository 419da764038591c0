import { allMoves, type Game, mapMoves, movesOf } from '../../src/game/game.js';
import { gameClass } from '../../src/generate/classes.js';
import { fades } from '../../src/generate/traits.js';
import { verify } from '../../src/judge/verify.js';
import { isInfinite, type Value } from '../../src/numbers/extended.js';
import { ONE, Rational, ZERO } from '../../src/numbers/rational.js';
import { largest, type Vector } from '../../src/numbers/vectors.js';
import { solveBlackwell } from '../../src/solve/paper.js';
import type { Solution } from '../../src/solve/solution.js';
import { solve } from '../../src/solve/solve.js';
import {
  BruteForce,
  gainAndBias,
  matrixOf,
  movesUnder,
  sameValues,
  shapley,
  yieldOf,
} from '../definitions.js';
import { equal } from '../matrices.js';
import { ANY_GAME, type Hypothesis, type Statement } from '../statement.js';
import type { Trial } from '../trial.js';

const MEAN_PAYOFF: Hypothesis = {
  text: 'the game is mean-payoff',
  holds: ({ criterion }) => criterion === 'mean-payoff',
  classes: ['multichain-game', 'multichain-mdp'],
};

const TOTAL_REWARD: Hypothesis = {
  text: 'the game is total-reward',
  holds: ({ criterion }) => criterion === 'total-reward',
  classes: ['total-reward-game', 'total-reward-mdp'],
};

const SHORTEST_PATH: Hypothesis = {
  text: 'the game is shortest-path, with no negative reward',
  holds: gameClass('shortest-path-game').contains,
  classes: ['shortest-path-game'],
};

/** Solves, and holds the value and both policies to brute force. */
function solvedRightly(trial: Trial): Solution {
  const solution = solve(trial.game);
  const brute = new BruteForce(trial.game);
  trial.require(sameValues(solution.value, brute.minMax()), 'the value is min_σ max_δ');
  trial.require(brute.isSolution(solution), 'both policies attain the value from every state');
  trial.note('an infinite value', solution.value.some(isInfinite));
  return solution;
}

// #region half-line
export const halfLine: Statement = {
  id: 'half-line',
  title: 'Every mean-payoff game has an invariant half-line, whose direction is the value',
  hypothesis: MEAN_PAYOFF,
  enumerates: true,
  evidence: { 'the gain varies': 0.05, 'both players choose': 0.15 },
  conclusion(trial) {
    const { game } = trial;
    const { value, bias: v = [] } = solvedRightly(trial);
    const chi = value as Vector;
    trial.note(
      'the gain varies',
      chi.some((gain) => !gain.equals(chi[0])),
    );
    // Past this t, no move's line in t crosses the claimed one again.
    const crossings = game.states.flatMap((state, i) =>
      movesOf(state).map((move) => {
        const slope = yieldOf({ ...move, reward: ZERO }, chi).sub(chi[i]);
        return slope.sign() === 0 ? ZERO : yieldOf(move, v).sub(v[i]).sub(chi[i]).div(slope).abs();
      }),
    );
    const t = largest(crossings).add(trial.positive());
    const line = (time: Rational): Vector => v.map((entry, i) => entry.add(time.mul(chi[i])));
    trial.require(equal(shapley(game, line(t)), line(t.add(ONE))), 'f(v + tχ) = v + (t + 1)χ');
  },
};
// #endregion half-line

// #region total-reward
export const totalReward: Statement = {
  id: 'total-reward',
  title: 'Every total-reward game has a value, which stationary policies attain',
  hypothesis: TOTAL_REWARD,
  enumerates: true,
  evidence: { 'an infinite value': 0.08, 'an endless optimal play': 0.08 },
  conclusion(trial) {
    const { value, policy } = solvedRightly(trial);
    const P = matrixOf(movesUnder(trial.game, policy));
    const endless = gainAndBias(
      P,
      value.map(() => ONE),
    ).gain;
    trial.note(
      'an endless optimal play',
      endless.some((chance, i) => chance.sign() > 0 && !isInfinite(value[i])),
    );
  },
};
// #endregion total-reward

// #region blackwell
export const blackwell: Statement = {
  id: 'blackwell',
  title: 'Algorithm 2 with discount 1 − ε gives the gain, the bias and the total reward',
  hypothesis: {
    text: 'the game is mean-payoff or total-reward',
    holds: (game) => MEAN_PAYOFF.holds(game) || TOTAL_REWARD.holds(game),
    classes: [...MEAN_PAYOFF.classes, ...TOTAL_REWARD.classes],
  },
  enumerates: true,
  evidence: { 'an infinite value': 0.04, 'both players choose': 0.15 },
  conclusion(trial) {
    const { game } = trial;
    const { policy, gain, bias, totalReward: total } = solveBlackwell(game);
    const moves = movesUnder(game, policy);
    const own = gainAndBias(
      matrixOf(moves),
      moves.map(({ reward }) => reward),
    );
    trial.require(
      equal(gain, own.gain) && equal(bias, own.bias),
      "the first two terms are the policies' gain and bias",
    );
    const value = game.criterion === 'mean-payoff' ? gain : total;
    trial.require(new BruteForce(game).isSolution({ value, policy }), 'the policies are optimal');
    trial.require(sameValues(value, solve(game).value), 'the engine agrees');
    trial.note('an infinite value', value.some(isInfinite));
  },
};
// #endregion blackwell

// #region shortest-path
export const shortestPath: Statement = {
  id: 'shortest-path',
  title: 'Reward up to a target has a value, which min attains while reaching the target',
  hypothesis: SHORTEST_PATH,
  enumerates: true,
  evidence: { 'an infinite value': 0.1, 'both players choose': 0.3 },
  conclusion: (trial) => void solvedRightly(trial),
};
// #endregion shortest-path

// #region certificate
/** The solution with some of its parts replaced, in ways that keep the others plausible. */
function tampered(trial: Trial, solution: Solution): Solution {
  const { game, random } = trial;
  const i = random.integer(0, game.states.length - 1);
  const nudged = (vector: readonly Value[]): Value[] => {
    const [old, step] = [
      vector[i],
      Rational.of(random.pick([-1, 1]), random.pick([1n, 10n ** 30n])),
    ];
    return vector.with(
      i,
      isInfinite(old) ? ZERO : random.pick<Value>([old.add(step), old.add(step), 'Infinity']),
    );
  };
  const { min, max } = trial.policy();
  // The honest solution of the same game with one reward changed.
  const forged = (): Solution => {
    const changed = random.pick(allMoves(game));
    return solve(
      mapMoves(game, (move) =>
        move === changed ? { ...move, reward: move.reward.add(trial.positive()) } : move,
      ),
    );
  };
  return random.pick([
    (): Solution => ({ ...solution, value: nudged(solution.value) }),
    (): Solution => ({ ...solution, policy: { ...solution.policy, min } }),
    (): Solution => ({ ...solution, policy: { ...solution.policy, max } }),
    (): Solution => ({
      ...solution,
      policy: { min, max },
      certificate: { kind: 'ranking', rank: random.shuffled([...min.keys()]) },
    }),
    forged,
  ])();
}

export const certificate: Statement = {
  id: 'certificate',
  title: 'A solution that verifies is right',
  hypothesis: {
    ...ANY_GAME,
    text: 'the game is one that `solve` takes',
    holds: (game: Game) =>
      fades(game) || [MEAN_PAYOFF, TOTAL_REWARD, SHORTEST_PATH].some(({ holds }) => holds(game)),
    classes: [
      'discounted-game',
      'expanding-game',
      'tied-game',
      'mean-payoff-game',
      'multichain-game',
      'total-reward-game',
      'total-reward-game',
      'shortest-path-game',
    ],
  },
  enumerates: true,
  evidence: { 'a wrong solution': 0.6 },
  conclusion(trial) {
    const { game } = trial;
    const [solution, brute] = [solve(game), new BruteForce(game)];
    trial.require(verify(game, solution).ok, 'our own solution verifies');
    for (let attempt = 0; attempt < 6; attempt++) {
      const other = tampered(trial, solution);
      const isRight = brute.isSolution(other);
      trial.note('a wrong solution', !isRight);
      trial.require(
        isRight || !verify(game, other).ok,
        'a solution that is no longer right is refused',
      );
    }
  },
};
// #endregion certificate
