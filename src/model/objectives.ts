// The game that each objective makes of a model. Every state keeps its number and its choices.
import { FlatGame, type Names, ownerCode } from '../game/flat.js';
import type { Criterion, Game, Player } from '../game/game.js';
import { withEndings } from '../game/subgame.js';
import { type GameNotes, gameOf } from '../game/view.js';
import { attract, stoppingRanks } from '../graph/attractor.js';
import { ONE_ID, ZERO_ID } from '../numbers/pool.js';
import type { Rational } from '../numbers/rational.js';
import { inputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { checkpointAt } from '../support/progress.js';
import { plural } from '../support/text.js';
import {
  choiceCount,
  membersOf,
  type Model,
  type Rewards,
  stateCount,
  type StateSet,
} from './model.js';

/** A model, who chooses in each of its states, and what its games are to say of themselves. */
export interface Arena {
  readonly model: Model;
  readonly playerOf: (state: number) => Player;
  readonly notes?: GameNotes;
}

/** Actions need not be unique in a state, and the names of moves must be. */
function moveNames(choiceStart: Int32Array, actionOf: Model['actionOf'], state: number): string[] {
  const first = choiceStart[state];
  const actions = range(choiceStart[state + 1] - first).map((k) => actionOf?.(first + k, state));
  const names = actions.map((action, k) => action ?? `${k}`);
  if (names.length === 1 || new Set(names).size === names.length) return names;
  return actions.map((action, k) => (action === undefined ? `${k}` : `${k}:${action}`));
}

/** These do not hold on to the model, whose unread rewards hold on to its files. */
function namesOf({ choiceStart, actionOf, stateName, valuation }: Model): Names {
  if (!actionOf) return { state: stateName, valuation };
  let last = { state: -1, names: [''] };
  const move = (state: number, action: number, reply: number): string => {
    if (last.state !== state) last = { state, names: moveNames(choiceStart, actionOf, state) };
    return last.names[action + reply];
  };
  return { state: stateName, valuation, move };
}

/** What each choice earns in one step: its state's reward and its own. */
export function stepRewards(model: Model, { ofState, ofChoice }: Rewards): Int32Array {
  if (!ofState) return ofChoice ?? new Int32Array(choiceCount(model));
  const { numbers, choiceStart } = model;
  const earned = new Int32Array(choiceCount(model));
  let [lastOwn, lastOther, lastSum] = [ZERO_ID, ZERO_ID, ZERO_ID];
  for (let i = 0; i < ofState.length; i++) {
    checkpointAt(i, 'building the game');
    const own = ofState[i];
    for (let c = choiceStart[i]; c < choiceStart[i + 1]; c++) {
      const other = ofChoice ? ofChoice[c] : ZERO_ID;
      if (own === ZERO_ID || other === ZERO_ID) {
        earned[c] = own === ZERO_ID ? other : own;
        continue;
      }
      if (own !== lastOwn || other !== lastOther) {
        [lastOwn, lastOther] = [own, other];
        lastSum = numbers.sum(own, other);
      }
      earned[c] = lastSum;
    }
  }
  return earned;
}

/** The flat game whose move c is the model's choice c. It shares the model's edges. */
export function flatGameOf(
  { model, playerOf }: Arena,
  criterion: Criterion,
  reward: Int32Array,
  discount = ONE_ID,
): FlatGame {
  const { numbers, choiceStart, edgeStart, target, probability } = model;
  const [size, moves] = [stateCount(model), choiceCount(model)];
  const [min, max] = [ownerCode('min'), ownerCode('max')];
  const owner = new Uint8Array(size);
  const actionStart = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    owner[i] = playerOf(i) === 'min' ? min : max;
    actionStart[i + 1] =
      actionStart[i] + (owner[i] === min ? choiceStart[i + 1] - choiceStart[i] : 1);
  }
  const moveStart = new Int32Array(actionStart[size] + 1);
  for (let i = 0; i < size; i++) {
    for (let a = actionStart[i], c = choiceStart[i]; a < actionStart[i + 1]; a++)
      moveStart[a] = c++;
  }
  moveStart[actionStart[size]] = moves;
  return new FlatGame({
    criterion,
    numbers,
    names: namesOf(model),
    owner,
    actionStart,
    moveStart,
    edgeStart,
    reward,
    discount: new Int32Array(moves).fill(discount),
    target,
    probability,
  });
}

function finished({ model, notes }: Arena, game: FlatGame, more: GameNotes = {}): Game {
  const { length } = model.initialStates;
  return gameOf(game, {
    initial: length === 1 ? model.initialStates[0] : undefined,
    description: length > 1 ? `A model with ${plural(length, 'initial state')}.` : undefined,
    warnings: model.warnings,
    exactExport: model.exactExport,
    ...(model.addedStates && { addedStates: model.addedStates }),
    ...more,
    ...notes,
  });
}

/** Where every play ends, this is a game of the paper's: discount 1, and ω̄ < 1. */
function discountedIfStopping(game: FlatGame): FlatGame {
  return stoppingRanks(game) ? game.with({ criterion: 'discounted' }) : game;
}

function fillChoices({ choiceStart }: Model, ids: Int32Array, states: StateSet, id: number): void {
  for (let i = 0; i < states.length; i++)
    if (states[i]) for (let c = choiceStart[i]; c < choiceStart[i + 1]; c++) ids[c] = id;
}

/** The set with the model's added state put in or left out. */
function withAdded({ addedStates }: Model, states: StateSet, holds: 0 | 1): StateSet {
  return addedStates ? states.slice().fill(holds, -addedStates) : states;
}

/** The probability of reaching `targets` without entering `avoid` first. A state in both is reached. */
export function reachGame(arena: Arena, wanted: StateSet, avoid?: StateSet): Game {
  const targets = withAdded(arena.model, wanted, 0);
  const reward = new Int32Array(choiceCount(arena.model));
  fillChoices(arena.model, reward, targets, ONE_ID);
  const isDecided = (i: number): boolean => targets[i] === 1 || avoid?.[i] === 1;
  const open = withEndings(flatGameOf(arena, 'total-reward', reward), (_, i) => isDecided(i));
  const { rank } = attract(open, {
    actions: 'some',
    replies: 'some',
    goalStates: membersOf(targets),
  });
  // States with no path to a target are worth 0, whatever is played. Without any, the same edges
  // serve the next searches, and are reversed only once.
  const hasDead = rank.some((order, i) => order < 0 && !isDecided(i));
  const game = hasDead ? withEndings(open, (_, i) => rank[i] < 0) : open;
  return finished(arena, discountedIfStopping(game), { isReachability: true });
}

/** The reward earned before `targets`. A play that misses them is worth +∞, or else its total. */
export function untilGame(
  arena: Arena,
  rewards: Rewards,
  wanted: StateSet,
  criterion: 'shortest-path' | 'total-reward' = 'shortest-path',
): Game {
  const targets = withAdded(arena.model, wanted, 1);
  const earned = stepRewards(arena.model, rewards);
  const reward = earned === rewards.ofChoice ? earned.slice() : earned;
  fillChoices(arena.model, reward, targets, ZERO_ID);
  const game = withEndings(flatGameOf(arena, criterion, reward), (_, i) => targets[i] === 1);
  return finished(arena, discountedIfStopping(game));
}

export function totalGame(arena: Arena, rewards: Rewards): Game {
  return finished(arena, flatGameOf(arena, 'total-reward', stepRewards(arena.model, rewards)));
}

export function meanGame(arena: Arena, rewards: Rewards): Game {
  if (arena.model.addedStates) {
    const reason = 'a play that ends has no mean payoff; use --rows rescale, or another criterion';
    throw inputError('empty-move', reason);
  }
  return finished(arena, flatGameOf(arena, 'mean-payoff', stepRewards(arena.model, rewards)));
}

export function discountedGame(arena: Arena, rewards: Rewards, discount: Rational): Game {
  const { model } = arena;
  const reward = stepRewards(model, rewards);
  return finished(arena, flatGameOf(arena, 'discounted', reward, model.numbers.add(discount)));
}
