// Answers for a finite horizon: tables by move, and a policy per move.
import { check, type Game } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { engineSettings } from '../../src/engine/settings.js';
import { flatOf } from '../../src/game/view.js';
import { Layout } from '../../src/judge/answer/layout.js';
import { stagesOf } from '../../src/judge/answer/staged.js';
import { Horizon } from '../../src/judge/horizon.js';
import { compareValues } from '../../src/numbers/extended.js';
import { range } from '../../src/support/lists.js';
import { both, discounted, go, max, min, q, refusal, total } from '../helpers/games.js';
import { codes, ending, noted, said } from './helpers.js';

// Investing costs 1, and pays 3 a move from then on. Spending gives 1.
const firm = total(max(go(1, 0), go(-1, 1)), max(go(3, 1)));

describe('a table with an entry per move', () => {
  const three = total(max(go(0)), max(go(0)), max(go(0)));
  const read = (game: Game, key: string, text: string, count: number) => {
    const raw = text.split(' / ').map((row) => JSON.parse(row));
    const stages = stagesOf(new Layout(game), { kind: 'value', part: 'value', key, raw }, count);
    return stages && JSON.stringify(stages);
  };

  test.each([
    ['V', '[1,2] / [3,4]', '[[1,3],[2,4]]'],
    ['policy', '[1,2] / [3,4]', '[[1,3],[2,4]]'],
    ['value', '[1,2] / [3,4]', '[[1,2],[3,4]]'],
    ['V', '[1,2] / [3]', undefined],
    ['V', '[1,2] / 3', undefined],
    ['V', '[1,2] / [3,[4]]', undefined],
    ['V', '[1,2] / [3,4] / [5,6]', undefined],
    ['V', '[1,2,3] / [4,5,6]', undefined],
  ])('that is square goes by its key: %s %s', (key, text, stages) =>
    expect(read(firm, key, text, 2)).toBe(stages),
  );

  test('goes by its shape otherwise, with or without an added state', () => {
    const added = noted(three, { addedStates: 1 });
    expect([
      read(three, 'value', '[1] / [2] / [3]', 1),
      read(three, 'V', '[1,2,3]', 1),
      read(added, 'V', '[1,2]', 1),
      read(added, 'V', '[1,2,3]', 1),
    ]).toEqual(['[[1,2,3]]', '[[1,2,3]]', '[[1,2]]', '[[1,2,3]]']);
  });

  test('is blamed at the wrong stage nearest the end', () => {
    expect(
      said(
        firm,
        {
          value: [
            [9, 9],
            [2, 7],
            [1, 3],
            [0, 0],
          ],
        },
        { horizon: 3 },
      ),
    ).toEqual([
      'value-wrong at 1: with 2 moves to go, state "1" is worth 6, not 7, off by 1; 1 of 2 values wrong',
    ]);
    expect(
      codes(
        firm,
        {
          value: [
            [1, 3],
            [0, null],
          ],
        },
        { horizon: 1 },
      ),
    ).toEqual(['value-not-a-number']);
  });

  test('by bounds, has a fault named before a doubt', () => {
    const thirds = discounted(1, max(go('1/3', 0)));
    const judge = (first: string) =>
      codes(
        thirds,
        { value: [[first], [q('1/3').sub(q('1e-6'))], [0]] },
        { horizon: 2, boundsOnly: true },
      );
    expect([judge('2/3'), judge('1')]).toEqual([['value-undecided'], ['value-wrong']]);
  });
});

test.each<[object, number, string[]]>([
  [{ policies: [[1, 0]] }, 2, ['policy-shape: "policies" has 1 item, and the horizon has 2 moves']],
  [{ policies: 7 }, 1, ['policy-shape: "policies" is not a list, and the horizon has 1 move']],
  [
    {
      policies: [
        [1, 0],
        [2, 0],
      ],
    },
    2,
    ['policy-out-of-range at 0: move 2: in state "0", max plays 2, but can play only 0 to 1'],
  ],
  [
    { policy: [2, 0] },
    1,
    ['policy-out-of-range at 0: in state "0", max plays 2, but can play only 0 to 1'],
  ],
  [
    { policy: [1, 0] },
    3,
    ['the policy is judged for the first move only; give one per move as "policies"'],
  ],
  [
    {
      policy: [1, 0],
      policies: [
        [1, 0],
        [1, 0],
        [0, 0],
      ],
    },
    3,
    [],
  ],
  [
    {
      policy: [
        ['spend', 1],
        [0, 0],
      ],
    },
    2,
    [
      'policy-out-of-range at 0: move 1: in state "0", max plays "spend", but can play only "0", "1"',
    ],
  ],
])('%j for %d moves gets its words', (answer, horizon, lines) =>
  expect(said(firm, answer, { horizon })).toEqual(lines),
);

test('a table of choices that could be one of probabilities says how it is read', () => {
  const tied = (actions: number) =>
    total(...range(3).map((i) => max(...range(actions).map(() => go(1, i)))));
  const isWarned = (actions: number, ...row: number[]) =>
    said(tied(actions), { policy: [row, row, row.toReversed()] }, { horizon: row.length }).some(
      (line) => line.includes('could be probabilities'),
    );
  expect([
    isWarned(2, 0, 1),
    isWarned(2, 1, 1),
    isWarned(2, 0, 0),
    isWarned(3, 0, 2, 0),
    isWarned(3, 0, 1),
    isWarned(1, 1),
  ]).toEqual([true, false, false, false, false, false]);
});

test('a half that some move lacks is not judged', () =>
  expect(
    said(
      total(both([go(1), go(2)], [go(3)])),
      { policies: [{ min: [0], max: [[1, 0]] }, { min: [0] }] },
      { horizon: 2 },
    ),
  ).toEqual(["max's policy is missing, and is not judged"]));

describe.each([
  ['max', max, 1],
  ['min', min, -1],
])("%s's policies", (player, state, sign) => {
  // A line of three states, in each of which action 1 is better.
  const choice = (gap: number, to: number) => state(go(0, to), go(sign * gap, to));
  const line = total(state(go(0, 0)), choice(1, 2), choice(1, 3), choice(1, 0));
  const judge = (game: Game, ...policies: unknown[]) =>
    check(game, { policies }, { horizon: policies.length, hints: false });

  test('are advised at the first slip that the play meets', () =>
    expect(judge(line, [0, 1, 1, 1], [0, 0, 0, 1], [0, 0, 1, 0])).toMatchObject({
      findings: [{ state: 1, loss: q(2), step: 1, better: { state: 2 } }],
      warnings: [],
    }));

  test('are not advised of a tie', () => {
    const tied = total(state(go(0, 1), go(0, 1)), choice(1, 2), state(go(0)));
    expect(judge(tied, [1, 1, 0], [0, 0, 0]).findings).toMatchObject([
      { step: 1, better: { state: 1 } },
    ]);
  });

  test('are told of the last move at which a play that started there would lose', () =>
    expect(judge(line, [0, 1, 1, 1], [0, 0, 1, 1], [0, 1, 1, 1]).warnings).toEqual([
      expect.stringContaining('starts at move 2,'),
    ]));

  test('that leave states out speak for the initial state, and those that the first names', () => {
    const rooted = noted(line, { initial: 3 });
    const whole = [0, 1, 1, 1];
    expect(
      [judge(rooted, { 3: 1 }, whole), judge(rooted, { 2: 1, 3: 1 }, whole)].map(
        ({ warnings }) => warnings,
      ),
    ).toEqual(
      ['1 state', '2 states'].map((count) => [
        `${player}'s policies leave states out, so they are judged only for plays that start in ${count}`,
      ]),
    );
    expect(
      [
        judge(rooted, whole, { 0: 0 }),
        judge(line, { 3: 1 }, whole),
        judge(rooted, { 2: 0, 3: 1 }, whole),
      ].map(({ findings }) => findings.map(({ code, better }) => [code, better?.state])),
    ).toEqual([
      [['policy-incomplete', undefined]],
      [['policy-incomplete', undefined]],
      [['policy-suboptimal', 2]],
    ]);
  });

  test('are ambiguous if one move has a label that fits two actions', () => {
    const twins = total(state(...ending({ '0:go': 0, '1:go': sign })));
    expect(judge(twins, ['go'], [1]).undecided).toMatchObject([{ code: 'policy-ambiguous' }]);
  });

  test('may draw lots with an ending, at every move', () => {
    // Waiting gives 2 a move, and a coin that may end the play gives 1 + 1/2.
    const wait = total(state(go(2 * sign, 0), go(0)));
    expect(judge(wait, [[0.5, 0.5]], [[0.5, 0.5]]).findings).toMatchObject([{ loss: q('5/2') }]);
  });
});

test('one policy for the first move is advised by all the moves that follow', () =>
  expect(
    check(
      total(max(go(0, 1), go(3), go(1, 2)), max(go(1, 1)), max(go(0, 2))),
      { policy: [0, 0, 0] },
      { horizon: 3 },
    ).findings,
  ).toMatchObject([{ loss: q(1), better: { reply: 1 } }]));

describe('bounds on a horizon', () => {
  test('leave a policy open, unless it has a tolerance', () => {
    const judge = (policyTolerance: string) =>
      codes(firm, { policies: [[0, 0]] }, { horizon: 1, boundsOnly: true, policyTolerance });
    expect([judge('0'), judge('1e-6')]).toEqual([['policy-undecided'], []]);
  });

  const rangeOf = (game: Game, moves: number, digits: number, bytes = 1e6) => {
    const horizon = new Horizon(
      flatOf(game),
      moves,
      game.states.map(() => q(0)),
    );
    return horizon
      .valuation([horizon.optimal(moves)])
      .at({ digits, settings: engineSettings(bytes / 1e6) })!;
  };

  test('hold where each move multiplies the error', () => {
    const { lower, upper, isExact } = rangeOf(discounted('7/3', max(go('1/7', 0))), 40, 3);
    const value = q('7/3').pow(40).sub(q(1)).mul(q('3/28'));
    expect([compareValues(lower[0], value), compareValues(value, upper[0]), isExact]).toEqual([
      -1,
      -1,
      false,
    ]);
  });

  test('count the digits of every state in the budget', () => {
    // 4 moves need 2 more places than the 998, and 1000 places take 415.2 bytes.
    const game = total(...range(2).map(() => max(go(0))));
    expect(rangeOf(game, 4, 998, 831).lower).toHaveLength(2);
    expect(refusal(() => rangeOf(game, 4, 998, 830)).code).toBe('over-budget');
  });
});
