// The text of `verify --coq`. coq/theorem.coq.ts has Coq check such files.
import { type Certificate, type Rational, solve, solveToDigits, toCoq } from 'policy-oracle';
import { expect, test } from 'vitest';
import { flatOf } from '../../src/game/view.js';
import { coqTheorem, isCoqFileName } from '../../src/judge/coq.js';
import { range } from '../../src/support/lists.js';
import { both, discounted, go, max, mean, q, shortest, total } from '../helpers/games.js';

const game = discounted('1/2', both([go(3)], [go(-1), go('1/3', 0)]));

test('the theorem is about the game and the solution that were given', () => {
  const text = toCoq(game, solve(game));
  expect(text).toContain('game_of Discounted');
  expect(text).toContain('[Move (-1) (1 # 2) []; Move (1 # 3) (1 # 2) [(0%N, 1)]]]');
  expect(text).toContain('[Finite (2 # 3)]');
  expect(text).toContain('min_table [1]%N');
  expect(text).toContain('max_table [[0; 1]]%N');
  expect(text).toContain('Theorem solved : solves the_game the_value');
});

test('for digits it states the printed ends', () => {
  const text = toCoq(game, solveToDigits(game, 2));
  expect(text).toMatch(/Definition lower :=[^.]*Finite \((666 # 1000|333 # 500)\)/);
  expect(text).toMatch(/Definition upper :=[^.]*Finite \(667 # 1000\)/);
  expect(text).toContain('Theorem enclosed');
});

const flattened = (text: string) => text.replace(/\s+/g, ' ');
const policy = { min: [0], max: [[0]] };
const one = flatOf(total(max(go(0))));

test('the file says how to check it, defines what it uses, and ends in a proof by computation', () => {
  const text = coqTheorem(one, { value: [q(0)], policy, certificate: { kind: 'half-line' } });
  expect(text).toMatch(/^\(\* Written by[^]*coqc -Q P PolicyOracle[^]*Require Import Tables\.\n/);
  expect(
    flattened(text.slice(text.indexOf('\n\nDefinition'), text.indexOf('(* the_value is'))),
  ).toBe(
    flattened(` Definition the_game := game_of TotalReward [(* 0 *) [[Move 0 1 []]]].
      Definition min_plays := min_table [0]%N.
      Definition max_plays := max_table [[0]]%N.
      Definition the_value := (table Infinity [Finite 0]).
      Definition the_claim := Claim the_value None min_plays max_plays (HalfLine) None. `),
  );
  expect(text).toMatch(
    /kernel_solves the_game the_claim _ eq_refl\)\. vm_cast_no_check \(eq_refl true\)\. Qed\.\n$/,
  );
});

test.each<[Certificate<Rational>, string]>([
  [{ kind: 'ranking', rank: [3] }, 'Ranking (table 0%Z [3]%Z)'],
  [{ kind: 'reachability', rank: [3] }, 'Reachability (table 0%Z [3]%Z)'],
  [{ kind: 'scaling', phi: [q(2)] }, 'Scaling (table 0 [2])'],
  [{ kind: 'expansion', terms: [[q(1)], [q(2)]] }, 'Expansion [(table 0 [1]); (table 0 [2])]'],
  [
    { kind: 'settling', min: [1], max: [2], distance: [3] },
    'Settling (table 0%Z [1]%Z) (table 0%Z [2]%Z) (table 0%Z [3]%Z)',
  ],
])('%j is written with its parts in order', (certificate, term) =>
  expect(
    flattened(coqTheorem(one, { value: [q(0)], bias: [q(5)], policy, certificate })),
  ).toContain(`(Some (table 0 [5])) min_plays max_plays (${term}) None.`),
);

test('each criterion and each infinity has its name', () => {
  const textOf = (of: typeof game) => flattened(toCoq(of, solve(of)));
  expect(textOf(mean(max(go(1, 0))))).toContain('game_of MeanPayoff');
  expect(textOf(shortest(max(go(1))))).toContain('game_of ShortestPath');
  expect(textOf(total(max(go(1, 0)), max(go(-1, 1))))).toContain('[Infinity; MinusInfinity]');
});

test('each end of an enclosure is claimed for one player, and a rounding for both', () => {
  const bound = (x: number) => ({ value: [q(x)], certificate: { kind: 'half-line' } as const });
  const enclosure = { lower: [q(-2)], upper: [q(2)] };
  const claim = (x: string, only: string) =>
    `Claim (table Infinity [Finite ${x}]) None min_plays max_plays (HalfLine) ${only}`;
  expect(
    flattened(
      coqTheorem(one, {
        policy,
        enclosure,
        certificate: { kind: 'enclosure', lower: bound(-1), upper: bound(1) },
      }),
    ),
  ).toContain(
    `lower_claim := ${claim('(-1)', '(Some Max)')}. Definition upper_claim := ${claim('1', '(Some Min)')}.`,
  );
  expect(
    flattened(
      coqTheorem(one, { policy, enclosure, certificate: { kind: 'rounding', exact: bound(0) } }),
    ),
  ).toContain(`lower_claim := ${claim('0', 'None')}. Definition upper_claim := lower_claim.`);
});

test('a list of more than 200 is written in pieces', () => {
  const ranking = (count: number) =>
    flattened(
      coqTheorem(one, { value: [], policy, certificate: { kind: 'ranking', rank: range(count) } }),
    );
  const piece = (from: number, to: number) => `[${range(to).slice(from).join('; ')}]`;
  expect(ranking(200)).toContain(`0%Z ${piece(0, 200)}%Z`);
  expect(ranking(401)).toContain(`0%Z (concat [${piece(0, 200)}; ${piece(200, 400)}; [400]])%Z`);
});

test('a name cannot leave its comment', () => {
  const named = total({ ...max(go(1)), name: 'é *) Quit. (* "\n\u202e' });
  expect(toCoq(named, solve(named))).toContain(
    String.raw`(* 0: é \u{2a}) Quit. (\u{2a} \u{22}\u{a}\u{202e} *)`,
  );
});

test('only some file names suit coqc', () => {
  const names = ['Game_1.v', 'é.v', 'my-game.v', '1.v', 'a.b.v', 'game.txt', 'game.vo'];
  expect(names.filter(isCoqFileName)).toEqual(['Game_1.v', 'é.v']);
});
