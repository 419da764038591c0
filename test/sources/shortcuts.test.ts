// Which states a result may do without: those past the goal, idle variables, and twins in a chain.
import { defineGame, type MoveSpec, Rational, solveProperty } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { flatOf } from '../../src/game/view.js';
import { Constants } from '../../src/language/constants.js';
import { StateSpace } from '../../src/language/explorer/state-space.js';
import { readPrism } from '../../src/language/prism/network.js';
import { readOneProperty } from '../../src/language/prism/properties.js';
import { lumped } from '../../src/query/lumping.js';
import { shortcutFor } from '../../src/query/shortcuts.js';
import { range } from '../../src/support/lists.js';
import { go, max, refusal } from '../helpers/games.js';

/** x counts to 4, and the flag, which no guard reads, may be set on the way: 9 states. */
const COUNTER = `mdp module m x : [0..4]; flag : bool;
    [step] x<4 -> (x'=x+1);
    [] x<4 -> (x'=x+1) & (flag'=true);
  endmodule
  rewards "named" [step] flag : 1; endrewards
  rewards "silent" [] flag : 1; endrewards
  rewards "state" flag : 1; endrewards
  rewards "plain" true : 1; endrewards`;

function statesFor(text: string, source = COUNTER) {
  const network = readPrism({ text: source }, new Constants());
  const shortcut = shortcutFor(network, network.scope.bind(readOneProperty({ text }).syntax()));
  return (
    shortcut &&
    new StateSpace(shortcut.network, { maxStates: 99, rescales: false, stop: shortcut.stop }).size
  );
}

test.each<[string, number | undefined]>([
  // Without the flag, and no further than x=2.
  ['Pmax=? [ F x=2 ]', 3],
  ['Pmax=? [ F<=9 x=2 ]', 3],
  ['Pmax=? [ x<2 U x=4 ]', 3],
  ['Pmax=? [ x<2 U[1,9] x=1 ]', 3],
  ['R{"plain"}max=? [ F x=2 ]', 3],
  ['R{"plain"}max=? [ Fc x=2 ]', 3],
  ['filter(max, Pmax=? [ F x=2 ], "init")', 3],
  // Without the flag, but to the end.
  ['Pmax=? [ F[1,9] x=2 ]', 5],
  ['Smax=? [ x=2 ]', 5],
  ['Pmax=? [ F x=2 ] + Pmax=? [ F x=3 ]', 5],
  ['Pmax=? [ F P>=1 [ X x=2 ] ]', 5],
  ['Pmax=? [ F x=2 | "deadlock" ]', 5],
  ['Pmax=? [ F x=0 ] + ("deadlock" ? 1 : 0)', 5],
  ['filter(max, Pmax=? [ F x=0 ] + ("deadlock" ? 1 : 0), "init")', 5],
  // With the flag, up to x=2.
  ['Pmax=? [ !flag | x>0 U x=2 ]', 5],
  ['R{"named"}max=? [ F x=2 ]', 5],
  ['R{"silent"}max=? [ F x=2 ]', 5],
  ['R{"state"}max=? [ F x=2 ]', 5],
  ['Pmax=? [ F^{rew{"state"}<=1} x=2 ]', 5],
  ['filter(max, Pmax=? [ F x=2 ] + (flag ? 1 : 0), "init")', 5],
  // Every state counts.
  ['Smax=? [ flag ]', undefined],
  ['filter(min, Pmax=? [ F x=2 ])', undefined],
  ['filter(min, Pmax=? [ F x=2 ], "deadlock")', undefined],
  ['Pmax=? [ X x=1 & "init" ]', undefined],
])('%s needs %s states', (property, size) => expect(statesFor(property)).toBe(size));

test('a variable is needed if any assignment to a needed one reads it', () => {
  const source = `mdp module m x : [0..1]; y : [0..1]; z : [0..1];
    [] true -> (x'=y); [] true -> (x'=0) & (y'=1) & (z'=1-z); endmodule`;
  expect(statesFor('Smax=? [ x=1 ]', source)).toBe(3);
});

describe('a model is explored whole up to 20,000 states', () => {
  const line = (size: number, step = 1) =>
    `dtmc module m n : [1..${size}]; [] n<${size} -> (n'=n+(n=9 ? ${step} : 1)); endmodule`;
  const ask = (source: string) =>
    solveProperty(source, { name: 'm.pm', property: 'T=? [ F n=3 ]' });

  test('and past that only up to the goal', () => {
    expect([20_000, 20_001].map((size) => ask(line(size)).explored)).toEqual([20_000, 3]);
  });

  test('so that an error past the goal is found', () => {
    expect(refusal(() => ask(line(20, 50))).code).toBe('out-of-range');
  });
});

describe('lumping', () => {
  const evenly = (targets: number[]) =>
    Object.fromEntries(targets.map((j) => [j, Rational.of(1, targets.length)]));
  const classesOf = (size: number, movesOf: (i: number) => MoveSpec[]) =>
    lumped(
      flatOf(
        defineGame({
          criterion: 'mean-payoff',
          states: range(size).map((i) => max(...movesOf(i))),
        }),
      ),
    )?.game.size;

  test('takes a chain with 16 edges a state, and no model with a choice', () => {
    expect([
      classesOf(20, (i) => [go(i % 2, evenly(range(16)))]),
      classesOf(20, (i) => [go(i % 2, evenly(range(15)))]),
      classesOf(20, () => [go(0, evenly(range(16))), go(1, 0)]),
    ]).toEqual([2, undefined, undefined]);
  });

  test('is given up unless it more than halves the chain', () => {
    expect(
      [9, 10].map((count) => classesOf(20, (i) => [go(i % count, evenly(range(16)))])),
    ).toEqual([9, undefined]);
  });

  test('is given up after 32 rounds', () => {
    // Layers of 16 states that only the last one's reward tells apart, one layer a round.
    const layered = (layers: number) =>
      classesOf(16 * layers, (i) => {
        const next = Math.min((i >> 4) + 1, layers - 1);
        return [go(Number(i >> 4 === layers - 1), evenly(range(16).map((k) => 16 * next + k)))];
      });
    expect([layered(32), layered(33)]).toEqual([32, undefined]);
  });
});
