// The machinery of bounded untils. properties.test.ts holds their values to a counter in the model.
import fc from 'fast-check';
import type { PropertyOptions } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { NumberPool } from '../../src/numbers/pool.js';
import { Agenda } from '../../src/query/agenda.js';
import type { Costs } from '../../src/query/bounds.js';
import { freeComponents, leastCosts } from '../../src/query/cost-graph.js';
import { q, refusal, stagesOf } from '../helpers/games.js';
import { resultOf } from './helpers.js';

test('the agenda gives its items in order', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(50), { maxLength: 200, size: 'max' }), (items) => {
      const agenda = new Agenda();
      for (const item of items) agenda.push(item);
      expect(items.map(() => agenda.pop())).toEqual(items.toSorted((a, b) => a - b));
    }),
    { numRuns: 20 },
  );
});

describe('the graph of costs', () => {
  // State 0 pays 5 for 1, or 1 for 2, which goes to 1 and back for nothing. State 1 pays 3 for 3, which goes back to 0.
  const costs: Costs = {
    numbers: new NumberPool(),
    choiceStart: Int32Array.of(0, 1, 2, 3, 4),
    edgeStart: Int32Array.of(0, 2, 4, 5, 6),
    target: Int32Array.of(1, 2, 3, 2, 1, 0),
    cost: Float64Array.of(5, 1, 3, 0, 0, 0),
    probability: new Int32Array(6),
    least: 0,
    most: 9,
  };
  const [all, butTwo] = [Uint8Array.of(1, 1, 1, 1), Uint8Array.of(1, 1, 0, 1)];

  test.each([
    [all, 9, [0], [0, 1, 1, 4]],
    [all, 3, [0], [0, 1, 1, Infinity]],
    [butTwo, 9, [0], [0, 5, 1, 8]],
    [butTwo, 9, [2], [Infinity, Infinity, 0, Infinity]],
    [all, 9, undefined, [0, 0, 0, 0]],
  ])('through %j, up to %d and from %j, the least costs are %j', (goesOn, most, starts, paid) => {
    expect([...leastCosts(costs, goesOn, most, starts)]).toEqual(paid);
  });

  test('only free edges of states that go on make a cycle', () => {
    expect([all, butTwo].map((goesOn) => freeComponents(costs, goesOn).count)).toEqual([3, 4]);
  });
});

/** Each step ends the wait with chance 1/3. */
const WAIT = `dtmc module m done : bool; [] !done -> 1/3 : (done'=true) + 2/3 : true; endmodule rewards true : 1; endrewards`;
const within = (steps: number) => q(1).sub(q('2/3').pow(steps));

test('values stay exact when their fractions grow long', () => {
  expect(resultOf(WAIT, 'P=? [ F^{rew{1}<=700} done ]')).toBe(String(within(700)));
});

test('long fractions are refused at the budget, and the work reports how far it is', () => {
  // Two values of up to 700 · log₂ 3 bits each pass 8 times a budget of 40 bytes, but not of 60.
  const ask = (bytes: number) => () =>
    resultOf(WAIT, 'P=? [ F^{rew{1}<=700} done ]', { budget: bytes / 1e6 });
  expect(refusal(ask(40)).code).toBe('over-budget');
  expect(stagesOf(ask(60)).filter((stage) => stage.includes('of the bound'))).toEqual([
    expect.stringMatching(/^working out 25\d of 700 units/),
    expect.stringMatching(/^working out 51\d of 700 units/),
  ]);
});

describe('a bound on steps', () => {
  const LINE = `dtmc module m n : [0..9]; [] n<9 -> (n'=n+1); endmodule`;
  const routeOf = (source: string, property: string, options: PropertyOptions = {}) =>
    stagesOf(() => resultOf(source, property, options)).some((stage) => stage.endsWith(' moves'))
      ? 'rounds'
      : 'layers';

  test.each([
    ['F<=100000', undefined, 'rounds'],
    ['F<=100001', undefined, 'layers'],
    ['F<=10000000', 3, 'rounds'],
    ['F<=10000001', 3, 'layers'],
  ])('%s with digits %s goes by %s', (path, digits, route) => {
    expect(routeOf(LINE, `P=? [ ${path} n=9 ]`, { digits })).toBe(route);
  });

  test('whose fractions pass the budget is refused, or with digits rounded', () => {
    const ask = (options: PropertyOptions) =>
      resultOf(WAIT, 'P=? [ F<=100000000 done ]', { budget: 1e-4, ...options });
    expect([refusal(() => ask({})).code, ask({ digits: 3 })]).toEqual(['over-budget', '1.000']);
  });
});
