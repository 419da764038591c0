import { parseGame, solve, solveProperty } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { refusal } from '../helpers/games.js';
import { modelOf, resultOf } from './helpers.js';

const chain = (body: string, rest = '') =>
  `dtmc\nmodule m\n  x : [0..3];\n  ${body}\nendmodule\n${rest}`;
const STILL = chain('[] true -> true;');

describe('expressions', () => {
  test.for<[string, string | boolean]>([
    ['1/3 + 0.1', '13/30'],
    ['7/2', '7/2'],
    ['1e-2 * .5', '1/200'],
    ['2 + 3 * 4 - 6 / 3 / 2', '13'],
    ['10 - 3 - 2', '5'],
    ['-2^2', '4'],
    ['2^3^2', '512'],
    ['pow(2.0, -2)', '1/4'],
    ['pow(8/27, 2/3)', '4/9'],
    ['log(1/8, 4)', '-3/2'],
    ['floor(log(1000, 10))', '3'],
    ['ceil(log(1025, 2))', '11'],
    ['floor(1000000 * pow(2, 0.5))', '1414213'],
    ['pow(2, 0.5) + pow(3, 0.5) < 3.14626436994197235', true],
    ['pow(2, 0.5) + pow(3, 0.5) < 3.14626436994197234', false],
    ['mod(-7, 3)', '2'],
    ['round(2.5) + round(-2.5)', '1'],
    ['floor(-0.5) + ceil(-0.5)', '-1'],
    ['min(3, 1.5, 2) + func(max, 1, 2) + max(4)', '15/2'],
    ['0.1 + 0.2 = 0.3', true],
    ['1/x > 1000', true],
    ['x = 0 ? 5 : 0/x', '5'],
    ['x != 0 & mod(1, x) = 0', false],
    ['false ? 1 : true ? 2 : 3', '2'],
    ['!x = 1', true],
    ['false => false => false', true],
    ['true | false & false', true],
    ['(x < 1) <=> (x < 2)', true],
    ['pow(3, 33)', '5559060566555523'],
    ['123456789012345678901 + 1', '123456789012345678902'],
  ])('%s is %s', ([text, value]) => expect(resultOf(STILL, text)).toBe(value));

  test('a chain of 500 formulas is read, if each follows the one that it uses', () => {
    const formulas = Array.from({ length: 500 }, (_, k) => `formula f${k + 1} = f${k} + 1;`);
    expect(
      resultOf(chain('[] f500 > 0 -> true;', `formula f0 = x; ${formulas.join('')}`), 'f500'),
    ).toBe('500');
  });

  test('a sum of 5,000 terms is not a deep expression', () => {
    expect(resultOf(STILL, Array(5000).fill('(x+1)').join('+'))).toBe('5000');
  });
});

describe("PRISM's meaning", () => {
  test('overlapping guards of a chain are equally likely, and so are their rewards', () => {
    const source = chain(
      `[a] x=0 -> (x'=1); [b] x=0 -> 1/2 : (x'=1) + 1/2 : (x'=2); [] x=0 -> (x'=3);`,
      'rewards [a] true : 3; [b] true : 6; x=0 : 1; x=0 : 1; endrewards',
    );
    expect(resultOf(source, 'P=? [ F x=1 ]')).toBe('1/2');
    expect(resultOf(source, 'R=? [ F x>0 ]')).toBe('5');
    // Of the two ways to x=1, only that through a costs 2 + 3.
    expect(resultOf(source, 'P=? [ F^{rew{1}<=5} x=1 ]')).toBe('1/3');
    expect(modelOf(source).warnings).toEqual([
      expect.stringContaining('nothing is enabled in 3 states'),
      expect.stringContaining('in 1 state, such as (x=0); they are equally likely'),
    ]);
  });

  test("a deadlock's loop earns the state's reward, and no action's", () => {
    const source = chain(`[] x=0 -> (x'=1);`, 'rewards [] true : 10; true : 1; endrewards');
    expect(resultOf(source, 'R=? [ C<=3 ]')).toBe('13');
    expect(resultOf(source, 'P=? [ X "deadlock" ]')).toBe('1');
  });

  test('formulas are written out before renaming, and constants and actions are renamed', () => {
    const source = `mdp
      const A = 1; const B = 2;
      formula below = x < A;
      module b = a [ x = y, A = B, up = climb ] endmodule
      module a x : [0..A]; [up] below -> (x'=x+1); endmodule
      module c = b [ y = z, climb = rise ] endmodule`;
    expect(resultOf(source, 'Tmax=? [ F "deadlock" ]')).toBe('5');
    expect(modelOf(source).stateName!(17)).toBe('(y=2,x=1,z=2)');
  });

  test('an action waits for every module that has it, and all updates read the old state', () => {
    const source = `mdp global g : bool;
      module a x : [0..2] init 1; [swap] !g -> (x'=y) & (g'=true); [never] true -> (x'=0); endmodule
      module b y : [0..2] init 2; [swap] true -> (y'=x); [never] false -> true; endmodule`;
    expect([0, 1].map(modelOf(source).stateName!)).toEqual([
      '(g=false,x=1,y=2)',
      '(g=true,x=2,y=1)',
    ]);
  });

  test('an init block gives several initial states, without a search of all valuations', () => {
    const names = Array.from({ length: 40 }, (_, k) => `v${k}`);
    const source = `dtmc module m ${names.map((name) => `${name} : [0..9];`).join(' ')} endmodule
      init ${names
        .slice(2)
        .map((name) => `${name}<1`)
        .join('&')} & v0+v1=2 endinit`;
    expect(resultOf(source, 'filter(count, "init")')).toBe('3');
    expect(resultOf(source, 'v0<2')).toBe(false);
    expect(refusal(() => resultOf(source, 'P=? [ F v0=0 ]')).code).toBe('several-results');
  });

  test('an integer without bounds may be negative', () => {
    const source = `dtmc module m n : int; [] n>-3 -> (n'=n-1); endmodule`;
    expect([0, 3].map(modelOf(source).stateName!)).toEqual(['(n=-3)', '(n=0)']);
  });

  test('an update of probability 0 is not made', () => {
    expect(resultOf(chain(`[] true -> (3-x)/3 : (x'=x+1) + x/3 : true;`), 'T=? [ F x=3 ]')).toBe(
      '11/2',
    );
  });

  test('constants are exact, may come in any order, and may stay open if unused', () => {
    const source = chain(
      `[] x=0 -> q : (x'=1) + p : (x'=2);`,
      'const double q = 1-p; const double p; const unused; const bool b;',
    );
    expect(resultOf(source, 'P=? [ F x=1 & b ]', { constants: { p: '1/3', b: true } })).toBe('2/3');
    expect(resultOf(source, 'P=? [ F x=1 ]', { constants: { p: 0.1 } })).toBe('9/10');
  });

  test('rows that miss 1 are rescaled on request, with a warning', () => {
    const source = chain(`[] true -> 0.333 : (x'=1) + 0.666 : (x'=2);`);
    const { result, warnings } = solveProperty(source, {
      name: 'm.pm',
      property: 'P=? [ X x=1 ]',
      rows: 'rescale',
    });
    expect([`${result}`, warnings]).toEqual([
      '1/3',
      [expect.stringContaining('first on line 4'), expect.stringContaining('repaired model')],
    ]);
  });

  test('comments may be in Latin-1, and lines may end in CRLF', () => {
    const bytes = Buffer.from(
      `// Schrödinger\n${chain(`[] true -> (x'=1);`, 'label "on" = x=1;')}`.replaceAll(
        '\n',
        '\r\n',
      ),
      'latin1',
    );
    expect(solve(parseGame(bytes, { name: 'm.prism', reach: 'on' })).value.join()).toBe('1,1');
  });
});

const game = (players: string, commands: string) =>
  `smg\n${players}\nmodule m\n  x : [0..2];\n  ${commands}\nendmodule`;
const TWO_WAYS = `[a] x=0 -> (x'=1); [b] x=0 -> (x'=2);`;

test('a choice without an owner goes to the player who owns the others', () => {
  const source = game('player p endplayer player q [a] endplayer', TWO_WAYS);
  expect(resultOf(source, '<<q>> Pmax=? [ F x=2 ]')).toBe('1');
  expect(resultOf(source, '<<p>> Pmax=? [ F x=2 ]')).toBe('0');
});

describe('refusals', () => {
  test('a syntax error shows the file, the line, the column and the line itself', () => {
    expect(refusal(() => modelOf(chain(`[] x=0 -> (x'=1;`), { name: 'm.prism' })).message).toBe(
      `m.prism, line 4, column 18: expected ")", but found ";"\n    [] x=0 -> (x'=1;\n                   ^`,
    );
  });

  const doubling = Array.from({ length: 40 }, (_, k) => `formula f${k + 1} = f${k} + f${k};`).join(
    '',
  );
  const squaring = Array.from(
    { length: 40 },
    (_, k) => `const double c${k + 1} = c${k} * c${k};`,
  ).join('');
  const descent = Array.from({ length: 5000 }, (_, k) => `formula f${k} = f${k + 1};`).join('');

  test.for<[code: string, reason: string, line: number, source: string]>([
    ['type-error', 'expected a boolean, but found an integer', 4, chain('[] x -> true;')],
    ['type-error', 'expected an integer, but found a real', 4, chain(`[] true -> (x'=x/1);`)],
    ['type-error', 'must be a constant', 6, chain('', 'const N = x;')],
    ['type-error', 'pow takes 2 arguments', 4, chain('[] pow(x)=1 -> true;')],
    ['unknown-name', 'did you mean "limit"', 4, chain('[] x<limt -> true;', 'const limit = 2;')],
    ['unknown-name', 'unknown function "sqrt"', 4, chain('[] sqrt(x)=1 -> true;')],
    [
      'unknown-name',
      'unknown action "og"',
      6,
      chain('[go] true -> true;', 'rewards [og] true : 1; endrewards'),
    ],
    ['duplicate-name', '"x" is already defined on line 6', 3, chain('', 'const x = 1;')],
    ['duplicate-name', 'set twice in one update', 4, chain(`[] true -> (x'=1) & (x'=2);`)],
    [
      'open-constant',
      'set it with --const N=…,p=…',
      4,
      chain('[] x<N -> true;', 'const N; const double p;'),
    ],
    [
      'out-of-range',
      '"x" would become 4, outside its range 0..3, in state (x=3)',
      4,
      chain(`[] true -> (x'=x+1);`),
    ],
    ['out-of-range', 'starts at 5', 4, chain('y : [0..1] init 5;')],
    ['out-of-range', 'is empty', 4, chain('y : [1..0];')],
    ['bad-sum', 'sum to 9/10 (0.9), not 1', 4, chain('[] true -> 0.5 : true + 0.4 : true;')],
    ['negative-probability', 'in state (x=0)', 4, chain('[] true -> 1.5 : true + -0.5 : true;')],
    [
      'irrational-number',
      'about 0.707106781187',
      4,
      chain('[] true -> pow(0.5, 0.5) : true + 1-pow(0.5, 0.5) : true;'),
    ],
    ['irrational-number', 'do not decide', 4, chain('[] pow(2, 0.5) * pow(2, 0.5) = 2 -> true;')],
    ['undefined-value', '0/0 is undefined, in state (x=0)', 4, chain('[] x/x > 0 -> true;')],
    ['undefined-value', 'a negative power of an integer', 4, chain('[] pow(2, x-1) > 0 -> true;')],
    ['integer-too-large', 'beyond ±2^53', 4, chain('[] pow(2, 60+x) > 0 -> true;')],
    ['cyclic-definition', '"f" → "g" → "f"', 6, chain('', 'formula f = g; formula g = f + 1;')],
    ['cyclic-definition', '"N" → "N"', 6, chain('', 'const N = N + 1;')],
    ['nesting-too-deep', '1000 levels', 4, chain(`[] ${'('.repeat(1e5)}`)],
    ['nesting-too-deep', '1000 levels', 4, chain(`[] 1${'/(x+1)'.repeat(5000)} > 0 -> true;`)],
    ['nesting-too-deep', '1000 levels', 6, chain('', `${descent} formula f5000 = x;`)],
    ['expression-too-large', 'formulas written out', 6, chain('', `formula f0 = x; ${doubling}`)],
    ['too-many-digits', 'digits', 6, chain('', `const double c0 = 3; ${squaring}`)],
    [
      'too-many-digits',
      'digits',
      4,
      chain('[] c40 > 1 -> true;', `const double c0 = pow(2, 0.5); ${squaring}`),
    ],
    [
      'bad-model',
      'cannot set "x"',
      6,
      chain('', `module n y : bool; [] true -> (x'=1); endmodule`),
    ],
    ['bad-model', 'beside an init block', 4, chain('y : bool init true;', 'init true endinit')],
    ['bad-model', 'no state is initial', 6, chain('', 'init x>3 endinit')],
    [
      'bad-renaming',
      'must rename the variable "x"',
      6,
      chain('', 'module n = m [ a = b ] endmodule'),
    ],
    [
      'bad-renaming',
      'formula "f" cannot be renamed',
      6,
      chain('', 'formula f = 1; module n = m [ x = y, f = g ] endmodule'),
    ],
    [
      'conflicting-updates',
      '"g" is set twice at once',
      4,
      chain(`[a] true -> (g'=1);`, `global g : [0..2]; module n [a] true -> (g'=2); endmodule`),
    ],
    [
      'bad-owner',
      '"p" has a (line 5) and "q" has b (line 5), in state (x=0)',
      5,
      game('player p [a] endplayer player q [b] endplayer', TWO_WAYS),
    ],
    ['bad-owner', 'no player owns the choice', 5, game('player p m endplayer', TWO_WAYS)],
    ['unsupported-model', 'continuous-time', 1, STILL.replace('dtmc', 'ctmc')],
    ['unsupported-model', 'concurrent games', 1, STILL.replace('dtmc', 'csg')],
    ['unsupported-model', 'partially observable', 6, chain('', 'observables x endobservables')],
    ['unsupported-model', 'timed automata', 4, chain('c : clock;')],
    ['unsupported-model', 'intervals', 4, chain('[] true -> [0.4,0.6] : true + [0.4,0.6] : true;')],
    ['unsupported-model', 'system … endsystem', 6, chain('', 'system m endsystem')],
  ])('%s: %s', ([code, reason, line, source]) => {
    const error = refusal(() => modelOf(source));
    expect([error.code, error.reason, error.details.line]).toEqual([
      code,
      expect.stringContaining(reason),
      line,
    ]);
  });

  test.for<[Record<string, string>, string]>([
    [{ n: '1' }, 'no open constant "n"; did you mean "N"?'],
    [{ N: '0.5' }, 'must be an integer'],
    [{ N: '1:5' }, 'each value of a range'],
    [{ K: '1' }, 'already has a value'],
  ])('the constants %j', ([constants, reason]) => {
    expect(
      refusal(() => modelOf(chain('', 'const N; const K = 2;'), { constants })).reason,
    ).toContain(reason);
  });

  const ENDLESS = `dtmc module m n : int; [] true -> (n'=n+1); endmodule`;

  test('the exploration stops at the stated number of states', () => {
    expect(refusal(() => modelOf(ENDLESS, { maxStates: 1000 }))).toMatchObject({
      kind: 'limit',
      code: 'too-many-states',
    });
    expect(modelOf(chain(`[] x<3 -> (x'=x+1);`), { maxStates: 4 }).stateName!(3)).toBe('(x=3)');
  });

  test('the exploration reports its progress, and can be stopped from there', () => {
    const onProgress = ({ stage }: { stage: string }) => {
      if (stage.startsWith('exploring')) throw new Error(stage);
    };
    expect(() => resultOf(ENDLESS, 'P=? [ F n<0 ]', { onProgress, maxStates: 1e8 })).toThrow(
      /\d+ states so far/,
    );
  });
});
