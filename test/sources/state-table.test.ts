import { expect, test } from 'vitest';
import { StateTable } from '../../src/language/explorer/state-table.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';

test.each([
  [1, 32],
  [1, 20],
  [1, 10],
  [1, 9],
  [2, 25],
])(
  'states of %d words with %d spare bits are numbered as a Map numbers them',
  (width, spareBits) => {
    const [table, known, random] = [
      new StateTable(width, spareBits),
      new Map<string, number>(),
      new Random(spareBits),
    ];
    const word = (spare: number) => (random.integer(0, 2 ** (32 - spare) - 1) * 2 ** spare) | 0;
    const pool = range(2000).map(() =>
      range(width).map((k) => word(k === width - 1 ? spareBits : 0)),
    );
    const states = range(5000).map(() => random.pick(pool));
    const expected = states.map((words) => {
      if (!known.has(words.join())) known.set(words.join(), known.size);
      return known.get(words.join());
    });
    expect(states.map((words) => table.numberOf(Int32Array.of(7, ...words), 1))).toEqual(expected);
    expect([...table.words.subarray(0, table.size * width)].join()).toBe([...known.keys()].join());
  },
);
