import {
  type Game,
  lPhi,
  lPhiGame,
  lPhiInverse,
  lPhiOperator,
  renewalMatrix,
  scale,
  shapleyOperator,
  solve,
  solveWithTrace,
  sPhi,
  sPhiGame,
  sPhiInverse,
  sPhiOperator,
  tabooMatrix,
  withCemetery,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { movesOf } from '../../src/game/game.js';
import { scaledVector } from '../../src/scaling/scale.js';
import { discounted, example, go, max, mean, q, refusal, texts } from '../helpers/games.js';

/** Each move as "reward, discount, target:probability…". */
const movesIn = (game: Game) =>
  game.states
    .flatMap(movesOf)
    .map(({ reward, discount, to }) =>
      [reward, discount, ...to.map(({ state, probability }) => `${state}:${probability}`)].join(
        ' ',
      ),
    );

describe('S_φ', () => {
  const game = discounted(1, max(go(4, 1, 2)), max(go(1)));

  test('on vectors, operators and games', () => {
    expect([texts(sPhi([4, 3], [8, '1/2'])), texts(sPhiInverse([4, 3], [8, '1/2']))]).toEqual([
      ['1/2', '6'],
      ['32', '3/2'],
    ]);
    expect(texts(sPhiOperator(shapleyOperator(game), [4, 1])([q(0), q(2)]))).toEqual(['2', '1']);
    expect(movesIn(sPhiGame(game, [8, 2]))).toEqual(['1/2 1/2 1:1', '1/2 0']);
    expect(sPhiGame(example('duel'), [1, 1, 1, 1]).criterion).toBe('discounted');
  });

  test('needs one positive number per state', () => {
    for (const phi of [[1], [1, 0], [-1, 1]])
      expect(refusal(() => sPhiGame(game, phi)).code).toBe('bad-vector');
  });

  test('scale gives a game whose value is v/φ, and refuses ω̄ ≥ 1', () => {
    const scaled = scale(example('orchard'), { lambda: 0.8 });
    expect(String(scaled.lambda)).toBe('4/5');
    expect(texts(sPhiInverse(solve(scaled.game).value, scaled.phi))).toEqual(['7', '4', '4']);
    expect(scaledVector(solveWithTrace(example('orchard')).trace.at(-1)!, scaled.phi)).toEqual(
      solve(scaled.game).value,
    );
    expect(refusal(() => scale(example('machine'), { lambda: 1 })).code).toBe('bad-option');
    expect(scale(example('orchard')).lambda.lt(q(1))).toBe(true);
    expect(refusal(() => scale(discounted(1, max(go(0, 0))))).code).toBe('spectral-radius');
  });
});

describe('L_φ', () => {
  // The return times to state 1 are 2 and 3, the gain is 4, and the bias (4, 0).
  const game = mean(max(go(6, { 0: 0.5, 1: 0.5 })), max(go(0, 0)));
  const M = [
    [0.5, 0.5],
    [1, 0],
  ];

  test('on vectors and operators', () => {
    expect(texts(lPhi(4, [4, 0], [2, 3]))).toEqual(['6', '4']);
    expect(JSON.stringify(lPhiInverse([6, 4], [2, 3], 1))).toBe('{"eta":"4","bias":["4","0"]}');
    expect(texts(lPhiOperator(shapleyOperator(game), [2, 3], 1)([q(6), q(4)]))).toEqual(['6', '4']);
    for (const c of [-1, 2])
      expect([
        refusal(() => lPhiInverse([6, 4], [2, 3], c)).code,
        refusal(() => tabooMatrix(M, c)).code,
      ]).toEqual(['bad-option', 'bad-option']);
  });

  test('on matrices', () => {
    expect(tabooMatrix(M, 1).map(texts)).toEqual([
      ['1/2', '0'],
      ['1', '0'],
    ]);
    expect(renewalMatrix(M, [4, 8], 1).map(texts)).toEqual([
      ['1/2', '1/8'],
      ['1', '3/8'],
    ]);
  });

  test('on games, where φ is large enough', () => {
    expect(lPhiGame(game, [2, 3], 1).criterion).toBe('discounted');
    expect(movesIn(lPhiGame(game, [2, 3], '1'))).toEqual(['3 1/2 0:1', '0 2/3 0:1']);
    expect(movesIn(lPhiGame(game, [4, 8], 1))).toEqual([
      '3/2 3/4 0:2/3 1:1/3',
      '0 7/8 0:4/7 1:3/7',
    ]);
    expect(refusal(() => lPhiGame(game, [2, 2.9], 1))).toMatchObject({
      code: 'scaling-too-small',
      reason: expect.stringContaining('state "1"'),
    });
    expect(refusal(() => lPhiGame(example('machine'), [1, 1, 1], 0)).code).toBe('wrong-criterion');
  });

  test('scale gives a game whose value is η + v/φ', () => {
    const scaled = scale(game, { renewalState: 1 });
    expect([String(scaled.lambda), texts(scaled.phi), texts(solve(scaled.game).value)]).toEqual([
      '2/3',
      ['2', '3'],
      ['6', '4'],
    ]);
    expect(
      texts(scaledVector(solveWithTrace(game, { renewalState: 1 }).trace[0], scaled.phi)),
    ).toEqual(['6', '4']);
  });
});

describe('the cemetery', () => {
  const game = discounted(0.5, { ...max(go(1, 0), go(2, 0, 0.25), go(3)), name: undefined });

  test('takes the mass that a move lacks', () => {
    expect(movesIn(withCemetery(game))).toEqual([
      '1 1/2 0:1',
      '2 1/2 0:1/2 1:1/2',
      '3 1/2 1:1',
      '0 1/2 1:1',
    ]);
    expect(movesIn(withCemetery(game, 0.75))[0]).toBe('1 3/4 0:2/3 1:1/3');
    expect(movesIn(withCemetery(discounted(0, max(go(1, 0)))))).toEqual(['1 0 1:1', '0 0 1:1']);
    expect(
      withCemetery(withCemetery(game)).states.map(({ name, player }) => `${name} ${player}`),
    ).toEqual(['0 max', 'cemetery max', "cemetery' max"]);
  });

  test('needs γ ≤ λ < 1', () => {
    for (const lambda of [0.4, 1])
      expect(refusal(() => withCemetery(game, lambda)).code).toBe('discount-too-large');
    expect(refusal(() => withCemetery(example('patrol'))).code).toBe('wrong-criterion');
  });
});
