// What a finding says: where the fault is, its figures, and the advice.
import { auditPrecision, check, type Game } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { countedFromOne } from '../../src/formats/one-based.js';
import { range } from '../../src/support/lists.js';
import {
  both,
  discounted,
  go,
  max,
  mean,
  min,
  q,
  refusal,
  shortest,
  total,
} from '../helpers/games.js';
import { codes, ending, NO_BUDGET, noted, said, withNames } from './helpers.js';

const BOUNDS = { boundsOnly: true };
// Worth 2/3 and 2000.
const game = discounted(0.5, max(go('1/3', 0)), max(go(1000, 1)));
const EDGE = q('2/3').add(q('1e-6'));

describe('values', () => {
  test('the worst is named, by its relative error, and the wrong ones are counted', () =>
    expect(
      [
        [0.7, 2010],
        [0.667, 2010],
      ].flatMap((value) => said(game, { value })),
    ).toEqual([
      'value-wrong at 0: state "0" is worth 2/3 (0.6666666667), not 0.7, off by 0.03333333333; 2 of 2 values wrong',
      'value-wrong at 1: state "1" is worth 2000, not 2010, off by 10; 2 of 2 values wrong',
    ]));

  test('by bounds, one on the edge of the tolerance is open, and the count is a lower bound', () => {
    expect(said(game, { value: [EDGE, 2000] }, BOUNDS)).toEqual([
      'value-undecided at 0: state "0" is worth about 0.6666666667, and 0.6666676667 is too near the edge of the tolerance to tell within the budget',
    ]);
    expect(said(game, { value: [EDGE, 2010] }, BOUNDS)).toEqual([
      'value-wrong at 1: state "1" is worth about 2000, not 2010, off by about 10; at least 1 of 2 values wrong',
    ]);
  });

  test('bounds are as narrow as a small tolerance needs', () => {
    const width = (tolerance: string) => {
      const { lower, upper } = check(game, { value: [1, 2000] }, { ...BOUNDS, tolerance })
        .findings[0].expectedBounds!;
      return q(upper).sub(q(lower));
    };
    expect([width('1e-40').le(q('1e-41')), width('0.1').le(q('1e-7'))]).toEqual([true, true]);
  });
});

describe('enclosures', () => {
  const judge = (lower: unknown, upper: unknown, options = {}) =>
    said(game, { enclosure: { lower, upper } }, options);

  test('must hold the value at both ends', () => {
    expect(judge([0.7, 2000], [1, 2000])).toEqual([
      'enclosure-wrong at 0: state "0" is worth 2/3 (0.6666666667), which is outside [0.7, 1]',
    ]);
    expect(check(game, { enclosure: { lower: [0, 0], upper: [1, 1] } }).findings).toMatchObject([
      { state: 1, expected: q(2000) },
    ]);
  });

  test('may be open at an end', () => {
    expect(judge({ 0: 0 }, { 0: 1, 1: 2000 })).toEqual([
      expect.stringMatching(/^the enclosure is left out in 1 state, such as state "1"/),
    ]);
    expect(judge({ 0: 0, 1: 2000 }, { 1: 2000 })).toEqual([
      expect.stringMatching(/^the enclosure is left out in 1 state, such as state "0"/),
    ]);
    expect([judge({ 0: 0 }, { 1: 5 })[0], judge({ 0: 1 }, { 1: 2000 })[0]]).toEqual([
      expect.stringContaining('outside [-Infinity, 5]'),
      expect.stringContaining('outside [1, Infinity]'),
    ]);
  });

  test('by bounds, an end at the value is open', () =>
    expect(judge(['2/3', 0], [1, 3000], BOUNDS)).toEqual([
      'enclosure-undecided at 0: state "0" is worth about 0.6666666667, which is too near an end of [0.6666666667, 1] to tell within the budget',
    ]));

  test('have two lists', () =>
    expect([said(game, { enclosure: [0, 1] }), judge([0, 0], [1])]).toEqual([
      ['enclosure-shape: an enclosure has a "lower" and an "upper" list'],
      ["enclosure-shape: the enclosure's upper end has 1 number, and the game has 2 states"],
    ]));
});

test('a part that passes the budget is undecided beside one that does not, and alone an error', () => {
  const tangle = discounted(
    '0.9',
    ...range(60).map((i) =>
      max(go(i, { [(i + 1) % 60]: '1/3', [(7 * i + 2) % 60]: q('2/3') }, q('0.9').add(q('1e-30')))),
    ),
  );
  const trace = [{ policy: range(60).map(() => 0) }];
  const options = { budget: NO_BUDGET };
  expect(said(tangle, { value: [], trace }, options).slice(1)).toEqual([
    expect.stringMatching(/^trace-undecided: the exact fractions [^;]* MB$/),
  ]);
  expect(refusal(() => check(tangle, { trace, bias: [] }, options)).code).toBe('over-budget');
});

test('a game outside our assumptions is an error, whatever else is judged', () =>
  expect(refusal(() => check(discounted(2, max(go(1, 0))), { policy: [], value: [1] })).kind).toBe(
    'assumption',
  ));

describe('a bias', () => {
  // The gain is 2, and the bias (0, 1, 0).
  const ring = mean(max(go(1, 1)), max(go(3, 2)), max(go(2, 0)));
  const misses = (gap: string, state: number) => [
    `bias-wrong at ${state}: the bias misses its equation, gain + bias = f(bias), by ${gap} in state "${state}"`,
  ];

  test('is blamed where it misses its equation most', () => {
    expect(said(ring, { bias: [0, 2, -1] })).toEqual(misses('-2', 1));
    expect(said(ring, { bias: [0, 2, 0] })).toEqual(misses('1', 0));
    expect(said(ring, { bias: [0, 2, -1] }, BOUNDS)[0]).toMatch(
      /by about -(2|1\.99|2\.00)\d* in state "1"$/,
    );
  });

  test('on the edge of the tolerance is open by bounds', () =>
    expect(said(mean(max(go('1/3', 1)), max(go('1/3', 0))), { bias: [0, '2e-6'] }, BOUNDS)).toEqual(
      ['bias-undecided: the bias is too near the edge of the tolerance to tell within the budget'],
    ));

  test('is for min the least', () =>
    expect(
      [0, 4].map((h) => codes(mean(min(go(0, 1), go(4, 1)), min(go(0, 1))), { bias: [h, 0] })),
    ).toEqual([[], ['bias-wrong']]));

  test('may be rounded beside moves that are not tight, or lead to a worse gain', () => {
    const big = q('2000000000000/7');
    const [first, rounded] = [go(big, 1), big.toNumber()];
    const classes = (...more: ReturnType<typeof go>[]) =>
      mean(max(first, ...more), max(go(big.neg(), 0)), max(go(-1, 3)), max(go(-3, 2)));
    const judge = (of: Game) => codes(of, { bias: [rounded, 0, 6, 5] });
    expect([judge(classes(go(-5, 1))), judge(classes(go(big.sub(q(6)), 2)))]).toEqual([[], []]);
  });

  test('takes the constant of an added state from the island that leads to it', () => {
    const islands = noted(mean(max(go(1, 0)), max(go(5, 2)), max(go(0, 2))), { addedStates: 1 });
    expect(
      [
        [40, 105],
        [40, 5],
      ].flatMap((bias) => codes(islands, { bias })),
    ).toEqual([]);
  });
});

describe('a policy', () => {
  const advice = (of: Game, policy: unknown, options = {}) =>
    said(of, { policy }, options)[0].replace(/.*\. In /, '');

  test('is told what it gets, and what to play', () => {
    expect(said(total(max(...ending({ a: 1, b: 3 }))), { policy: [0] })).toEqual([
      'policy-suboptimal at 0: max\'s policy loses 2 from state "0": it gets 1 against a best reply, and the value is 3. In state "0", play "b", not "a"',
    ]);
    expect(
      [{ min: [1] }, { max: [[0, 0]] }].map((half) =>
        advice(total(both([go(1), go(2)], [go(3)])), half),
      ),
    ).toEqual(['state "0", play "0", not "1"', 'state "0", play "0 / 1", not "0 / 0"']);
  });

  test('that loses too little to show is told of the tolerance', () =>
    expect(
      said(
        discounted(0.5, max(go('1/6', 0), go(q('1/6').add(q('5e-16')), 0))),
        { policy: [0] },
        BOUNDS,
      )[0],
    ).toMatch(
      /loses about 1e-15 from state "0", which is worth about 0\.3333333333; --policy-tolerance allows so small a loss/,
    ));

  test('that is open says what is open', () => {
    const tie = discounted(0.99, max(go(0, 1), go(0, 2)), max(go(1, 1)), max(go(1, 2)));
    expect(
      [0, '1e-999'].map((policyTolerance) =>
        said(tie, { policy: [0, 0, 0] }, { ...BOUNDS, policyTolerance })[0]
          .replace(/at most \S+/, 'at most x')
          .replace(/ at \d/, ''),
      ),
    ).toEqual(
      ['it loses nothing', 'that is within the tolerance'].map(
        (question) =>
          `policy-undecided: max's policy loses at most x in any state; whether ${question} cannot be settled within the budget`,
      ),
    );
  });

  test.each([
    ['max', max, 1],
    ['min', min, -1],
  ])('of %s is advised of its dearest mistake on the way', (_, state, sign) => {
    const step = (gap: number, to?: number) => state(go(0, to), go(sign * gap, to));
    expect(advice(total(step(1, 1), step(5, 2), step(2)), [0, 0, 0])).toBe(
      'state "1", play "1", not "0"',
    );
  });

  test('is advised of a lost gain before a lost bias, and of the larger lost bias', () => {
    for (const define of [mean, total]) {
      const fork = define(
        max(go(0, 1), go(99, 1)),
        max(go(50, 2), go(0, 3)),
        max(go(0, 2)),
        max(go(1, 3)),
      );
      expect(advice(fork, [0, 0, 0, 0])).toBe('state "1", play "1", not "0"');
    }
    const ring = mean(max(go(0, 1), go(1, 1)), max(go(0, 2), go(5, 2)), max(go(0, 0), go(2, 0)));
    expect([{}, BOUNDS].map((options) => advice(ring, [0, 0, 0], options))).toEqual(
      range(2).map(() => 'state "1", play "1", not "0"'),
    );
  });

  test("is advised in the source's numbers", () => {
    const better = (state: typeof min) =>
      check(withNames(total(state(go(1), go(2), go(1))), { numbering: () => [4, 7, 9] }), {
        policy: [state === min ? 7 : 4],
      }).findings[0].better;
    expect([better(min), better(max)]).toEqual([
      { state: 0, action: 4 },
      { state: 0, action: 0, reply: 7 },
    ]);
    expect(check(countedFromOne(game), { value: [1] }).findings).toEqual([
      { code: 'value-shape', message: expect.any(String) },
    ]);
  });

  test('that opens a negative cycle is advised at that cycle, or else at its way out', () => {
    const far = max(go(0), go(100));
    expect(
      advice(shortest(both([go(-1, 0)], [go(0, 0), go(2)]), far), { max: [[0, 1], [0]] }),
    ).toBe('state "0", play "1 / 0", not "1 / 1"');
    expect(
      advice(shortest(min(go(-1, 0), go(0, 1)), max(go(0, 1), go(2))), { max: [[0, 0], [1]] }),
    ).toBe('state "1", play "0", not "1"');
  });

  describe('that leaves states out', () => {
    // From the initial state 0 the play goes to 1. State 2 leads to 3, and nothing leads to 2 or 4.
    const rooms = (state: typeof max) => {
      const [bad, good] = state === max ? [1, 2] : [2, 1];
      const choice = (to?: number) => state(go(bad, to), go(good, to));
      return noted(total(choice(1), choice(), choice(3), choice(), choice()), { initial: 0 });
    };

    test.each([max, min])('is judged wherever it leads from the states that it names', (state) => {
      const judge = (policy: object) =>
        said(rooms(state), { policy }).map((line) => line.replace(/: .*|.* from the (\d).*/, '$1'));
      expect(
        [
          { 0: 1, 1: 1 },
          { 0: 1, 1: 1, 2: 1, 3: 1 },
          { 0: 1 },
          { 0: 1, 1: 1, 2: 1 },
          { 0: 1, 2: 1, 4: 1 },
        ].map(judge),
      ).toEqual([
        ['3'],
        ['1'],
        ['policy-incomplete at 0', '3'],
        ['policy-incomplete at 2', '1'],
        ['policy-incomplete at 0'],
      ]);
    });

    test('is told so', () =>
      expect(said(total(max(go(0), go(1))), { policy: [null] })[0]).toMatch(
        /^policy-incomplete at 0: a state is left out in which the choice matters\. At worst, max's policy loses 1 /,
      ));

    test('is not stopped by a negative cycle that it never reaches', () => {
      const trap = noted(shortest(max(go(1), go(2)), both([go(-1, 1)], [go(0, 1), go(2)])), {
        initial: 0,
      });
      expect(
        [1, 0].map((reply) =>
          check(trap, { policy: { max: { 0: reply } } }, { hints: false }).findings.map(
            ({ loss }) => loss,
          ),
        ),
      ).toEqual([[], [q(1)]]);
    });

    test('is incomplete if one way to fill them in opens a negative cycle', () =>
      expect(
        codes(shortest(both([go(-1, 0)], [go(0, 0), go(2)])), { policy: { max: [null] } }),
      ).toEqual(['policy-incomplete']));
  });

  test('may mix an ending with a discount of 0, or with a move that goes on', () => {
    const lossOf = (...moves: ReturnType<typeof go>[]) =>
      check(discounted(0.5, max(...moves)), { policy: [[0.5, 0.5]] }).findings[0].loss;
    // v = (2 + v/2)/2 + 1/2 is 2, where waiting is worth 4.
    expect([lossOf(go(1, 0, 0), go(3, 0, 0)), lossOf(go(2, 0), go(1))]).toEqual([q(1), q(2)]);
    expect(
      check(total(max(go(1, 0), go(0)), max(go(0))), { policy: [[0.5, 0.5], 0] }).findings[0]
        .message,
    ).toContain('it gets 1 against');
  });
});

describe('a run', () => {
  const four = discounted(0.25, max(go(0, 0), go(3, 0), go(6, 0), go(6, 0)));
  const trace = (...choices: number[]) => choices.map((choice) => ({ policy: [choice] }));
  const duel = discounted(0.5, both([go(0, 0), go(4, 0)], [go(9, 0)]));
  const outer = (inner: unknown) => [{ policy: { min: [0] }, inner }];
  const best = { policy: { max: [[1, 0]] } };

  test.each<[Game, unknown, string[]]>([
    [
      four,
      trace(1),
      ['trace-stopped-early at 0: step 0: the run stopped, but in state "0", "2" beats "1" by 3'],
    ],
    [
      four,
      trace(0, 1, 2),
      [
        'trace-not-greedy at 0: step 1: the policy is not greedy for the step before: in state "0", "2" beats "1" by 3',
      ],
    ],
    [
      four,
      trace(2, 3, 2, 3, 2),
      [
        'trace-needless-switch: step 1: max switched although its policy was greedy already',
        'trace-revisit: step 2: max returned to the policy of step 0',
        'trace-over-bound: step 4: max changed its policy more often than the proved bound, 3',
      ],
    ],
    [four, trace(2, 2, 2), ['trace-revisit: step 1: max returned to the policy of step 0']],
    [
      four,
      [{ policy: [2], value: [6] }],
      [
        'trace-wrong-evaluation at 0: step 0: wrong evaluation: state "0" is worth 8, not 6, off by -2',
      ],
    ],
    [
      four,
      [{ policy: [2], bias: [0], note: 1 }],
      [
        expect.stringContaining('the key "note" of a step is not judged'),
        'the key "bias" of a step is not judged',
      ],
    ],
    [four, [{ policy: [2], inner: trace(0, 2) }], []],
    [four, 7, ['trace-shape: step 0: a trace is a non-empty list of steps']],
    [four, [{}], ['trace-shape: step 0: a step is an object with a "policy"']],
    [
      four,
      [{ policy: [null] }],
      ["trace-shape: step 0: a step's policy makes one choice in every state"],
    ],
    [duel, [best], ["trace-shape: step 0: the step lacks min's policy"]],
    [duel, outer(best), ['trace-shape: step 0: "inner" is a list of steps']],
    [
      duel,
      outer([{ policy: { min: [1], max: [[1, 0]] } }]),
      ["trace-shape: step 0: inner step 0: min's policy changes inside an inner run"],
    ],
    [
      duel,
      outer([{ ...best, inner: [best] }]),
      ['trace-shape: step 0: inner step 0: an inner step has no inner steps'],
    ],
    [
      mean(max(go(1, 0))),
      [{ policy: [0], gain: 2 }],
      [
        'trace-wrong-evaluation at 0: step 0: wrong evaluation: state "0" is worth 1, not 2, off by 1',
      ],
    ],
  ])('trace %# gets its words', (of, steps, lines) =>
    expect(said(of, { trace: steps })).toEqual(lines),
  );

  test("of an MDP may be one outer step, whose inner run is max's", () =>
    expect(
      check(four, { trace: [{ policy: [2], inner: trace(0, 1) }] }).findings.map(
        ({ code, innerStep }) => [code, innerStep],
      ),
    ).toEqual([
      ['trace-not-greedy', 1],
      ['trace-stopped-early', 1],
    ]));

  test('may change its policy as often as the bound says, and no more', () => {
    // One spare choice, and p = 2 at λ = 1/2, since (1/2)² < 1 − 1/2.
    const tie = discounted(0.5, max(go(1, 0), go(1, 0)));
    expect(
      [trace(0, 1, 0), trace(0, 1, 0, 1)].map((steps) =>
        said(tie, { trace: steps }).filter((line) => line.includes('bound')),
      ),
    ).toEqual([[], [expect.stringMatching(/step 3: .* bound, 2$/)]]);
  });
});

describe('the precision audit', () => {
  test('tries five precisions even if the first passes', () => {
    const { trials, leastDigits } = auditPrecision(discounted(0.5, min(go(2, 0), go(1, 0))));
    expect([leastDigits, ...trials.map(({ arithmetic }) => arithmetic)]).toEqual([
      2,
      'float64',
      ...[2, 4, 8, 16, 32].map((digits) => `decimal:${digits}`),
    ]);
  });

  test('names a breakdown at its step, and does not blame the unfinished run', () => {
    const first = (of: Game) => auditPrecision(of).trials[0].departure;
    expect(first(discounted(0.5, max(go('1e400', 0))))).toMatchObject({
      code: 'arithmetic-overflow',
    });
    const slow = go(1, 0, q(1).sub(q('1e-20')));
    expect(first(discounted(0.5, max(go(0, 0), slow)))).toMatchObject({
      code: 'singular-system',
      step: 1,
    });
    expect(first(discounted(0.5, both([go(0, 0), slow], [go('1e30', 0)])))).toMatchObject({
      code: 'singular-system',
      step: 1,
    });
  });

  test('passes other errors on', () =>
    expect(refusal(() => auditPrecision(mean(max(go(0, 0))), { renewalState: 5 })).kind).toBe(
      'input',
    ));
});
