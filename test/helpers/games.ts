import { readFileSync } from 'node:fs';
import {
  type Criterion,
  defineGame,
  type Game,
  type MoveSpec,
  type Numeric,
  OracleError,
  parseGame,
  Rational,
  type StateSpec,
  watched,
} from 'policy-oracle';

export const q = (x: Numeric) => Rational.from(x);
/** As `JSON.stringify` leaves it. */
export const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
export const texts = (values: readonly unknown[] | undefined) => values?.map(String);

export function go(reward: Numeric, to?: number | MoveSpec['to'], discount?: Numeric): MoveSpec {
  return { reward, discount, to: typeof to === 'number' ? { [to]: 1 } : (to ?? {}) };
}

export const max = (...actions: MoveSpec[]): StateSpec => ({ player: 'max', actions });
export const min = (...actions: MoveSpec[]): StateSpec => ({ player: 'min', actions });
export const both = (...actions: MoveSpec[][]): StateSpec => ({
  actions: actions.map((replies) => ({ replies })),
});

export const discounted = (discount: Numeric, ...states: StateSpec[]) =>
  defineGame({ criterion: 'discounted', discount, states });
const undiscounted =
  (criterion: Criterion) =>
  (...states: StateSpec[]) =>
    defineGame({ criterion, states });
export const mean = undiscounted('mean-payoff');
export const total = undiscounted('total-reward');
export const shortest = undiscounted('shortest-path');

export function example(name: string): Game {
  return parseGame(readFileSync(new URL(`../../docs/examples/${name}.json`, import.meta.url)));
}

/** The error of ours that `work` throws. Any other outcome fails the test. */
export function refusal(work: () => unknown): OracleError {
  try {
    work();
  } catch (error) {
    if (error instanceof OracleError) return error;
    throw error;
  }
  throw new Error('expected an error');
}

/** The stage at each checkpoint of `work`, on a clock that jumps a second at each look. */
export function reportsOf(work: () => unknown): string[] {
  const [stages, { now }] = [new Array<string>(), Date];
  let time = now();
  Date.now = () => (time += 1000);
  try {
    watched({ onProgress: ({ stage }) => stages.push(stage) }, work);
  } finally {
    Date.now = now;
  }
  return stages;
}

export const stagesOf = (work: () => unknown) => [...new Set(reportsOf(work))];
