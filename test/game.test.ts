import { defineGame, defineMdp, type Game, parseGame, solve, stringifyGame } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { discounted, example, go, max, q, refusal, texts } from './helpers/games.js';

const withMove = (move: string, head = '"criterion": "discounted", "discount": 0.5') =>
  `{${head}, "states": [\n{"name": "a", "player": "max", "actions": [\n${move}]}]}`;
const rowOf = (game: Game) =>
  texts(game.states[0].actions[0].replies[0].to.map(({ probability }) => probability));

describe('bad input gets a code, a line and a column', () => {
  const fine = '{"to": {"a": 1}}';
  test.each([
    [withMove('{"to": {"a": 1},}'), 'malformed-json', 3, 17, 'a key'],
    [withMove('{"to": {"a": 01}}'), 'malformed-json', 3, 14, '01'],
    [withMove(fine).slice(0, -1), 'malformed-json', 3, 20, 'end of the file'],
    [`${withMove(fine)} x`, 'malformed-json', 3, 22, '"x"'],
    [withMove('{"name": "\\q", "to": {}}'), 'malformed-json', 3, 10, 'escape'],
    ['', 'malformed-json', 1, 1, 'end of the file'],
    [withMove('{"rewrad": 1, "to": {}}'), 'unknown-key', 3, 2, 'did you mean "reward"'],
    [withMove('{"to": {"b": 1}}'), 'unknown-state', 3, 9, '"b"'],
    [withMove('{"to": {"constructor": 1}}'), 'unknown-state', 3, 9, '"constructor"'],
    [withMove('{"to": {"a": 0.5, "a": 0.5}}'), 'duplicate-key', 3, 19, '"a"'],
    [withMove('{"name": "1", "to": {}}, {"to": {}}'), 'duplicate-name', 3, 26, '"1"'],
    [
      withMove(`${fine}]}, {"name": "a", "player": "max", "actions": [${fine}`),
      'duplicate-name',
      3,
      22,
      '"a"',
    ],
    [withMove('{"to": {"a": -1}}'), 'negative-probability', 3, 2, 'action "0" of state "a"'],
    [withMove('{"to": {"a": 0.9}}'), 'bad-sum', 3, 2, 'action "0" of state "a" sum to 9/10'],
    [withMove('{"discount": -1, "to": {}}'), 'negative-discount', 3, 2, 'negative'],
    [withMove(''), 'empty-list', 2, 32, '"actions"'],
    [withMove('{"reward": "1/0", "to": {}}'), 'zero-denominator', 3, 2, '1/0'],
    [withMove('{"reward": NaN, "to": {}}'), 'bad-number', 3, 2, 'NaN'],
    [withMove('{"reward": null, "to": {}}'), 'wrong-type', 3, 2, 'null'],
    [withMove('{"reward": 1}'), 'missing-key', 3, 1, '"to"'],
    [withMove(fine, '"criterion": "discounted"'), 'missing-key', 3, 1, '"discount"'],
    [
      withMove(fine, '"criterion": "mean_payoff"'),
      'unknown-value',
      1,
      2,
      'did you mean "mean-payoff"',
    ],
    [withMove(fine, '"format": "policy-oracle/game/2"'), 'unknown-value', 1, 2, 'format'],
    [withMove('{"to": {}}', '"criterion": "mean-payoff"'), 'empty-move', 3, 2, 'cannot end'],
    [
      withMove('{"discount": 1, "to": {}}', '"criterion": "total-reward"'),
      'unexpected-discount',
      3,
      2,
      'total-reward',
    ],
    [withMove('{"reward": 1e999999999, "to": {}}'), 'exponent-too-large', 3, 2, '10000'],
    [withMove(`{"reward": ${'1'.repeat(100_001)}, "to": {}}`), 'too-many-digits', 3, 2, '100000'],
    ['['.repeat(100_000), 'nesting-too-deep', 1, 65, '64'],
  ])('case %#', (text, code, line, column, cause) => {
    const error = refusal(() => parseGame(text, { name: 'g.json' }));
    expect(error.toJSON()).toMatchObject({ code, file: 'g.json', line, column });
    expect(error.message).toContain(cause);
  });

  test('an object that only looks like a Game is refused', () => {
    const game = discounted(0.5, max(go(1, 0)));
    const broken = {
      ...game,
      states: [
        {
          name: '0',
          actions: [
            {
              name: '0',
              replies: [
                { ...game.states[0].actions[0].replies[0], to: [{ state: 0, probability: q(2) }] },
              ],
            },
          ],
        },
      ],
    };
    for (const impostor of [broken, JSON.parse(stringifyGame(game)), undefined])
      expect(refusal(() => solve(impostor)).code).toBe('not-a-game');
  });
});

test('encodings, byte-order marks and line endings read alike', () => {
  const text = stringifyGame(example('patrol')).replaceAll('calm', 'çalm 😴');
  const little = Buffer.from(`\ufeff${text}`, 'utf16le');
  const variants = [
    Buffer.from(`\ufeff${text}`),
    little,
    little.subarray(2),
    Buffer.from(little).swap16(),
    text.replaceAll('\n', '\r\n'),
  ];
  for (const variant of variants) expect(stringifyGame(parseGame(variant))).toBe(text);
  expect(refusal(() => parseGame(Buffer.from(text, 'latin1'))).code).toBe('bad-encoding');
});

test('a state may be named __proto__', () => {
  const game = parseGame(
    withMove('{"reward": 1, "to": {"a": 1}}').replaceAll('"a"', '"__proto__"'),
  );
  expect(texts(solve(parseGame(stringifyGame(game))).value)).toEqual(['2']);
});

test('names that look like numbers are names all the same', () => {
  const names = ['1', '01', '1.0', '4194303', '4194304', '99999999999', '', '0'];
  const states = names.map((name, i) => ({ ...max(go(0, { [names[(i + 1) % 8]]: 1 })), name }));
  const game = defineGame({ criterion: 'mean-payoff', states });
  expect(game.states.map(({ actions }) => actions[0].replies[0].to[0].state)).toEqual([
    1, 2, 3, 4, 5, 6, 7, 0,
  ]);
});

test('numbers keep every digit, and keys may come in any order', () => {
  const game = parseGame(
    '{"states": [{"actions": [{"to": {"0": 1}, "reward": 0.10000000000000000000001}], "player": "min"}], "discount": 0, "criterion": "discounted"}',
  );
  expect(solve(game).value[0]).toEqual(q('10000000000000000000001/100000000000000000000000'));
});

test('defineMdp builds what the file holds', () => {
  const game = defineMdp({
    discount: '9/10',
    states: {
      good: { run: { reward: 10, to: { good: 0.7, worn: 0.3 } } },
      worn: {
        run: { reward: 6, to: { worn: 0.6, broken: 0.4 } },
        service: { reward: 1n, to: { good: 0.8, worn: 0.2 } },
      },
      broken: { wait: { to: { broken: 1 } }, replace: { reward: -20, to: { good: 1 } } },
    },
  });
  expect(game.states).toEqual(example('machine').states);
  expect(
    refusal(() => defineGame({ criterion: 'mean-payoff', states: [max(go(1, 5))] })).message,
  ).toContain('at states.0.actions.0.to.5');
});

describe('rounded numbers', () => {
  const read = (row: string[], options = {}) =>
    defineGame(
      {
        criterion: 'mean-payoff',
        states: row.map((_, i) => max(go(0, i > 0 ? 0 : { ...row }))),
      } as never,
      options,
    );
  test.each([
    [['0.3333333333333333', '0.3333333333333333', '0.3333333333333333'], {}, ['1/3', '1/3', '1/3']],
    [['0.166667', '0.166667', '0.666667'], {}, ['1/6', '1/6', '2/3']],
    [['0.10000000149011612', '0.8999999761581421'], {}, ['1/10', '9/10']],
    [
      ['0.123457', '0.876544', '0.000000001'],
      {},
      ['123457000/1000001001', '876544000/1000001001', '1/1000001001'],
    ],
    [['0.09549999999999992', '0.90450000000000008'], { snap: true }, ['191/2000', '1809/2000']],
    [
      ['0.12345678899999999', '0.876543211'],
      { snap: true },
      ['123456789/1000000000', '876543211/1000000000'],
    ],
    [['0.9999', '9.999999999998899e-05'], { snap: true }, ['9999/10000', '1/10000']],
  ])('%j with %j is repaired, with one warning', (row, options, expected) => {
    const game = read(row, options);
    expect(rowOf(game)).toEqual(expected);
    expect(game.warnings).toEqual([
      expect.stringMatching(/1 row of probabilities; the largest change is \d/),
    ]);
  });

  test.each([
    [['0.09549999999999992', '0.90450000000000008'], {}],
    [['0.9999999999999999', '0.0000000000000001'], { snap: true }],
    [['0.7182818284590452', '0.2817181715409548'], { snap: true }],
    [['0.3333333333333333', '0.6666666666666667'], { snap: true, strict: true }],
  ])('%j with %j stands as written', (row, options) => {
    expect(rowOf(read(row, options))).toEqual(texts(row.map(q)));
    expect(read(row, options).warnings).toEqual([]);
  });

  test('a row misses 1 by at most 1e-5, and by nothing under strict', () => {
    expect(rowOf(read(['0.99999']))).toEqual(['1']);
    expect(refusal(() => read(['0.9999899'])).code).toBe('bad-sum');
    expect(refusal(() => read(['0.9999999999999999'], { strict: true })).code).toBe('bad-sum');
  });

  test('snapping takes the noise off a reward, and leaves a real last digit', () => {
    const value = (reward: string) =>
      String(
        solve(defineGame({ criterion: 'total-reward', states: [max(go(reward))] }, { snap: true }))
          .value,
      );
    expect([value('0.1666666666666667'), value('1.00000000001')]).toEqual([
      '1/6',
      '100000000001/100000000000',
    ]);
  });
});
