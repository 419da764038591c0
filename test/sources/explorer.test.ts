import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Constants } from '../../src/language/constants.js';
import { GuardTree } from '../../src/language/explorer/guards.js';
import { readPrism } from '../../src/language/prism/network.js';
import { type Model, stateCount } from '../../src/model/model.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';
import { corpus, entriesOf } from '../helpers/corpus.js';
import { differenceOf, readExport } from './exports.js';
import { modelOf } from './helpers.js';
import { asJani, asPrism, interpret, randomNet, valueOf } from './networks.js';

function rowsOf(model: Model, isChain: boolean) {
  const { choiceStart, edgeStart, target, probability, numbers } = model;
  const between = (start: Int32Array, k: number) =>
    range(start[k + 1] - start[k]).map((j) => start[k] + j);
  const names = range(stateCount(model)).map(model.stateName!);
  return names.map((name, i) => [
    name,
    between(choiceStart, i)
      .map((c) => {
        const action = isChain ? '' : /^\w*/.exec(model.actionOf!(c, i)!)![0];
        return `${action} ${between(edgeStart, c)
          .map((e) => `${names[target[e]]}:${numbers.exact(probability[e])}`)
          .sort()}`;
      })
      .sort(),
  ]);
}

test('generated networks, in both languages, have the states and choices of a naive interpreter', () => {
  const sizes = range(50).map((seed) => {
    const net = randomNet(new Random(seed), 4);
    const expected = interpret(net);
    const replay = `seed ${seed}\n${asPrism(net)}`;
    const same = (source: string, rows: unknown) =>
      expect(JSON.stringify(rowsOf(modelOf(source), net.type === 'dtmc'), null, 1), replay).toBe(
        JSON.stringify(rows, null, 1),
      );
    same(asJani(net), expected);
    // PRISM counts equal choices once.
    same(
      asPrism(net),
      expected.map(([state, choices]) => [state, [...new Set(choices)]]),
    );
    return expected.length;
  });
  // The hash table first grows at 512 states.
  expect(sizes.filter((size) => size > 100).length).toBeGreaterThan(3);
  expect(Math.max(...sizes)).toBeGreaterThan(512);
});

test('guards that were specialised after many visits enable the same commands', () => {
  let [tested, written] = [0, 0];
  for (const seed of range(12)) {
    const random = new Random(seed);
    const net = randomNet(random, 4);
    const { variables, automata } = readPrism({ text: asPrism(net) }, new Constants());
    const commands = automata.flatMap(({ commands }) => commands);
    const guards = net.modules.flatMap(({ commands }) => commands.map(({ guard }) => guard));
    const tree = new GuardTree(range(commands.length), (k) => commands[k].guard);
    for (let visit = 0; visit < 2000; visit++) {
      const state = Int32Array.from(variables, ({ low }) => low + random.integer(0, 1));
      const candidates = tree.candidatesIn(state);
      [tested, written] = [
        tested + candidates.filter(({ test }) => test).length,
        written + guards.length,
      ];
      if (visit % 10 !== 0) continue;
      const named = Object.fromEntries(variables.map(({ name, index }) => [name, state[index]]));
      const enabled = candidates
        .filter(({ test }) => test?.(state) ?? true)
        .map(({ command }) => command);
      expect(`${enabled}`, `seed ${seed}`).toBe(
        `${range(guards.length).filter((k) => valueOf(guards[k], named))}`,
      );
    }
  }
  expect(tested).toBeLessThan(0.75 * written);
});

test("choices are in PRISM's order: each module's own, then each action with the first module fastest", () => {
  const model = modelOf(`mdp
    module a x : [0..3];
      [go] x=0 -> (x'=1);
      [go] x=0 -> (x'=2);
      [] x=0 -> (x'=3);
    endmodule
    module b y : [0..2];
      [early] y=0 -> (y'=1);
      [go] y=0 -> (y'=1);
      [go] y=0 -> (y'=2);
      [] y=0 -> (y'=2);
    endmodule`);
  expect(range(model.choiceStart[1]).map((c) => model.actionOf!(c, 0))).toEqual([
    '(line 5)',
    '(line 11)',
    'go (lines 3, 9)',
    'go (lines 4, 9)',
    'go (lines 3, 10)',
    'go (lines 4, 10)',
    'early (line 8)',
  ]);
});

describe.skipIf(!corpus)("PRISM's exports of the benchmark set", () => {
  const entries = entriesOf('prism').filter(({ expected }) =>
    expected.source.path.startsWith('benchmarks/'),
  );
  test.for(entries)(
    '$name has the same states, choices, labels and rewards',
    ({ folder, expected: { source } }) => {
      const text = readFileSync(join(corpus!, 'qvbs', ...source.path.split('/').slice(2)), 'utf8');
      const constants = Object.fromEntries(
        (source.constants.match(/[^,]+/g) ?? []).map((pair: string) => pair.split('=')),
      );
      expect(
        differenceOf(
          modelOf(`${text}\n${source.added_to_model}`, { constants }),
          readExport(folder),
        ),
      ).toBeUndefined();
    },
  );
});
