import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { generateGame, stringifyGame } from 'policy-oracle';
import { expect, test } from 'vitest';
import { run, scratchFolder } from './helpers/command.js';
import { discounted, go, max, mean } from './helpers/games.js';

const file = scratchFolder();
const [machine, patrol, retry] = ['machine.json', 'patrol.json', 'retry.tra'].map(
  (name) => `docs/examples/${name}`,
);
const diverging = file('diverging.json', stringifyGame(discounted(1, max(go(0), go(1, 0)))));
const multichain = file('multichain.json', stringifyGame(mean(max(go(0, 0)), max(go(1, 1)))));

test.each([
  [['solve', file('missing.json')], 2, 'cannot-read'],
  [['solve', file('bad.json', '{"criterion": }')], 2, 'malformed-json'],
  [['solve', machine, '--digit', '3'], 2, 'usage'],
  [['solve', machine, '--arithmetic', 'float32'], 2, 'bad-option'],
  [['solve', machine, '--plot', file('plot.svg')], 2, 'usage'],
  [['solve', patrol, '--renewal-state', 'clam'], 2, 'unknown-state'],
  [['slove'], 2, 'usage'],
  [['audit', '--runs=1', `${machine}/x`], 2, 'cannot-start'],
  [['theorems', '--only', 'thm-99'], 2, 'unknown-statement'],
  [['check', machine, file('empty.json', '{}')], 2, 'nothing-to-judge'],
  [['convert', patrol, '--to', 'drn', '-o', file('refused.drn')], 2, 'not-representable'],
  [['solve', diverging], 3, 'spectral-radius'],
  [['scale', multichain], 3, 'no-renewal-state'],
  [['solve', multichain, '--trace'], 3, 'no-renewal-state'],
  [
    [
      'solve',
      file(
        'huge.json',
        '{"criterion": "discounted", "discount": 1e999999999, "states": [{"player": "max", "actions": [{"to": {}}]}]}',
      ),
    ],
    4,
    'exponent-too-large',
  ],
  [['theorems', '--runs', '100000000', '--timeout', '0.05'], 4, 'timeout'],
])('%j exits with %i and %s', (words, status, code) => {
  const result = run([...words, '--json']);
  expect([result.status, result.json().error.code]).toEqual([status, code]);
  expect(result.stderr).toMatch(new RegExp(`^error: .*\\[${code}\\]\\n$`));
  if (status === 3) expect(result.json().error.witness.states).not.toEqual([]);
  expect(
    readdirSync(dirname(diverging)).filter((name) => /refused|plot|\.tmp$/.test(name)),
  ).toEqual([]);
});

test('a solution goes through a pipe to verify and check, and a changed one is refused', () => {
  const solution = run(['solve', '-', '--json', '--trace'], readFileSync(patrol)).stdout;
  expect([
    run(['verify', patrol, '-'], solution).status,
    run(['check', patrol, '-'], solution).status,
  ]).toEqual([0, 0]);
  expect(
    run(['verify', patrol, '-', '--json'], solution.replaceAll('7/3', '8/3')).json(),
  ).toMatchObject({ ok: false });
});

test('rounded results are marked, and carry no certificate', () => {
  const solution = run(['solve', machine, '--arithmetic', 'big:20', '--json']).json();
  expect(solution).toMatchObject({
    exact: false,
    arithmetic: 'big:20',
    value: [expect.stringMatching(/^77\.70642201834862385/), expect.anything(), expect.anything()],
  });
  expect(solution.certificate).toBeUndefined();
});

test('a repair is reported once on standard error, and in the solution', () => {
  const { stderr, json } = run(['solve', retry, '--until', 'delivered', '--min', '--json']);
  expect(stderr).toBe(`warning: ${json().warnings}\n`);
});

test('a long table is cut, unless --all is given', () => {
  const large = file(
    'large.json',
    stringifyGame({ ...generateGame('discounted-mdp', { states: 60 }), initial: 59 }),
  );
  const [cut, whole] = [[], ['--all']].map((flags) => run(['solve', large, ...flags]).stdout);
  expect(cut).toMatch(/^Value of the initial state "59": [^]*40 more rows/);
  expect(whole).toMatch(/^59 /m);
  expect(whole).not.toContain('…');
});

test('names cannot drive the terminal', () => {
  const name = '\x1b[2J\x9b\u202e\n';
  const text = stringifyGame(
    discounted(0.5, { name, player: 'max', actions: [{ name, to: { [name]: 1 } }] }),
  );
  for (const words of [['solve', '--trace'], ['analyze'], ['scale']]) {
    const { stdout } = run([...words, '-'], text);
    expect(stdout).toContain('\\u001b[2J\\u009b\\u202e');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

test('PRISM files are written side by side, and found again by name', () => {
  expect(run(['convert', machine, '--to', 'prism', '-o', file('out.tra')]).stderr).toContain(
    '--discount 9/10 --max',
  );
  // Another model's rewards, which only look like this one's second structure.
  file('out2.tra', 'x');
  file('out2.srew', 'x');
  file('out21.srew', 'x');
  expect([
    existsSync(file('out.lab')),
    run(['solve', file('out.tra'), '--discount', '0.9', '--max', '--json']).json().value[0],
  ]).toEqual([true, '8470/109']);
});

test('a PRISM model is not written beside a reward file that would change it', () => {
  file('old.srew', '3 1\n0 1\n');
  const { status, stderr } = run(['convert', machine, '--to', 'prism', '-o', file('old.tra')]);
  expect([status, stderr, existsSync(file('old.tra'))]).toEqual([
    2,
    expect.stringContaining('old.srew'),
    false,
  ]);
});

test('generate repeats itself for a seed, and only then', () => {
  const [first, again, other] = ['5', '5', '6'].map(
    (seed) => run(['generate', '--class', 'tied-game', '--seed', seed, '--count', '3']).stdout,
  );
  expect([first.trim().split('\n').length, first === again, first === other]).toEqual([
    3,
    true,
    false,
  ]);
});

test('--version is that of the package', () => {
  expect(run(['--version']).stdout.trim()).toBe(
    JSON.parse(readFileSync('package.json', 'utf8')).version,
  );
});
