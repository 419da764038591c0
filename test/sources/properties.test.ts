import { readFileSync } from 'node:fs';
import {
  checkProperty,
  parseGame,
  solve,
  solveProperties,
  solveProperty,
  stringifyGame,
} from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { flatOf } from '../../src/game/view.js';
import { StateSpace } from '../../src/language/explorer/state-space.js';
import { Constants } from '../../src/language/constants.js';
import { readPrism } from '../../src/language/prism/network.js';
import { readOneProperty } from '../../src/language/prism/properties.js';
import { Evaluator } from '../../src/query/evaluator.js';
import { lumped } from '../../src/query/lumping.js';
import { shortcutFor } from '../../src/query/shortcuts.js';
import { sourceSubject } from '../../src/query/subject.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';
import { refusal } from '../helpers/games.js';
import { CLIFF, resultOf } from './helpers.js';
import { asPrism, randomNet } from './networks.js';

const example = (name: string) =>
  readFileSync(new URL(`../../docs/examples/${name}`, import.meta.url), 'utf8');
const PENALTY = example('penalty.prism');

describe('operators, against values worked out by hand', () => {
  test.for<[string, string | boolean]>([
    ['Pmin=? [ F "home" ]', '3/4'],
    ['Pmax=? [ s!=1 U "home" ]', '3/4'],
    ['Pmin=? [ s!=1 U "home" ]', '0'],
    ['Pmax=? [ G !"home" ]', '1/4'],
    ['Pmax=? [ !(F "home") ]', '1/4'],
    ['Pmin=? [ s!=3 W s=1 ]', '1/4'],
    ['Pmax=? [ s=1 R s!=3 ]', '1'],
    ['Pmax=? [ X s=2 ]', '1/4'],
    ['Pmin=? [ !X s=2 ]', '3/4'],
    ['Pmax=? [ s=0 ]', '1'],
    ['Pmax=? [ F<=2 "home" ]', '7/8'],
    ['Pmax=? [ F<2 "home" ]', '3/4'],
    ['Pmax=? [ F<=0 "home" ]', '0'],
    ['Pmin=? [ G<=2 (s!=3) ]', '1/8'],
    ['Pmax=? [ F=3 s=1 ]', '1/8'],
    ['Pmax=? [ F[2,3] s=1 ]', '3/8'],
    ['Pmax=? [ F>2 s=1 ]', '1/4'],
    ['Pmax=? [ F<=1000000000 s=2 ]', '1/4'],
    ['Pmax=? [ F^{rew{"effort"}<=2} "home" ]', '7/8'],
    ['Pmax=? [ F{"effort"}<2 "home" ]', '3/4'],
    ['Pmax=? [ F^{rew{"effort"}>=3} "home" ]', '1/2'],
    ['R{"effort"}min=? [ F "home" ]', '3'],
    ['R{"effort"}max=? [ F "home" ]', 'Infinity'],
    ['Rmin=? [ Fc "home" ]', '1/2'],
    ['Rmax=? [ C ]', '3'],
    ['Rmax=? [ C<=2 ]', '2'],
    ['R{2}max=? [ I=1 ]', '11/4'],
    ['R{"height"}min=? [ S ]', '11/4'],
    ['Smax=? [ s=2 ]', '1/4'],
    ['Tmin=? [ F "home" ]', '3'],
    ['P>=0.75 [ F "home" ]', true],
    ['P>0.75 [ F "home" ]', false],
    ['P>=0.75000000000000000001 [ F "home" ]', false],
    ['P<1 [ F "home" ]', false],
    ['R{"effort"}<=1000 [ F "home" ]', false],
    ['Pmax=? [ X P>=1 [ F "home" ] ]', '3/4'],
    ['1 - Pmin=? [ F "home" ] / Pmax=? [ F<=2 "home" ]', '1/7'],
    ['1 / Rmax=? [ F "home" ]', '0'],
    ['filter(min, Pmin=? [ F "home" ], s!=2)', '3/4'],
    ['filter(max, Tmin=? [ F "home" ])', 'Infinity'],
    ['filter(avg, Pmin=? [ F "home" ])', '11/16'],
    ['filter(count, P>=1 [ F "home" ])', '2'],
    ['filter(exists, P<=0 [ F "home" ]) & !filter(forall, "home")', true],
    ['filter(state, Pmax=? [ F<=1 "home" ], s=1)', '1'],
    ['Pmin=? [ F "home" {s<2}{max} ]', '1'],
    ['Pmax=? [ F<0 s=0 ]', '0'],
    ['Pmax=? [ F[3,2] s=1 ]', '0'],
    ['Pmax=? [ F^{steps>=2,steps<=3} s=1 ]', '3/8'],
    ['Pmax=? [ F^{rew{1}>=3,rew{1}<=3} "home" ]', '1/4'],
    ['filter(sum, s, false)', '0'],
    ['filter(first, s, s>1)', '2'],
    ['filter(forall, s<4) & !filter(exists, s>3)', true],
    ['filter(count, "init") + filter(sum, s, "init")', '1'],
  ])('%s is %s', ([property, value]) => expect(resultOf(CLIFF, property)).toBe(value));

  // A shot scores with 1/2 or 1/3, and a lob with 1/5 or 2/5, as the keeper stays or rushes.
  test.for<[string, string | boolean]>([
    ['<<striker>> Pmax=? [ F "goal" ]', '16/25'],
    ['<<2>> Pmin=? [ F "goal" ]', '5/9'],
    ['<<keeper,striker>> Pmax=? [ F "goal" ]', '3/4'],
    ['<<>> Pmax=? [ F "goal" ]', '9/25'],
    ['<<keeper>> P>=0.36 [ G !"goal" ]', true],
    ['<<keeper>> P>0.36 [ G !"goal" ]', false],
    ['<<striker>> R{"shots"}min=? [ Fc "goal" ]', '8/5'],
    ['<<striker>> R{"shots"}min=? [ F "goal" ]', 'Infinity'],
  ])('%s is %s', ([property, value]) => expect(resultOf(PENALTY, property)).toBe(value));

  test.for([
    ['unsupported-property', 'LTL', 'Pmax=? [ G F "home" ]'],
    ['unsupported-property', 'LTL', 'Pmax=? [ (F "home") & (G s!=1) ]'],
    ['unsupported-property', 'LTL', 'Pmax=? [ s=0 U s=1 U s=3 ]'],
    ['unsupported-property', 'LTL', 'Pmax=? [ F (s=1 & X "home") ]'],
    ['unsupported-property', 'LTL', 'Rmin=? [ s<2 U "home" ]'],
    ['unsupported-property', 'multi-objective', 'multi(Pmax=? [ F s=1 ], P>=1 [ F "home" ])'],
    ['unsupported-property', 'equilibria', '<<1:2>>max=? (P [ F s=1 ] + P [ F s=2 ])'],
    ['unsupported-property', 'conditional', 'Pmax=? [ F s=1 || F "home" ]'],
    ['unsupported-property', 'CTL', 'E [ F "home" ]'],
    ['unsupported-property', 'F0', 'Rmax=? [ F0 "home" ]'],
    ['unsupported-property', 'bounds on F', 'Rmax=? [ F<=3 "home" ]'],
    ['unsupported-property', 'several rewards', 'Pmax=? [ F^{rew{1}<=2,steps<=3} "home" ]'],
    ['unsupported-property', '"range"', 'filter(range, s)'],
    ['bad-property', 'add min or max', 'P=? [ F "home" ]'],
    ['bad-property', 'not a game', '<<1>> Pmax=? [ F "home" ]'],
    ['bad-property', 'between 0 and 1', 'P>=95 [ F "home" ]'],
    ['bad-property', 'needs one state', 'filter(state, s, s<2)'],
    ['unsupported-property', 'several rewards', 'Pmax=? [ F^{steps<=3,rew{1}<=2} "home" ]'],
    ['unsupported-property', 'several rewards', 'Pmax=? [ F^{rew{1}<=2,rew{2}<=3} "home" ]'],
    [
      'unsupported-property',
      'several rewards',
      'Pmax=? [ F^{rew{"effort"}<=2,rew{"height"}<=3} "home" ]',
    ],
    ['integer-too-large', 'in units of the rewards', 'Pmax=? [ F^{rew{1}<=1e15} "home" ]'],
    ['irrational-number', 'a bound', 'Pmax=? [ F^{rew{1}<=pow(2.0,0.5)} "home" ]'],
    ['unknown-reward', 'number 3; the model has 2 structures', 'R{3}max=? [ C ]'],
    ['bad-property', 'no state passes', 'filter(min, s, false)'],
    ['bad-property', 'cannot be -1', 'Rmax=? [ C<=-1 ]'],
    ['type-error', 'expected a boolean', 'Pmax=? [ F s ]'],
    ['unknown-label', 'did you mean "home"', 'Pmax=? [ F "hom" ]'],
    ['unknown-name', 'double quotes', 'Pmax=? [ F home ]'],
    ['unknown-reward', 'did you mean "effort"', 'R{"efort"}max=? [ C ]'],
    ['unknown-property', '--props', 'arrives'],
    ['irrational-number', 'the result', 'pow(Pmin=? [ F "home" ], 0.5)'],
    ['syntax-error', 'the end of the property', 'Pmax=? [ F "home" ] ]'],
    ['nesting-too-deep', 'deeper', 'P>0 [ F '.repeat(5000)],
  ])('refuses with %s: %s', ([code, reason, property]) => {
    const error = refusal(() => resultOf(CLIFF, property));
    expect([error.code, error.reason]).toEqual([code, expect.stringContaining(reason)]);
  });
});

test('a bound gives what a counter in the model gives, on generated games with free cycles', () => {
  const results = range(60).map((seed) => {
    const random = new Random(seed);
    const size = random.integer(3, 6);
    const costs = range(size).map(() =>
      range(random.integer(1, 3)).map(() => random.pick([0, 0, 0, 1, 2, 3])),
    );
    const moves = costs.flatMap((list, s) =>
      list.map((cost, k) => ({
        s,
        cost,
        action: `a${s}_${k}`,
        next: range(2).map(() => random.integer(0, size - 1)),
      })),
    );
    const owned = (parity: number) =>
      moves.filter(({ s }) => s % 2 === parity).map(({ action }) => `[${action}]`);
    const source = (
      counter: string,
    ) => `smg player p ${owned(0)} endplayer player q ${owned(1)} endplayer
      module m s : [0..${size}]; ${moves.map(({ s, action, next }) => `[${action}] s=${s} -> 1/3 : (s'=${next[0]}) + 2/3 : (s'=${next[1]});`).join('\n')} endmodule
      rewards "cost" ${moves.map(({ action, cost }) => `[${action}] true : ${cost}/2;`).join(' ')} endrewards ${counter}`;
    const isSteps = seed % 4 === 0;
    const counter = `module c n : [0..9]; ${moves.map(({ action, cost }) => `[${action}] true -> (n'=min(9, n+${isSteps ? 1 : cost}));`).join(' ')} endmodule`;
    const [least, most] = random.pick([[0, 4], [0, 7], [2, 6], [3, 3], [2], [5]]);
    const side = (relation: string, limit?: number) =>
      limit ? [isSteps ? `steps${relation}${limit}` : `rew{"cost"}${relation}${limit}/2`] : [];
    const [operator, hold, goal] = [
      `<<p>> P${random.pick(['min', 'max'])}=?`,
      random.pick(['true', 's!=1']),
      `s=${size - 1}`,
    ];
    const bounded = `${operator} [ ${hold} U^{${[...side('>=', least), ...side('<=', most)]}} ${goal} ]`;
    const expected = resultOf(
      source(counter),
      `${operator} [ ${hold} U ${goal} & n>=${least} & n<=${most ?? 9} ]`,
    );
    expect(resultOf(source(''), bounded), `seed ${seed}: ${bounded}`).toBe(expected);
    return expected;
  });
  expect(new Set(results).size).toBeGreaterThan(15);
});

test('stopping at the goal and dropping idle variables keep the result, on generated networks', () => {
  let smaller = 0;
  for (const seed of range(40)) {
    const random = new Random(seed);
    const idle = `module idle t : [0..2]; u : bool; [] v00=0 -> (t'=mod(t+1,3)) & (u'=t=1); endmodule rewards u : 1; v00>0 : 2; endrewards`;
    const network = readPrism({ text: asPrism(randomNet(random, 3)) + idle }, new Constants());
    const text = random.pick([
      'Pmax=? [ F v00=1 ]',
      'Pmin=? [ v00<1 U<=4 u ]',
      'Pmax=? [ F>=2 v00=0 ]',
      'Rmax=? [ C<=4 ]',
      'Rmin=? [ F v00=1 ]',
      'Pmin=? [ G v00!=1 ]',
      'Pmax=? [ X P>0.4 [ X v00=0 ] ]',
    ]);
    const property = readOneProperty({ text });
    const expression = network.scope.bind(property.syntax());
    const [whole, part] = [{ network }, shortcutFor(network, expression) ?? { network }].map(
      ({ network, stop }) => {
        const space = new StateSpace(network, { maxStates: 1e5, rescales: false, stop });
        return {
          size: space.size,
          result: String(new Evaluator(sourceSubject(space)).resultOf({ ...property, expression })),
        };
      },
    );
    expect(part.result, `seed ${seed}: ${text}`).toBe(whole.result);
    if (part.size < whole.size) smaller++;
  }
  expect(smaller).toBeGreaterThan(15);
});

test('an endless model is answered if the goal cuts it off', () => {
  const source = `dtmc module m n : int; [] true -> 1/2 : (n'=n+1) + 1/2 : true; endmodule`;
  expect(solveProperty(source, { name: 'm.pm', property: 'T=? [ F n=5 ]' })).toMatchObject({
    explored: 6,
  });
  expect(resultOf(source, 'T=? [ F n=5 ]')).toBe('10');
});

test('a dense symmetric chain is lumped, and keeps its values', () => {
  const copies = range(5).map((k) => `module c${k} = coin [ h = h${k} ] endmodule`);
  const source = `dtmc module coin h : bool; [toss] !h -> 1/2 : (h'=true) + 1/2 : true; [toss] h -> 1/3 : (h'=false) + 2/3 : true; endmodule ${copies.join(' ')}`;
  const property = `T=? [ F h & ${range(5)
    .map((k) => `h${k}`)
    .join('&')} ]`;
  const game = parseGame(source, { name: 'm.pm', property });
  expect(lumped(flatOf(game))?.game.size).toBe(7);
  expect(resultOf(source, property)).toBe(`${solve(game).value[0]}`);
});

test.for([
  ['Pmin=? [ F "home" ] / 7', '0.107143'],
  ['filter(max, Pmax=? [ G<=3 s!=3 ] / 3, s<2)', '0.083333'],
  ['pow(Pmin=? [ F "home" ], 0.5)', '0.866025'],
  ['P>=3/4 [ F "home" ]', true],
  ['Tmax=? [ F "home" ]', 'Infinity'],
] as const)('%s to six digits is %s', ([property, value]) =>
  expect(resultOf(CLIFF, property, { digits: 6 })).toBe(value),
);

test('a threshold is decided by enclosures where the fraction passes the budget', () => {
  // The chance of 300 successes in a row is 0.999^300, about 0.7407, with 900 digits.
  const source = `dtmc module m n : [-1..300] init 0; [] n>=0 & n<300 -> 0.999 : (n'=n+1) + 0.001 : (n'=-1); endmodule`;
  const ask = (threshold: string) =>
    resultOf(source, `P${threshold} [ F n=300 ]`, { budget: 0.05 });
  expect(refusal(() => ask('=?')).code).toBe('over-budget');
  expect([ask('>0.7407'), ask('>0.7408')]).toEqual([true, false]);
  const claim = { name: 'm.pm', property: 'P=? [ F n=300 ]', budget: 0.05 };
  expect([0.740707, 0.7408].map((result) => checkProperty(source, { result }, claim).ok)).toEqual([
    true,
    false,
  ]);
});

test('a file has constants, labels and names that other properties use, and may leave out semicolons', () => {
  const props = `const k; label "low" = s<k;
    "best": Pmax=? [ F "home" ]
    "gap": "best" - Pmin=? [ F "home" ]
    Pmax=? [ G F "low" ]
    Pmin=? [ X "low" ] // the leap`;
  const { results } = JSON.parse(
    JSON.stringify(solveProperties(CLIFF, { name: 'm.nm', props, constants: { k: 3 } })),
  );
  expect(results).toMatchObject([
    { name: 'best', result: '1' },
    { name: 'gap', result: '1/4' },
    { name: 'Pmax=? [ G F "low" ]', error: { code: 'unsupported-property', line: 4 } },
    { name: 'Pmin=? [ X "low" ]', result: '1/4' },
  ]);
});

test('the game of an unbounded query has its values, state by state', () => {
  const values = (property: string) =>
    solve(parseGame(CLIFF, { name: 'm.nm', property })).value.join(' ');
  expect(values('Pmin=? [ F "home" ]')).toBe('3/4 1 0 1');
  expect(values('Pmax=? [ G !"home" ]')).toBe('1/4 0 1 0');
  expect(refusal(() => values('Pmin=? [ F<=1 "home" ]')).code).toBe('no-game');
});

test.for([
  ['Pmax=? [ G !"home" ]', '1/4 0 1 0'],
  ['Pmin=? [ s!=3 W s=1 ]', '1/4 1 1 0'],
  ['Pmin=? [ s!=1 U "home" ]', '0 0 0 1'],
  ['Rmin=? [ Fc "home" ]', '1/2 1 0 0'],
  ['Smax=? [ s=2 ]', '1/4 0 1 0'],
])('the game of %s can be written and read again', ([property, values]) => {
  const text = stringifyGame(parseGame(CLIFF, { name: 'm.nm', property }));
  expect(solve(parseGame(text)).value.join(' ')).toBe(values);
});

test('properties work over the labels of an export, whose coalitions count from 1', () => {
  const tra = '3:2 4 5\n0:1 0 1 0.25\n0:1 0 2 0.75\n0:1 1 1 1\n1:0 0 1 1\n2:0 0 2 1\n';
  const beside = {
    'm.lab': '0="init" 1="won" 2="lost"\n0: 0\n1: 1\n2: 2\n',
    'm.srew': '3 1\n0 5\n',
  };
  const ask = (property: string) =>
    resultOf(tra, property, { from: 'prism', name: 'm.tra', beside });
  expect(ask('<<1>> Pmax=? [ F "won" ]')).toBe('1/4');
  expect(ask('<<2>> Pmax=? [ !"lost" U<=1 "won" ]')).toBe('1');
  expect(ask('<<2>> Rmin=? [ F "won" | "lost" ]')).toBe('5');
  expect(refusal(() => ask('<<0>> Pmax=? [ F "won" ]')).reason).toContain('from 1 to 2');
});

test('a printed result is judged', () => {
  const judge = (property: string, result: unknown) =>
    checkProperty(CLIFF, { result }, { name: 'm.nm', property }).ok;
  expect(judge('Pmax=? [ F<=2 "home" ]', 0.8750001)).toBe(true);
  expect(judge('Pmax=? [ F<=2 "home" ]', 0.8749)).toBe(false);
  expect(judge('P>0.75 [ F "home" ]', true)).toBe(false);
});
