import fc from 'fast-check';
import {
  analyze,
  eliminationPeriod,
  hansenMiltersenZwickBound,
  iterationBound,
  Rational,
  renewalContraction,
  renewalStates,
  returnTimes,
  spectralRadius,
  spectralRadiusBelow,
} from 'policy-oracle';
import { games } from 'policy-oracle/arbitraries';
import { describe, expect, test } from 'vitest';
import { gainAndBias, matrixOf, product } from '../../properties/definitions.js';
import { worstPeriod } from '../../src/analysis/contraction.js';
import { engineSettings } from '../../src/engine/settings.js';
import { movesOf } from '../../src/game/game.js';
import {
  both,
  discounted,
  example,
  go,
  max,
  mean,
  min,
  plain,
  q,
  refusal,
  texts,
  total,
} from '../helpers/games.js';

/** M = [[0, a], [b, 0]], whose spectral radius is √(ab). */
const swap = (a: string, b: string) => discounted(1, min(go(0, 1, a), go(0)), max(go(0, 0, b)));

describe('iteration bounds', () => {
  test('p is the least integer with λ^p < 1 − λ', () => {
    for (let bottom = 2; bottom <= 24; bottom++) {
      for (let top = 0; top < bottom; top++) {
        const lambda = Rational.of(top, bottom);
        let p = 1n;
        while (!lambda.pow(p).lt(q(1).sub(lambda))) p++;
        expect(eliminationPeriod(lambda)).toBe(p);
      }
    }
  });

  test('is exact at ties and for huge K', () => {
    // λ² = 1 − λ at 0.6180339887498948482045…
    expect(
      ['0.49999999999999999999', '0.61803398874989484820', '0.61803398874989484821'].map(
        eliminationPeriod,
      ),
    ).toEqual([1n, 2n, 3n]);
    // ln K / −ln(1 − 1/K) = (K − 1/2 − …) ln K = 20723265826.58… at K = 10^9.
    expect([1, 2, 10 ** 9].map((K) => eliminationPeriod(renewalContraction(K)))).toEqual([
      1n,
      2n,
      20723265827n,
    ]);
    // 700 · ln 10 = 1611.8095650958…
    expect(String(eliminationPeriod(renewalContraction('1e700')))).toMatch(
      /^16118095650958\d{690}$/,
    );
  });

  test("Theorem 5's and Hansen, Miltersen and Zwick's", () => {
    const game = discounted(0.5, both([go(0), go(0)], [go(0)]), min(go(0), go(0), go(0)));
    expect([0, 0.5, 0.9].map((lambda) => iterationBound(game, lambda))).toEqual([3n, 6n, 66n]);
    // 7(1 + log₂ 8) is whole, and 7(1 + ln 40 / −ln 0.9) = 252.08….
    expect([0, 0.5, 0.9].map((lambda) => hansenMiltersenZwickBound(game, lambda))).toEqual([
      7n,
      28n,
      252n,
    ]);
  });

  test('refuses λ outside [0, 1) and K below 1', () => {
    for (const work of [
      () => eliminationPeriod(1),
      () => eliminationPeriod(-0.1),
      () => renewalContraction(0.5),
    ])
      expect(refusal(work).code).toBe('bad-option');
  });
});

describe('the spectral radius', () => {
  test('is decided exactly', () => {
    const game = swap('2', '1/8');
    expect(spectralRadiusBelow(game, '1/2')).toEqual({
      below: false,
      witness: { policy: { min: [0, 0], max: [[0, 0], [0]] }, states: [0, 1] },
    });
    expect(spectralRadiusBelow(game, '0.500000000000000000000000000001').below).toBe(true);
    // φ₀ = 1 + 2φ₁ and φ₁ = 1 + φ₀/8.
    expect(plain(spectralRadiusBelow(game, 1))).toEqual({ below: true, phi: ['4', '3/2'] });
    expect(refusal(() => spectralRadiusBelow(game, 0)).code).toBe('bad-option');
  });

  test.each([undefined, '1e-40', '1/10'])(
    'is enclosed to width %s when it is irrational',
    (width) => {
      const { lower, upper } = spectralRadius(swap('2', '1/4'), width);
      expect(lower.pow(2).lt(q('1/2')) && q('1/2').lt(upper.pow(2))).toBe(true);
      expect(upper.sub(lower).le(q(width ?? '1e-6'))).toBe(true);
      expect(
        q(width ?? '1e-6')
          .div(q(3))
          .lt(upper.sub(lower)),
      ).toBe(true);
    },
  );

  test.each([
    ['one discount', example('machine'), '9/10'],
    ['no cycle', discounted(2, max(go(0, 1)), max(go(0))), '0'],
    ['a cycle only through discount 0', discounted(2, max(go(0, 1)), max(go(0, 1, 0))), '0'],
    [
      'a heaviest loop among other moves',
      discounted(0.25, both([go(0)], [go(0), go(0, 0, 0.75)])),
      '3/4',
    ],
  ])('is exact with %s', (_, game, radius) =>
    expect(plain(spectralRadius(game))).toEqual({ lower: radius, upper: radius }),
  );

  test('sees a loop among other moves, and a cycle beside a state without one', () => {
    const looped = discounted(1, both([go(0)], [go(0), go(0, { 0: 0.25, 1: 0.75 })]), max(go(0)));
    for (const [game, radius] of [
      [looped, '1/4'],
      [discounted(1, max(go(0, 1, 2)), max(go(0, 0, '1/18')), max(go(0))), '1/3'],
    ] as const) {
      const { lower, upper } = spectralRadius(game);
      expect(lower.le(q(radius)) && q(radius).le(upper)).toBe(true);
    }
  });

  test('is decided for a larger game by floats, on either side', () => {
    const ring = discounted(
      1,
      ...Array.from({ length: 40 }, (_, i) => max(go(0), go(0, (i + 1) % 40, i % 2 ? '1/8' : 2))),
    );
    expect(
      ['0.499', '0.5', '0.501'].map((lambda) => spectralRadiusBelow(ring, lambda).below),
    ).toEqual([false, false, true]);
  });
});

describe('renewal', () => {
  test('renewal states and return times agree with every pair of policies', () => {
    const small = fc.oneof(
      ...(['multichain-game', 'long-return-game', 'mean-payoff-game'] as const).map((name) =>
        games(name, { maxStates: 3 }),
      ),
    );
    fc.assert(
      fc.property(small, (game) => {
        const chains = product(game.states.map(movesOf)).map(matrixOf);
        const visits = game.states.map((_, c) =>
          chains.map((P) =>
            gainAndBias(
              P,
              P.map((_, i) => q(Number(i === c))),
            ),
          ),
        );
        // c is reached surely when it is recurrent, and the share of time spent there is the same from everywhere.
        const expected = [...visits.keys()].filter((c) =>
          visits[c].every(({ gain }) => gain.every((g) => g.sign() > 0 && g.equals(gain[c]))),
        );
        expect(renewalStates(game)).toEqual(expected);
        for (const c of expected) {
          const times = visits[c].map(({ gain, bias }) =>
            bias.map((h, i) => (i === c ? q(1) : bias[c].sub(h)).div(gain[c])),
          );
          expect(returnTimes(game, c)).toEqual(
            times.reduce((worst, next) => worst.map((time, i) => time.max(next[i]))),
          );
        }
      }),
      { numRuns: 40 },
    );
  });

  test('needs a mean-payoff game and a renewal state', () => {
    expect(refusal(() => renewalStates(example('machine'))).code).toBe('wrong-criterion');
    expect(refusal(() => returnTimes(example('machine'), 0)).code).toBe('wrong-criterion');
    expect(refusal(() => returnTimes(example('patrol'), 'alarm')).code).toBe('not-a-renewal-state');
  });
});

describe('analyze', () => {
  const lopsided = mean(
    min(go(0, { 0: 0.75, 1: 0.25 }), go(0, 1)),
    max(go(0, 0), go(0, 0), go(0, 0)),
  );

  test('bounds both players by p when each has one spare choice', () => {
    // 0.9^21 > 0.1 > 0.9^22.
    const game = discounted(0.9, both([go(0, 0), go(4, 0)], [go(1, 0)]));
    expect(plain(analyze(game))).toMatchObject({ iterationBound: '22', innerIterationBound: '22' });
  });

  test('a mean-payoff game, for each choice of c', () => {
    expect(plain(analyze(lopsided))).toEqual({
      criterion: 'mean-payoff',
      size: { states: 2, actions: 3, moves: 5 },
      assumptionsHold: true,
      spectralRadius: { lower: '1', upper: '1' },
      renewalStates: [0, 1],
      renewalState: 0,
      returnTimes: ['2', '1'],
      K: '2',
      contraction: '1/2',
      scaling: ['2', '1'],
      iterationBound: '2',
      innerIterationBound: '4',
      hansenMiltersenZwickBound: '24',
      warnings: [],
    });
    // (4/5)^7 > 1/5 > (4/5)^8.
    expect(plain(analyze(lopsided, { renewalState: '1' }))).toMatchObject({
      renewalState: 1,
      returnTimes: ['4', '5'],
      K: '5',
      iterationBound: '8',
    });
    expect(worstPeriod(lopsided, engineSettings())).toBe(2n);
  });

  test('a discount above 1: the bound is that of ω̄, even at the jump 1/2', () => {
    const analysis = analyze(swap('2', '1/8'));
    expect(plain(analysis)).toMatchObject({
      assumptionsHold: true,
      iterationBound: '2',
      spectralRadius: { lower: '1/2' },
    });
    expect(q('0.505').le(analysis.contraction!) && analysis.contraction!.le(q('0.56'))).toBe(true);
    expect(plain(analyze(swap('2', '0.124999999999999'))).iterationBound).toBe('1');
    // √0.99 = 0.99498…, and ln(1 − ω̄)/ln ω̄ = 1053.8….
    expect(worstPeriod(swap('2', '0.495'), engineSettings())).toBe(1054n);
    expect(plain(analyze(swap('2', '0.495'), { width: 1 })).iterationBound).toBe('1054');
  });

  test.each([3, 7, 100])(
    'a radius of exactly 1/2 or 1 is found as such, beside a weight of %i',
    (weight) => {
      const lowerAt = (product: string) =>
        String(spectralRadius(swap(`${weight}`, String(q(product).div(q(weight))))).lower);
      expect([lowerAt('1/4'), lowerAt('1')]).toEqual(['1/2', '1']);
    },
  );

  test('the first state need not renew', () => {
    expect(analyze(mean(max(go(0, 1)), max(go(0, 1))))).toMatchObject({
      assumptionsHold: true,
      renewalState: 1,
    });
  });

  test('plays that end: discount 1, with ω̄ close to it', () => {
    const { contraction, spectralRadius: radius } = analyze(
      total(max(go(1, { 0: '0.999', 1: '0.001' })), max(go(0))),
      { width: '1e-20' },
    );
    expect(radius.upper.sub(radius.lower).le(q('1e-20'))).toBe(true);
    expect(q('0.999').lt(contraction!) && contraction!.le(q('0.99912'))).toBe(true);
  });

  test('a game that contracts keeps φ = 1, unless a smaller λ is asked for', () => {
    const game = swap('1/2', '1/8');
    const scaling = (lambda?: string) =>
      [analyze(game, { lambda })].map((found) => [
        String(found.contraction),
        texts(found.scaling),
      ])[0];
    expect([scaling(), scaling('1/2'), scaling('3/4')]).toEqual([
      ['1/2', ['1', '1']],
      ['1/2', ['1', '1']],
      ['3/4', ['1', '1']],
    ]);
    expect(scaling('1/3')).toEqual(['1/3', ['40/7', '22/7']]);
    expect(refusal(() => scaling('1/4'))).toMatchObject({
      code: 'spectral-radius',
      details: { witness: { states: [0, 1] } },
    });
    for (const work of [
      () => scaling('1'),
      () => scaling('0'),
      () => analyze(game, { width: 0 }),
      () => analyze(lopsided, { lambda: 0.5 }),
    ]) {
      expect(refusal(work).code).toBe('bad-option');
    }
  });

  test('a game outside the assumptions gets a witness, and no bounds', () => {
    const diverging = analyze(swap('2', '1/2'));
    expect(plain(diverging)).toMatchObject({
      assumptionsHold: false,
      spectralRadius: { lower: '1' },
      witness: { states: [0, 1] },
    });
    const split = analyze(mean(max(go(0, 0)), max(go(0, 0), go(0, 1))));
    expect(plain(split)).toMatchObject({
      assumptionsHold: false,
      renewalStates: [],
      witness: { states: [1], policy: { max: [[0], [1]] } },
    });
    expect([diverging.iterationBound, split.K]).toEqual([undefined, undefined]);
  });

  test('passes on the repairs made to the input', () => {
    expect(analyze(discounted(0.5, max(go(0, { 0: 0.999999 })))).warnings).toHaveLength(1);
    expect(analyze({ ...lopsided, warnings: undefined }).warnings).toEqual([]);
  });
});
