import { ONE, Rational, ZERO } from '../numbers/rational.js';
import { inputError, type Path, placed } from '../support/errors.js';
import { checkpointAt } from '../support/progress.js';
import { quote, suggest } from '../support/text.js';
import {
  expectFields,
  expectList,
  expectText,
  expectWord,
  type Fields,
  NumberText,
  numberTextOf,
  wrongType,
} from './document.js';
import { type Action, CRITERIA, type Game, type Move, ownedState, type State } from './game.js';
import { Rounding, type RoundingOptions, type Written } from './rounding.js';
import { StateNames } from './state-names.js';
import { trusted } from './validate.js';

export const GAME_FORMAT = 'policy-oracle/game/1';

const GAME_KEYS = [
  'format',
  'criterion',
  'discount',
  'states',
  'initial',
  'description',
  '$schema',
];
const STATE_KEYS = ['name', 'player', 'actions', 'description'];
const ACTION_KEYS = ['name', 'replies', 'description'];
const MOVE_KEYS = ['name', 'reward', 'discount', 'to', 'description'];

/** Marks a move that takes the game's discount, which may come later in the file. */
const INHERITED = Rational.of(-1);

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/**
 * Turns a game document into a Game. States arrive one at a time, so that a large file is never
 * held as a tree. Until `finish`, a transition's `state` is the code of a name.
 */
export class GameAssembler {
  private readonly rounding: Rounding;
  private readonly states: State[] = [];
  private readonly names = new StateNames();

  constructor(options: RoundingOptions) {
    this.rounding = new Rounding(options);
  }

  addState(value: unknown): void {
    const path = ['states', this.states.length];
    checkpointAt(this.states.length, 'reading the game');
    const fields = expectFields(value, path, STATE_KEYS);
    const name = nameIn(fields, path);
    const code = this.names.codeOf(name);
    if (this.names.indexOf(code) >= 0) throw duplicateName('states', name, path);
    this.names.declare(code, this.states.length);
    const actionsPath = [...path, 'actions'];
    if (fields.has('player')) {
      const player = expectWord(fields.get('player'), [...path, 'player'], ['min', 'max']);
      const moves = choices(fields.get('actions'), actionsPath, (move, at) =>
        this.move(move, at, name),
      );
      this.states.push(ownedState(name, player, moves));
    } else {
      const actions = choices(fields.get('actions'), actionsPath, (action, at) =>
        this.action(action, at, name),
      );
      this.states.push({ name, actions });
    }
  }

  /** Takes the document. Any states still in it are added first. */
  finish(document: unknown): Game {
    const format = expectFields(document, []).get('format');
    if (format !== undefined) expectWord(format, ['format'], [GAME_FORMAT]);
    const fields = expectFields(document, [], GAME_KEYS);
    const criterion = expectWord(fields.get('criterion'), ['criterion'], CRITERIA);
    for (const state of expectList(fields.get('states'), ['states'])) this.addState(state);
    if (this.states.length === 0) {
      throw inputError('empty-list', 'a game needs at least one state', { path: ['states'] });
    }
    const discount = this.discount(fields, []);
    if (discount !== INHERITED && criterion !== 'discounted') throw strayDiscount(criterion, []);
    this.states.forEach((state, i) => this.resolve(state, i, criterion, discount));
    const optional = <T>(key: string, read: (value: unknown, path: Path) => T): T | undefined =>
      fields.has(key) ? read(fields.get(key), [key]) : undefined;
    return trusted({
      criterion,
      states: this.states,
      initial: optional('initial', (name, path) => this.indexOf(nameOf(name, path), path)),
      description: optional('description', expectText),
      warnings: this.rounding.warnings(),
    });
  }

  private indexOf(name: string, path: Path): number {
    const index = this.names.indexOf(this.names.codeOf(name));
    if (index >= 0) return index;
    const names = this.states.map((state) => state.name);
    throw inputError('unknown-state', `unknown state ${quote(name)}${suggest(name, names)}`, {
      path,
    });
  }

  private action(value: unknown, path: Path, stateName: string): Action {
    if (expectFields(value, path).has('to')) {
      const reason = `state ${quote(stateName)} has no "player", so its actions need "replies"`;
      throw inputError('missing-key', reason, { path });
    }
    const fields = expectFields(value, path, ACTION_KEYS);
    const replies = choices(fields.get('replies'), [...path, 'replies'], (move, at) =>
      this.move(move, at, stateName),
    );
    return { name: nameIn(fields, path), replies };
  }

  private move(value: unknown, path: Path, stateName: string): Move {
    const fields = expectFields(value, path, MOVE_KEYS);
    const name = nameIn(fields, path);
    const toPath = [...path, 'to'];
    const targets: number[] = [];
    const row: Written[] = [];
    for (const [target, probability] of expectFields(fields.get('to'), toPath)) {
      targets.push(this.names.codeOf(target));
      row.push(this.written(probability, toPath, target));
    }
    let probabilities: Rational[];
    try {
      const owner = (): string => `action ${quote(name)} of state ${quote(stateName)}`;
      probabilities = row.length === 0 ? [] : this.rounding.row(row, owner);
    } catch (error) {
      throw placed(error, { path: toPath });
    }
    return {
      name,
      reward: fields.has('reward')
        ? this.rounding.number(this.written(fields.get('reward'), path, 'reward'))
        : ZERO,
      discount: this.discount(fields, path),
      to: targets.map((state, k) => ({ state, probability: probabilities[k] })),
    };
  }

  private written(value: unknown, path: Path, key: string): Written {
    if (value instanceof Rational) return { value };
    const text = numberTextOf(value);
    if (text === undefined) throw wrongType('a number', value, [...path, key]);
    try {
      return this.rounding.read(text);
    } catch (error) {
      throw placed(error, { path: [...path, key] });
    }
  }

  private discount(fields: Fields, path: Path): Rational {
    if (!fields.has('discount')) return INHERITED;
    const discount = this.rounding.number(this.written(fields.get('discount'), path, 'discount'));
    if (discount.sign() >= 0) return discount;
    throw inputError('negative-discount', 'a discount cannot be negative', {
      path: [...path, 'discount'],
    });
  }

  /** Settles what had to wait for the whole document: targets, discounts, the criterion's rules. */
  private resolve(state: State, i: number, criterion: string, discount: Rational): void {
    state.actions.forEach(({ replies }, a) =>
      replies.forEach((move: Mutable<Move>, b) => {
        const path = (): Path =>
          state.player
            ? ['states', i, 'actions', a + b]
            : ['states', i, 'actions', a, 'replies', b];
        if (criterion === 'mean-payoff' && move.to.length === 0) {
          const reason = 'a play cannot end in a mean-payoff game; lead to an absorbing state';
          throw inputError('empty-move', reason, { path: [...path(), 'to'] });
        }
        if (move.discount === INHERITED) {
          if (criterion === 'discounted' && discount === INHERITED && move.to.length > 0) {
            const reason = 'this move has no "discount", and neither has the game';
            throw inputError('missing-key', reason, { path: path() });
          }
          move.discount = discount === INHERITED ? ONE : discount;
        } else if (criterion !== 'discounted') throw strayDiscount(criterion, path());
        for (const transition of move.to as Mutable<Move['to'][number]>[]) {
          if (this.names.indexOf(transition.state) < 0) {
            const name = this.names.nameOf(transition.state);
            this.indexOf(name, [...path(), 'to', name]);
          }
          transition.state = this.names.indexOf(transition.state);
        }
        if (move.to.some(({ probability }) => probability.numerator === 0n)) {
          move.to = move.to.filter(({ probability }) => probability.numerator !== 0n);
        }
      }),
    );
  }
}

function nameOf(value: unknown, path: Path): string {
  return value instanceof NumberText ? value.text : expectText(value, path);
}

/** A name defaults to the position, which ends the path. */
function nameIn(fields: Fields, path: Path): string {
  return fields.has('name') ? nameOf(fields.get('name'), [...path, 'name']) : `${path.at(-1)}`;
}

function choices<T extends { name: string }>(
  value: unknown,
  path: Path,
  read: (item: unknown, path: Path) => T,
): T[] {
  const items = expectList(value, path).map((item, k) => read(item, [...path, k]));
  if (items.length === 0) throw inputError('empty-list', `"${path.at(-1)}" is empty`, { path });
  const names = new Set<string>();
  items.forEach(({ name }, k) => {
    if (names.has(name)) throw duplicateName(`${path.at(-1)}`, name, [...path, k]);
    names.add(name);
  });
  return items;
}

function duplicateName(what: string, name: string, path: Path): Error {
  const reason = `two ${what} are named ${quote(name)}`;
  return inputError('duplicate-name', reason, { path: [...path, 'name'] });
}

function strayDiscount(criterion: string, path: Path): Error {
  const reason = `a ${criterion} game has no discounts`;
  return inputError('unexpected-discount', reason, { path: [...path, 'discount'] });
}
