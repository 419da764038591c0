import {
  check,
  type CheckOptions,
  type Game,
  type MoveSpec,
  parseAnswer,
  parseGame,
} from 'policy-oracle';
import { engineSettings } from '../../src/engine/settings.js';
import type { Names } from '../../src/game/flat.js';
import { flatOf, gameOf, notesOf } from '../../src/game/view.js';
import { proveBounds } from '../../src/solve/bounds.js';
import { toEnclosedSolution } from '../../src/solve/digits.js';
import { solutionDocument } from '../../src/solve/document.js';

/** The codes of the faults, and then of what is undecided. */
export function codes(game: Game, answer: unknown, options: CheckOptions = {}): string[] {
  const { findings, undecided } = check(game, answer, options);
  return [...findings, ...undecided].map(({ code }) => code);
}

/** Each finding as `code at state: message`, and then each warning. Hints are off unless asked for. */
export function said(game: Game, answer: unknown, options: CheckOptions = {}): string[] {
  const { findings, undecided, warnings } = check(game, answer, { hints: false, ...options });
  const lines = [...findings, ...undecided].map(
    ({ code, state, message }) => `${code}${state === undefined ? '' : ` at ${state}`}: ${message}`,
  );
  return [...lines, ...warnings];
}

/** As it comes back from a file. */
export const stored = (value: unknown) => parseAnswer(JSON.stringify(value));

export const documentOf = (game: Game, solution: Parameters<typeof solutionDocument>[1]) =>
  JSON.parse(JSON.stringify(solutionDocument(game, solution)));

/** The document of six digits, with a certificate of bounds. */
export const bounded = (game: Game) =>
  documentOf(game, toEnclosedSolution(game, proveBounds(game, 6, engineSettings())!, 6));

export function noted(game: Game, notes: Partial<Game>): Game {
  return gameOf(flatOf(game), { ...notesOf(game), ...notes });
}

export function withNames(game: Game, names: Names): Game {
  const flat = flatOf(game);
  return gameOf(flat.with({ names: { ...flat.names, ...names } }), notesOf(game));
}

/** Moves that end the play, by name and reward. */
export const ending = (rewards: Record<string, number> | [string, number][]): MoveSpec[] =>
  (Array.isArray(rewards) ? rewards : Object.entries(rewards)).map(([name, reward]) => ({
    name,
    reward,
    to: {},
  }));

export const toolbox = (model: object, options: object = {}) =>
  parseGame(JSON.stringify(model), { from: 'toolbox', discount: 0.5, ...options });

/** So small that no long fraction fits. */
export const NO_BUDGET = 1e-9;
