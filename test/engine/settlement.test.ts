import { evaluatePolicy, type Game, OracleError, solve } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { BruteForce } from '../../properties/definitions.js';
import { runEngine } from '../../src/engine/engine.js';
import { engineSettings } from '../../src/engine/settings.js';
import { flatOf } from '../../src/game/view.js';
import { endComponents } from '../../src/graph/end-components.js';
import { proved } from '../../src/solve/solution.js';
import { range } from '../../src/support/lists.js';
import { endlessGame, families, isMdp, SEEDS } from '../helpers/endless-games.js';
import { both, go, max, min, refusal, shortest, texts, total } from '../helpers/games.js';

const byGraph = (game: Game, guess: boolean) =>
  proved(game, runEngine(game, { ...engineSettings(), small: 0, guess }));

describe('total reward, settled on the graph', () => {
  test.each([
    ...families('total-reward', 'gains', 'costs', 'prizes', 'fines'),
    ...families('total-reward', 'prizes and fines').filter(isMdp),
  ])('$rewards for $players need no expansion, and get its values', (family) => {
    for (const seed of SEEDS) {
      const game = endlessGame(family, seed);
      const { value, certificate } = byGraph(game, seed % 2 === 0);
      expect(certificate.kind, `seed ${seed}`).not.toBe('expansion');
      expect(value, `seed ${seed}`).toEqual(solve(game).value);
    }
  });

  test.each(families('total-reward', 'prizes and fines', 'costs and prizes', 'both signs'))(
    '$rewards for $players get the values of the expansion',
    (family) => {
      for (const seed of SEEDS) {
        const game = endlessGame(family, seed);
        expect(byGraph(game, seed % 2 === 0).value, `seed ${seed}`).toEqual(solve(game).value);
      }
    },
  );

  test('a sure win takes no arithmetic, so it fits any budget', () => {
    // A fair walk that bounces at 0 reaches the far end almost surely, and max may also idle.
    const size = 3000;
    const walk = range(size).map((i) =>
      max(go(0, i), go(0, { [Math.max(0, i - 1)]: '1/3', [i + 1]: '2/3' })),
    );
    const { value, certificate } = solve(total(...walk, max(go(1))), { budget: 1e-9 });
    expect([new Set(texts(value)), certificate.kind]).toEqual([new Set(['1']), 'settling']);
  });

  test.each([
    ['max', max, min, '2/3'],
    ['min', min, max, '-2/3'],
  ])(
    'a sure win for %s beside a sure loss is proved by the way to the prize',
    (player, own, other, prize) => {
      const game = total(
        own(go(0, 0), go(0, 1)),
        other(go(0, 2), go(prize)),
        own(go(prize)),
        other(go(0, 3), go(0, 0)),
      );
      const { value, certificate } = byGraph(game, true);
      expect(texts(value)).toEqual([prize, prize, prize, '0']);
      expect(certificate).toMatchObject({ [player]: [3, 2, 1, 0] });
    },
  );

  test('a prize that is also paid on the way is no ceiling', () => {
    expect(texts(byGraph(total(max(go(1)), max(go(1, 0))), true).value)).toEqual(['1', '2']);
  });

  test('end components are the sets that can be kept to and gone all through', () => {
    const game = total(
      max(go(0, 1), go(0, { 0: 0.5, 2: 0.5 })),
      max(go(0, 0)),
      max(go(0, 2), go(0, { 1: 0.5, 3: 0.5 })),
      max(go(0)),
    );
    const { leader, isInside } = endComponents(flatOf(game), () => true);
    expect([leader[0] === leader[1], leader[2], leader[3]]).toEqual([true, 2, -1]);
    expect([...isInside]).toEqual([1, 0, 1, 1, 0, 0]);
  });
});

describe('a shortest-path game with negative rewards', () => {
  test('is solved in every order of its actions, if one of the best ends the play', () => {
    const actions = [[go(-3, 0), go(-5)], [go(-4)], [go(-5)]];
    for (const order of ['012', '021', '102', '120', '201', '210'])
      expect(
        texts(solve(shortest(both(...[...order].map((k) => actions[Number(k)])))).value),
      ).toEqual(['-5']);
  });

  test.each(families('shortest-path', 'both signs', 'costs'))(
    '$rewards for $players: reversing the moves changes no outcome',
    (family) => {
      const outcomeOf = (game: Game, guess: boolean) => {
        try {
          const outcome = byGraph(game, guess);
          if (game.states.length <= 2) expect(new BruteForce(game).isSolution(outcome)).toBe(true);
          return outcome.value;
        } catch (error) {
          if (!(error instanceof OracleError) || error.code !== 'negative-cycle') throw error;
          const { policy, states } = error.details.witness!;
          const { value } = evaluatePolicy({ ...game, criterion: 'total-reward' }, policy);
          expect(new Set(states.map((i) => value[i]))).toEqual(new Set(['-Infinity']));
          return 'refused';
        }
      };
      for (const seed of SEEDS) {
        const game = endlessGame(family, seed, 4);
        const states = game.states.map((state) => ({
          ...state,
          actions: state.actions
            .map((action) => ({ ...action, replies: action.replies.toReversed() }))
            .reverse(),
        }));
        expect(outcomeOf({ ...game, states }, false), `seed ${seed}`).toEqual(
          outcomeOf(game, true),
        );
      }
    },
  );

  test('is refused if only a cycle that max could hold attains the least cost', () => {
    expect(
      refusal(() => solve(shortest(both([go(-3, 0), go(-5)], [go(-4)]), min(go(0))))).code,
    ).toBe('negative-cycle');
  });
});
