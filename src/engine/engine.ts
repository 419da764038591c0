import { type Certificate, findFlaw } from '../certificate/kernel.js';
import type { FlatGame } from '../game/flat.js';
import type { Game } from '../game/game.js';
import { Play } from '../graph/play.js';
import { flatOf } from '../game/view.js';
import { limitOf } from '../numbers/extended.js';
import type { Rational } from '../numbers/rational.js';
import { reduceAll } from '../numbers/reduce-all.js';
import { internalError } from '../support/errors.js';
import { chooseRenewalState, decideFading, requireFading } from './assumptions.js';
import { solveExpansion } from './expansion.js';
import { solveFading } from './fading.js';
import { floatRewards } from './float-game.js';
import { Guesser, guessFading } from './guess.js';
import { solveProper } from './proper.js';
import { RestingGame } from './resting.js';
import type { EngineSettings, Outcome } from './settings.js';
import { settleFading, Settlement } from './settlement.js';
import { settlingCertificate } from './settling-ranks.js';
import { solveShortestPath } from './shortest-path.js';

/** The exact iteration that settled a game. spec/beyond.md describes the last two. */
export type Method =
  'policy-iteration' | 'hoffman-karp' | 'lexicographic' | 'proper-policy-iteration';

export interface EngineOutcome extends Outcome {
  readonly method: Method;
  readonly renewalState?: number;
}

function fading(
  game: FlatGame,
  certificate: Certificate<Rational>,
  settings: EngineSettings,
): EngineOutcome {
  const remainder = game.size > settings.small ? settleFading(game)?.remainder : undefined;
  const play = new Play(remainder?.game ?? game);
  if (settings.guess && play.game.moveCount > play.game.size) guessFading(play, { warmUp: true });
  const result = solveFading(play, settings);
  if ('diverges' in result) throw internalError('a game that was proved to fade diverges');
  return {
    method: 'policy-iteration',
    value: reduceAll(result.x.entries),
    policy: (remainder?.restore(play) ?? play).toPolicy(),
    certificate,
  };
}

function bySettling(game: FlatGame, settings: EngineSettings): Outcome | undefined {
  const settlement = Settlement.of(game, false);
  if (!settlement) return undefined;
  const byGraph = settlement.outcome();
  if (byGraph) return byGraph;
  const start = settlement.start();
  const result = solveProper(start, settings);
  if ('diverges' in result) return undefined;
  const value = settlement.valuesOf(reduceAll(result.x.entries));
  const play = settlement.remainder.restore(start.play);
  const outcome = {
    value,
    policy: play.toPolicy(),
    certificate: settlingCertificate(settlement, play, value),
  };
  return settlement.isOneSigned || !findFlaw(game, outcome) ? outcome : undefined;
}

function byResting(game: FlatGame, settings: EngineSettings): Outcome | undefined {
  const resting = RestingGame.of(game);
  const result = resting && solveProper(resting.start, settings);
  if (!resting || !result || 'diverges' in result) return undefined;
  const value = resting.valuesOf(reduceAll(result.x.entries));
  const play = resting.restore();
  return { value, policy: play.toPolicy(), certificate: settlingCertificate({}, play, value) };
}

/** Total reward at the cost of one term. Undefined where the graph does not allow that. */
function settled(game: FlatGame, settings: EngineSettings): EngineOutcome | undefined {
  if (game.size <= settings.small) return undefined;
  const outcome = byResting(game, settings) ?? bySettling(game, settings);
  return outcome && { ...outcome, method: 'proper-policy-iteration' };
}

function undiscountedStart(game: Game, settings: EngineSettings): Play {
  const play = new Play(flatOf(game));
  if (settings.guess) {
    const { reward } = floatRewards(play.game);
    new Guesser(play).runUndiscounted(reward, game.criterion === 'mean-payoff', true);
  }
  return play;
}

function meanPayoff(game: Game, settings: EngineSettings, asked?: number): EngineOutcome {
  const renewalState = chooseRenewalState(game, asked);
  const play = undiscountedStart(game, settings);
  const [value, bias] = solveExpansion(play, 2, settings, renewalState).map(reduceAll);
  const method = renewalState === undefined ? 'lexicographic' : 'hoffman-karp';
  return {
    method,
    value,
    bias,
    renewalState,
    policy: play.toPolicy(),
    certificate: { kind: 'half-line' },
  };
}

function totalReward(game: Game, settings: EngineSettings): EngineOutcome {
  const play = undiscountedStart(game, settings);
  const terms = solveExpansion(play, 3, settings).map(reduceAll);
  const value = terms[0].map((gain, i) => limitOf(gain, terms[1][i]));
  return {
    method: 'lexicographic',
    value,
    policy: play.toPolicy(),
    certificate: { kind: 'expansion', terms },
  };
}

/** Guesses in floats, then solves exactly. The caller must put the outcome through the kernel. */
export function runEngine(
  game: Game,
  settings: EngineSettings,
  renewalState?: number,
): EngineOutcome {
  const flat = flatOf(game);
  if (game.criterion === 'mean-payoff') return meanPayoff(game, settings, renewalState);
  if (game.criterion === 'discounted') return fading(flat, requireFading(game, settings), settings);
  const decision = decideFading(game, settings);
  if ('certificate' in decision) return fading(flat, decision.certificate, settings);
  if (game.criterion === 'total-reward')
    return settled(flat, settings) ?? totalReward(game, settings);
  return { ...solveShortestPath(game, settings), method: 'proper-policy-iteration' };
}
