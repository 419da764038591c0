// The breadth-first search that turns a network into transitions.
import { ONE_ID } from '../../numbers/pool.js';
import { Rational } from '../../numbers/rational.js';
import { inputError, limitError } from '../../support/errors.js';
import { IntList } from '../../support/int-list.js';
import { checkpoint } from '../../support/progress.js';
import { compileInteger } from '../expressions/compile.js';
import type { Expression, Valuation } from '../expressions/expression.js';
import type { Network } from '../network.js';
import { errorAt, type Place } from '../place.js';
import { forEachInitial } from './initial.js';
import { Layout } from './layout.js';
import { Origins, ownerOf } from './origins.js';
import { Arithmetic, OutcomeCompiler } from './outcomes.js';
import { Rows } from './rows.js';
import { StateTable } from './state-table.js';
import { type Step, Steps } from './steps.js';

export interface ExplorerSettings {
  readonly maxStates: number;
  /** Divides probabilities that miss 1 by their sum. */
  readonly rescales: boolean;
  /** States where this holds get a loop in place of their choices. */
  readonly stop?: { readonly condition: Expression; readonly at: Place };
}

/** For each state that the limit allows, and never fewer than for ten million. */
const TRANSITIONS_PER_STATE = 10;

/** States are numbered as they are found, the initial ones first. */
export class Explorer {
  readonly layout: Layout;
  readonly table: StateTable;
  readonly arithmetic = new Arithmetic();
  readonly compiler: OutcomeCompiler;
  readonly rows = new Rows(this.arithmetic);
  readonly origins = new Origins();
  readonly owners = new IntList();
  readonly deadlocks = new IntList();
  readonly initialCount: number;
  /** The states of a chain in which several steps are enabled. */
  readonly overlaps = new IntList();

  private readonly state: Valuation;
  private readonly enabled: Step[] = [];
  private enabledCount = 0;
  /** The successor so far, after each part of a step. */
  private readonly successors: Int32Array;
  private readonly mostWork: number;
  private work = 0;

  constructor(
    readonly network: Network,
    private readonly settings: ExplorerSettings,
  ) {
    this.layout = new Layout(network.variables);
    this.table = new StateTable(this.layout.width, this.layout.spareBits);
    this.compiler = new OutcomeCompiler(this.layout, this.arithmetic, settings.rescales);
    this.state = this.layout.newValuation();
    this.successors = new Int32Array((network.automata.length + 1) * this.layout.width);
    this.mostWork = Math.min(TRANSITIONS_PER_STATE * Math.max(settings.maxStates, 1e7), 2 ** 30);
    forEachInitial(network, (state) => this.numberOf(this.layout.pack(state), 0));
    this.initialCount = this.table.size;
    if (this.initialCount === 0) throw errorAt(network.at, 'bad-model', 'no state is initial');
    this.search();
  }

  private search(): void {
    const { table, layout, state, rows, successors } = this;
    const steps = new Steps(this.network, this.compiler, state, (step) => {
      this.enabled[this.enabledCount++] = step;
      this.tick();
    });
    for (let i = 0; i < table.size; i++) {
      layout.unpack(table.words, i * layout.width, state);
      for (let k = 0; k < layout.width; k++) successors[k] = table.words[i * layout.width + k];
      this.enabledCount = 0;
      const isStopped = this.isStopped();
      if (!isStopped) steps.visitAll();
      rows.addState();
      if (this.network.type === 'smg') this.addOwner();
      if (this.enabledCount === 0) {
        if (!isStopped) this.deadlocks.push(i);
        rows.addChoice(Origins.NONE);
        rows.addEdge(i, ONE_ID);
        this.tick();
      } else if (this.network.type === 'dtmc') this.addMixture(i);
      else this.addChoices();
    }
    rows.finish();
  }

  private isStopped(): boolean {
    const { stop } = this.settings;
    try {
      return stop !== undefined && compileInteger(stop.condition)(this.state) === 1;
    } catch (error) {
      throw this.compiler.blame(error, stop!.at, this.state);
    }
  }

  private addOwner(): void {
    const steps = this.enabled.slice(0, this.enabledCount);
    const owner = ownerOf(steps, this.network.players);
    if (typeof owner === 'number') this.owners.push(owner);
    else throw this.compiler.blame(inputError('bad-owner', owner.reason), owner.at, this.state);
  }

  /** A chain takes each of its enabled steps with the same probability. */
  private addMixture(state: number): void {
    const { enabled, enabledCount: count } = this;
    if (count > 1) this.overlaps.push(state);
    const share = count === 1 ? ONE_ID : this.arithmetic.numbers.add(Rational.of(1, count));
    this.rows.addChoice(
      count === 1 ? this.origins.of(enabled[0]) : this.origins.ofAll(enabled.slice(0, count)),
    );
    for (let k = 0; k < count; k++) this.addEdges(enabled[k], 0, share);
  }

  private addChoices(): void {
    const { enabled, rows } = this;
    // In JANI, two such choices may still differ in their rewards.
    const mergesEqual = this.network.language === 'prism' && this.enabledCount > 1;
    for (let k = 0; k < this.enabledCount; k++) {
      rows.addChoice(this.origins.of(enabled[k]));
      this.addEdges(enabled[k], 0, ONE_ID);
      if (mergesEqual) rows.dropIfRepeated(enabled[k].synchronisation.action);
    }
  }

  private addEdges(step: Step, depth: number, probability: number): void {
    const { successors } = this;
    const { width } = this.layout;
    const outcomes = step.parts[depth](this.state);
    const from = depth * width;
    for (let at = 0; at < outcomes.length;) {
      const share = this.arithmetic.multiply(probability, outcomes[at++]);
      for (let k = from; k < from + width; k++, at += 2)
        successors[k + width] = (successors[k] & outcomes[at]) | outcomes[at + 1];
      if (depth + 1 < step.parts.length) this.addEdges(step, depth + 1, share);
      else {
        this.rows.addEdge(this.numberOf(successors, from + width), share);
        this.tick();
      }
    }
  }

  private numberOf(words: Int32Array, start: number): number {
    const state = this.table.numberOf(words, start);
    if (state < this.settings.maxStates) return state;
    throw tooLarge(`${this.settings.maxStates} states`);
  }

  private tick(): void {
    if ((++this.work & 0xff) !== 0) return;
    checkpoint(`exploring the model (${this.table.size} states so far)`);
    if (
      Math.max(this.rows.target.length, this.enabledCount * TRANSITIONS_PER_STATE) > this.mostWork
    )
      throw tooLarge(`${this.mostWork} transitions`);
  }
}

function tooLarge(size: string): Error {
  return limitError(
    'too-many-states',
    `the model has more than ${size}; raise --max-states if memory allows`,
  );
}
