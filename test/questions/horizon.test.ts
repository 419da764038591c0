import { type Game, generateGame, parseGame, type Rational, solveHorizon } from 'policy-oracle';
import { expect, test } from 'vitest';
import { shapley, yieldOf } from '../../properties/definitions.js';
import { isUntouched } from '../../src/game/view.js';
import { range } from '../../src/support/lists.js';
import { discounted, go, max, min, q, refusal, texts, total } from '../helpers/games.js';

/** Rows whose denominators share nothing, and are too long to be put over one. */
const varied = discounted(
  '9/10',
  ...range(4).map((i) => {
    const p = q(1).div(q(10n ** 30n + BigInt(i)));
    return max(go(i, { [i]: q(1).sub(p), [(i + 1) % 4]: p }), go(1, (i + 2) % 4));
  }),
);
const classes = [
  'varying-discount-game',
  'expanding-game',
  'tied-game',
  'multichain-game',
  'total-reward-game',
  'extreme-numbers-mdp',
] as const;
const games: [string, Game][] = [
  ['varied rows', varied],
  ...classes.flatMap((name) =>
    range(4).map((seed): [string, Game] => [`${name}, seed ${seed}`, generateGame(name, { seed })]),
  ),
];

test.each(games)('%s: values, policies and decimals follow the definition', (_, game) => {
  const terminal = game.states.map((_, i) => q(`${3 - 2 * i}/7`));
  const stages: Rational[][] = [terminal];
  for (let k = 0; k < 6; k++) stages.push(shapley(game, stages[k]));
  const solution = solveHorizon(game, 6, { terminal, actionValues: true });
  expect(texts(solution.value)).toEqual(texts(stages[6]));
  expect([solution.policies?.length, solution.policy]).toEqual([6, solution.policies?.[0]]);
  solution.policies?.forEach(({ min, max }, k) =>
    game.states.forEach(({ actions }, i) => {
      const worths = actions.map(({ replies }) =>
        replies.map((move) => yieldOf(move, stages[5 - k])),
      );
      expect(worths[min[i]][max[i][min[i]]]).toEqual(stages[6 - k][i]);
      expect(worths.every((row, a) => row.every((x) => x.le(row[max[i][a]])))).toBe(true);
      if (k === 0) expect(solution.actionValues?.[i]).toEqual(worths);
    }),
  );
  const { value, enclosure } = solveHorizon(game, 6, { terminal, digits: 3 });
  stages[6].forEach((x, i) => {
    const [lower, upper] = [q(enclosure.lower[i]), q(enclosure.upper[i])];
    const gaps = [upper.sub(lower), q(value[i]).sub(x).abs()];
    expect([lower.le(x), x.le(upper), gaps.every((gap) => gap.le(q('0.001')))]).toEqual([
      true,
      true,
      true,
    ]);
  });
});

test('the policy changes as the end nears', () => {
  // Planting pays nothing, and a planted field pays 3 a move.
  const { value, policies } = solveHorizon(total(max(go(2, 0), go(0, 1)), max(go(3, 1))), 5);
  expect(texts(value)).toEqual(['12', '15']);
  expect(policies?.map(({ max }) => max[0][0])).toEqual([1, 1, 0, 0, 0]);
});

test("a discount takes the place of the game's own, and no moves leave the terminal values", () => {
  const game = discounted('9/10', max(go(1, 0)));
  expect(texts(solveHorizon(game, 2, { discount: '1/2', terminal: [8] }).value)).toEqual(['7/2']);
  const none = solveHorizon(game, 0, { terminal: [8] });
  expect([texts(none.value), none.policies]).toEqual([['8'], []]);
});

const coin = () =>
  parseGame('2 3\n0 0 0.5\n0 1 0.5\n1 1 1\n', {
    name: 'coin.tra',
    beside: { 'coin.lab': '0="init" 1="heads"\n0: 0\n1: 1\n' },
    reach: 'heads',
  });

test('a target counts from the move that enters it, and no tree is built', () => {
  const game = coin();
  expect(range(4).map((n) => texts(solveHorizon(game, n).value))).toEqual(
    ['0', '1/2', '3/4', '7/8'].map((p) => [p, '1']),
  );
  expect(isUntouched(game)).toBe(true);
});

test('values that stand still end the work', () => {
  const game = total(max(go('1/3', { 1: '1/3', 2: '2/3' })), max(go(1)), max(go(0, 2)));
  expect(texts(solveHorizon(game, 1e15, { policies: false }).value)).toEqual(['2/3', '1', '0']);
  expect(solveHorizon(game, 9).policies).toHaveLength(9);
  expect(
    solveHorizon(discounted('1/2', max(go(1, 0))), 1e15, { policies: false, digits: 2 }).value,
  ).toEqual(['2.00']);
});

test('decimals say what is proved of the policies, and mark only a clear best', () => {
  const options = { digits: 2, actionValues: true } as const;
  expect(solveHorizon(total(max(go('1/3', 0))), 3, options)).toMatchObject({
    exact: false,
    method: 'backward-induction',
    question: 'the reward of 3 moves, undiscounted',
    // The upper end allows for what rounding down may have lost.
    enclosure: { lower: ['1.000'], upper: ['1.001'] },
    policyOptimal: true,
    policyLoss: '0',
  });
  const choices = (gap: string) => [go(0), go(gap), go(`-${gap}`)];
  expect(
    solveHorizon(
      total(
        max(...choices('0.011')),
        min(...choices('0.011')),
        max(...choices('0.01')),
        min(...choices('0.01')),
      ),
      1,
      options,
    ),
  ).toMatchObject({
    actionValues: { 0: [['0.00', '0.01', '-0.01']] },
    optimalActions: { min: [[0], [2], [0], []], max: { 0: [[1]], 2: [[]] } },
    policyOptimal: false,
    policyLoss: '1e-4',
  });
});

test('decimals hold where each move multiplies the error', () => {
  // 1/3 · (3^40 − 1) / 2.
  const { value } = solveHorizon(discounted(3, max(go('1/3', 0))), 40, { digits: 2 });
  const rough = discounted('7/3', max(go('1/7', 0)));
  expect([value, solveHorizon(rough, 40, { digits: 2 }).value]).toEqual([
    [
      q(3n ** 40n - 1n)
        .div(q(6))
        .toFixed(2),
    ],
    [q('7/3').pow(40).sub(q(1)).mul(q('3/28')).toFixed(2)],
  ]);
});

test('the question names the discounts of the moves that go on', () => {
  const questionOf = (game: Game, options = {}) => solveHorizon(game, 1, options).question;
  expect([
    questionOf(discounted('1/2', max(go(1, 0), go(1, undefined, '1/3')))),
    questionOf(discounted('1/2', max(go(1, 0), go(1, 0, '1/3')))),
    questionOf(total(max(go(1, 0))), { discount: 0 }),
  ]).toEqual([
    'the reward of 1 move, with discount 1/2',
    'the reward of 1 move, each with its own discount',
    'the reward of 1 move, with discount 0',
  ]);
  expect(solveHorizon(total(max(go(1, 0))), 1, { discount: 0 }).criterion).toBe('discounted');
});

test('action values come only when asked for, also after the values stand still', () => {
  const game = total(max(go(1, 1), go(2)), max(go(3)));
  expect(solveHorizon(game, 1)).not.toHaveProperty('actionValues');
  expect(
    [1, 50].map((moves) =>
      texts(solveHorizon(game, moves, { actionValues: true }).actionValues![0][0]),
    ),
  ).toEqual([
    ['1', '2'],
    ['4', '2'],
  ]);
});

const endless = discounted('9/10', max(go(1, 0)));
test.each([
  ['over-budget', /--digits/, () => solveHorizon(endless, 1e12, { policies: false })],
  [
    'over-budget',
    /--digits/,
    () => solveHorizon(endless, 3000, { policies: false, budget: 0.001 }),
  ],
  ['over-budget', /--brief/, () => solveHorizon(total(max(go(1))), 1e9)],
  [
    'timeout',
    /moves/,
    () => solveHorizon(total(max(go(1, 0))), 1e15, { policies: false, deadline: Date.now() + 20 }),
  ],
  ['bad-vector', /expected 1 number/, () => solveHorizon(endless, 1, { terminal: [1, 2] })],
  ['bad-vector', /not a list/, () => solveHorizon(endless, 1, { terminal: '1' as never })],
  ['negative-discount', /cannot be negative/, () => solveHorizon(endless, 1, { discount: -1 })],
  ['bad-question', /takes no discount/, () => solveHorizon(coin(), 1, { discount: 1 })],
  ['bad-option', /^digits/, () => solveHorizon(endless, 1, { digits: 0.5 })],
  ['bad-option', /horizon/, () => solveHorizon(endless, -1)],
  ['bad-option', /at least 1/, () => solveHorizon(endless, 0, { actionValues: true })],
  ['bad-question', /terminal/, () => solveHorizon(coin(), 1, { terminal: [0, 1] })],
])('refusal %#: %s', (code, reason, work) => {
  expect(refusal(work)).toMatchObject({ code, reason: expect.stringMatching(reason) });
});
