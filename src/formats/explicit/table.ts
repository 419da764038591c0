import type { Model, Transitions } from '../../model/model.js';
import { ONE_ID, ZERO_ID } from '../../numbers/pool.js';
import { ONE } from '../../numbers/rational.js';
import { IntList } from '../../support/int-list.js';
import { OracleError } from '../../support/errors.js';
import { plural } from '../../support/text.js';
import type { ModelNumbers } from './numbers.js';
import { sharesByTarget, type WrittenRow } from './written-row.js';

export interface TableRules {
  /** A target may come twice in a choice, as in PRISM's chains, which list it once per action. */
  readonly mergesRepeats?: boolean;
  /** Added to the message about a wrong sum. */
  readonly sumHint?: string;
  /** What to allocate at once. */
  readonly room?: { states: number; choices: number; edges: number };
  error(code: string, reason: string, place: number): OracleError;
}

/** The id of a choice without an action. */
export const NO_ACTION = 0;
const LONGEST_SEARCHED = 16;

function actionNames(names: readonly string[], ids: Int32Array): Model['actionOf'] {
  return (choice) => (ids[choice] > NO_ACTION ? names[ids[choice]] : undefined);
}

/** Takes a model's states, choices and edges in order, into flat arrays. */
export class ChoiceTable {
  readonly writtenRows = new Map<number, WrittenRow>();
  /** The states that had no transitions, and got a self-loop. */
  readonly looped = new IntList();
  transitionCount = 0;
  /** Whether every choice lists its targets in ascending order. */
  isSorted = true;
  private readonly choiceStart: IntList;
  private readonly edgeStart: IntList;
  private readonly target: IntList;
  private readonly probability: IntList;
  private readonly action: IntList;
  private hasActions = false;
  private readonly actions = [''];
  private readonly actionIds = new Map<string, number>();
  /** The choice that takes edges: its place, or −1 if there is none, and its numbers' codes. */
  private place = -1;
  private row = new Int32Array(16);
  private readonly rowActions: number[] = [];
  private rowLength = 0;
  /** The edges that take what a row lacks of 1 to a state of our own. */
  private readonly endEdges = new IntList();
  private readonly owner = (): string => `choice ${this.choicesHere - 1} of state ${this.size - 1}`;

  constructor(
    readonly numbers: ModelNumbers,
    readonly rules: TableRules,
  ) {
    const { states = 0, choices = 0, edges = 0 } = rules.room ?? {};
    this.choiceStart = new IntList(states + 2);
    this.edgeStart = new IntList(choices + 2);
    this.action = new IntList(choices + 1);
    this.target = new IntList(edges);
    this.probability = new IntList(edges);
  }

  get size(): number {
    return this.choiceStart.length;
  }

  get choiceCount(): number {
    return this.edgeStart.length;
  }

  /** How many choices the last state has so far. */
  get choicesHere(): number {
    return this.choiceCount - this.choiceStart.get(this.size - 1);
  }

  actionId(name: string): number {
    const id = this.actionIds.get(name) ?? this.actions.push(name) - 1;
    this.actionIds.set(name, id);
    return id;
  }

  /** `place` is where an error about the state before it belongs. */
  addState(place: number): void {
    this.closeState(place);
    this.choiceStart.push(this.choiceCount);
  }

  addChoice(action: number, place: number): void {
    this.closeChoice();
    this.edgeStart.push(this.target.length);
    this.action.push(action);
    this.hasActions ||= action !== NO_ACTION;
    this.place = place;
  }

  addEdge(target: number, code: number, action = NO_ACTION): void {
    this.target.push(target);
    this.rowActions[this.rowLength] = action;
    if (this.rowLength === this.row.length) this.row = Int32Array.from([...this.row, ...this.row]);
    this.row[this.rowLength++] = code;
    this.transitionCount++;
  }

  /** A state without transitions stays where it is, as in PRISM and Storm. */
  closeState(place: number): void {
    this.closeChoice();
    const state = this.size - 1;
    if (state < 0 || this.choicesHere > 0) return;
    if (state === 0 && this.numbers.options.oneBased) {
      const reason =
        'state 0 has no transitions, and this format counts from 0 even with --one-based; renumber the states, or give state 0 a loop';
      throw this.rules.error('missing-state', reason, place);
    }
    if (this.numbers.options.strict) {
      const reason = `state ${state} has no transitions; without --strict it gets a self-loop`;
      throw this.rules.error('missing-state', reason, place);
    }
    this.looped.push(state);
    this.addSelfLoop();
  }

  private addSelfLoop(): void {
    this.addChoice(NO_ACTION, -1);
    this.target.push(this.size - 1);
    this.probability.push(ONE_ID);
  }

  private closeChoice(): void {
    const { place, rowLength, rules } = this;
    if (place < 0) return;
    this.place = -1;
    this.rowLength = 0;
    const kept = this.repairRow(rowLength, place);
    const first = this.probability.length;
    let isPlain = kept === ONE_ID;
    for (let k = 0; k < rowLength; k++) {
      this.probability.push(this.row[k]);
      isPlain &&= this.row[k] !== ZERO_ID;
    }
    const repeats = this.repeatsTarget(first);
    if (repeats && !rules.mergesRepeats)
      throw rules.error('duplicate-transition', `${this.owner()} lists a target twice`, place);
    if (repeats || !isPlain) this.rewriteRow(first, kept);
  }

  private repairRow(length: number, place: number): number {
    try {
      return this.numbers.rounding.rowIds(this.row, length, this.owner);
    } catch (error) {
      if (!(error instanceof OracleError) || error.kind !== 'input') throw error;
      throw this.rules.error(error.code, error.reason + (this.rules.sumHint ?? ''), place);
    }
  }

  private repeatsTarget(first: number): boolean {
    const { target } = this;
    let k = first + 1;
    while (k < target.length && target.get(k - 1) < target.get(k)) k++;
    if (k >= target.length) return false;
    for (let j = k; j < target.length; j++)
      if (target.get(j) < target.get(j - 1)) this.isSorted = false;
    if (target.length - first > LONGEST_SEARCHED)
      return new Set(target.view().subarray(first)).size < target.length - first;
    for (; k < target.length; k++)
      for (let j = first; j < k; j++) if (target.get(j) === target.get(k)) return true;
    return false;
  }

  /** Adds up repeated targets, drops zeros, and ends the play with the chance 1 − kept. */
  private rewriteRow(first: number, kept: number): void {
    const { numbers } = this.numbers.rounding;
    const written = {
      actions: this.rowActions.slice(0, this.target.length - first),
      targets: [...this.target.view().subarray(first)],
      probabilities: [...this.probability.view().subarray(first)].map((id) =>
        numbers.product(id, kept),
      ),
    };
    this.writtenRows.set(this.choiceCount - 1, written);
    this.target.length = this.probability.length = first;
    for (const [target, shares] of sharesByTarget(written)) {
      const total = shares.probabilities.reduce((a, b) => numbers.sum(a, b));
      if (total === ZERO_ID) continue;
      this.target.push(target);
      this.probability.push(total);
    }
    if (kept === ONE_ID) return;
    this.endEdges.push(this.target.push(-1));
    this.probability.push(numbers.add(ONE.sub(numbers.exact(kept))));
  }

  warnings(): string[] {
    if (this.looped.length === 0) return [];
    const states = plural(this.looped.length, 'state');
    return [
      `added a self-loop to ${states} without transitions, as ${this.numbers.tool} does; is the file complete?`,
    ];
  }

  /** The last state must be closed. */
  finish(): Transitions & Pick<Model, 'actionOf' | 'addedStates'> {
    const addedStates = this.endEdges.length > 0 ? 1 : 0;
    for (const edge of this.endEdges.view()) this.target.set(edge, this.size);
    if (addedStates > 0) {
      this.choiceStart.push(this.choiceCount);
      this.addSelfLoop();
    }
    this.choiceStart.push(this.choiceCount);
    this.edgeStart.push(this.target.length);
    return {
      numbers: this.numbers.rounding.numbers,
      addedStates,
      choiceStart: this.choiceStart.view(),
      edgeStart: this.edgeStart.view(),
      target: this.target.view(),
      probability: this.probability.view(),
      actionOf: this.hasActions ? actionNames(this.actions, this.action.view()) : undefined,
    };
  }
}
