import { runEngine } from '../engine/engine.js';
import { engineSettings } from '../engine/settings.js';
import type { Game } from '../game/game.js';
import { askedRenewalState, requireGame } from '../game/validate.js';
import { watched } from '../support/progress.js';
import { type Solution, type SolveOptions, toSolution } from './solution.js';

/** The exact value and optimal policies of a game, checked against their certificate. */
export function solve(game: Game, options: SolveOptions = {}): Solution {
  return watched(options, () => {
    const c = askedRenewalState(requireGame(game), options.renewalState);
    return toSolution(game, runEngine(game, engineSettings(options.budget), c));
  });
}
