import { convertGame, parseGame, solve, stringifyGame } from 'policy-oracle';
import { describe, expect, test } from 'vitest';
import { flatOf, isUntouched } from '../../src/game/view.js';
import { Random } from '../../src/support/random.js';
import { discounted, go, max, refusal, texts } from '../helpers/games.js';
import { type Files, read, valuesOf } from './files.js';

// From 0 the play goes to the ford, the bridge or the cliff. The ford leads on to the town.
const roads: Files = {
  '.tra': '5 7\n0 1 0.2\n0 2 0.3\n0 3 0.5\n1 4 1\n2 4 1\n3 3 1\n4 4 1\n',
  '.lab': '0="init" 1="ford" 2="bridge" 3="town" 4="ford|town"\n0: 0\n1: 1\n2: 2\n3: 4\n4: 3\n',
};

describe('targets', () => {
  test.each([
    ['town', undefined, '1/2'],
    ['town', 'ford', '3/10'],
    ['town', 'ford | bridge', '0'],
    ['town', 'town', '1/2'],
    ['ford,bridge', undefined, '1/2'],
    ['!("init"|ford|bridge) & !town', undefined, '1/2'],
    ['bridge | ford & town', undefined, '3/10'],
    ['ford|town', 'ford', '1/2'],
    ['town|ford', 'bridge', '1/5'],
  ])('%s, avoiding %s', (reach, avoid, value) => {
    expect(valuesOf(roads, { reach, avoid })[0]).toBe(value);
  });

  test.each([
    [{ reach: 'ford|' }, 'unknown-label', 'neither a label'],
    [{ reach: '(ford' }, 'unknown-label', 'neither a label'],
    [{ reach: '!'.repeat(100_000) + 'ford' }, 'unknown-label', 'neither a label'],
    [{ reach: 'ford|twon' }, 'unknown-label', 'did you mean "town"'],
    [{ until: 'town', avoid: 'ford' }, 'bad-question', 'goes with --reach'],
  ])('bad target %#', (options, code, reason) => {
    const message = expect.stringContaining(reason);
    expect(refusal(() => read(roads, options))).toMatchObject({ code, message });
  });

  test('the game knows its question, and builds no tree', () => {
    const game = read(roads, { reach: 'town', avoid: 'ford' });
    expect([game.question, game.isReachability, isUntouched(game)]).toEqual([
      'the probability of reaching "town" while avoiding "ford"',
      true,
      true,
    ]);
  });
});

describe('a chain with several actions to one target', () => {
  const chain = (transitions: string, rewards: string): Files => ({
    '.tra': `3 ${transitions.split('\n').length + 2}\n${transitions}\n1 1 1\n2 2 1\n`,
    '.lab': '0="out"\n1: 0\n2: 0\n',
    '.trew': `3 ${rewards.split('\n').length}\n${rewards}\n`,
  });
  const thirds = '0 1 1/3 a\n0 1 1/3 b\n0 1 1/3 c';

  test.each([
    ['a reward for each', '0 1 0.25 a\n0 1 0.75 b', '0 1 4\n0 1 8', '7'],
    ['a zero left out among equal shares', thirds, '0 1 6\n0 1 12', '6'],
    [
      'zeros placed by another target',
      '0 1 0.25 a\n0 1 0.125 b\n0 1 0.125 c\n0 2 0.25 b\n0 2 0.25 c',
      '0 1 8\n0 1 16\n0 2 8\n0 2 16',
      '9',
    ],
    ['the mean, where the lines go by action', '0 1 0.25 a\n0 2 0.25 a\n0 1 0.5 b', '0 1 4', '3'],
  ])('%s', (_, transitions, rewards, value) => {
    expect(valuesOf(chain(transitions, rewards), { until: 'out' })[0]).toBe(value);
  });

  test.each([
    [thirds, '0 1 6', 'the mean over all'],
    ['0 1 0.5 a\n0 1 0.25 b\n0 1 0.25 c', '0 1 6\n0 1 12', 'which actions earn 0'],
  ])('is refused where it has two meanings (%#)', (transitions, rewards, reason) => {
    expect(refusal(() => read(chain(transitions, rewards), { until: 'out' }))).toMatchObject({
      code: 'ambiguous-reward',
      message: expect.stringContaining(reason),
      details: { file: 'm.trew', line: 2 },
    });
  });
});

describe('what PRISM imports', () => {
  const stuck: Files = {
    '.tra': '4 3 4\n0 0 1 0.25\n0 0 2 0.75\n0 1 1 1\n2 0 3 1\n',
    '.lab': '0="init" 1="deadlock" 2="goal"\n0: 0\n3: 2\n',
    '.trew': '4 3 1\n2 0 3 8\n',
  };

  test('a file that seems to count from 1 is not shifted once more by --one-based', () => {
    const files = (tra: string) => ({
      '.tra': `dtmc\n${tra}1 2 1\n2 2 1\n`,
      '.lab': '#DECLARATION\ngoal\n#END\n2 goal\n',
    });
    const options = { reach: 'goal', oneBased: true };
    expect(refusal(() => read(files(''), options))).toMatchObject({
      code: 'missing-state',
      reason: expect.stringContaining('counts from 0 even with --one-based'),
    });
    expect(valuesOf(files('0 0 1\n'), options)).toEqual(['0', '1', '1']);
  });

  test('states without transitions get a self-loop and the label deadlock', () => {
    expect(valuesOf(stuck, { reach: 'goal', player: 'max' })).toEqual(['3/4', '0', '1', '1']);
    expect(valuesOf(stuck, { until: 'deadlock', player: 'max' })).toEqual(['6', '0', '8', '0']);
    expect(read(stuck, { reach: 'goal', player: 'max' }).warnings).toEqual([
      expect.stringContaining('self-loop to 2 states'),
    ]);
    expect(refusal(() => read(stuck, { reach: 'goal', strict: true })).code).toBe('missing-state');
  });

  test('lines in any order', () => {
    const [header, ...lines] = stuck['.tra'].trim().split('\n');
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random('order', seed);
      const keyed = lines.map((line) => ({ line, key: random.integer(0, 1000) }));
      const shuffled = keyed.sort((a, b) => a.key - b.key).map(({ line }) => line);
      const files = { ...stuck, '.tra': [header, ...shuffled].join('\n') };
      expect(valuesOf(files, { until: 'deadlock', player: 'max' })[0], `seed ${seed}`).toBe('6');
    }
  });

  test('a choice that is left out is named', () => {
    const files = { '.tra': '1 2 2\n0 0 0 1\n0 2 0 1\n' };
    expect(refusal(() => read(files, { reach: 'x' }))).toMatchObject({
      code: 'missing-choice',
      details: { line: 3 },
    });
  });

  test('initial states come from dashed lines or labels, and else are state 0', () => {
    const tra = (initial: string) => `2 2\n${initial}0 1 1\n1 0 1\n`;
    const initialOf = (files: Files) =>
      read({ ...files, '.srew': '2 0\n' }, { meanPayoff: true }).initial;
    expect([
      initialOf({ '.tra': tra('') }),
      initialOf({ '.tra': tra('- 1 -\n') }),
      initialOf({ '.tra': tra('- 1 -\n'), '.lab': '0="init"\n1: 0' }),
      initialOf({ '.tra': tra('- 0 -\n- 1 -\n') }),
      refusal(() => initialOf({ '.tra': tra('- 1 -\n'), '.lab': '0="init"\n0: 0' })).code,
    ]).toEqual([0, 1, 1, undefined, 'inconsistent-initial']);
  });

  test('a combined file needs no first comment, and has unnamed rewards and variables', () => {
    const pexp =
      '2 2\n0 1 1\n1 1 1\n# States\n(x,up)\n0:(4,true)\n1:(-1,false)\n# Labels\n0="t"\n1: 0\n' +
      '# Reward structure\n# State rewards\n2 1\n0 3\n# Reward structure\n# State rewards\n2 1\n0 5\n';
    const game = read({ '.pexp': pexp }, { until: 't', reward: '2' });
    expect([texts(solve(game).value), flatOf(game).names.valuation?.(1)]).toEqual([
      ['5', '0'],
      '(x=-1,up=false)',
    ]);
  });

  test("a .sta of another model's size is passed over", () => {
    const game = read({ ...roads, '.sta': '(x)\n0:(1)\n' }, { reach: 'town' });
    expect(flatOf(game).names.valuation?.(0)).toBeUndefined();
  });
});

describe('rows that fall short', () => {
  // State 0 stays with chance 1/2 and arrives with chance 1/4.
  const leaky: Files = {
    '.tra': '2 3\n0 0 0.5\n0 1 0.25\n1 1 1\n',
    '.lab': '0="goal" 1="start"\n0: 1\n1: 0\n',
    '.srew': '2 1\n0 1\n',
    '.trew': '2 1\n0 1 8\n',
  };

  test.each([
    [{ rows: 'stop', reach: 'goal' }, '1/2'],
    [{ rows: 'stop', reach: '!start' }, '1/2'],
    [{ rows: 'stop', until: 'goal' }, '6'],
    [{ rows: 'stop', totalReward: true }, '6'],
    [{ rows: 'stop', discount: '1/2' }, '4'],
    [{ rows: 'rescale', reach: 'goal' }, '1'],
    [{ rows: 'rescale', until: 'goal' }, '11'],
  ] as const)('%j', (options, value) => {
    expect(valuesOf(leaky, options)[0]).toBe(value);
  });

  test('have no mean payoff if they stop, and need the flag', () => {
    expect(refusal(() => read(leaky, { rows: 'stop', meanPayoff: true })).code).toBe('empty-move');
    expect(refusal(() => read(leaky, { reach: 'goal' })).message).toContain('--rows stop');
  });
});

describe('what Storm imports', () => {
  const drn = (names: string, body: string): Files => ({
    '.drn': `@type: DTMC\n@parameters\n\n@reward_models\n${names}\n@nr_states\n2\n@model\n${body}`,
  });
  const retry = (stay: string, leave: string): Files =>
    drn('steps ', `state 0 [1] init\n\t0 : ${stay}\n\t1 : ${leave}\nstate 1 [0] done\n\t1 : 1\n`);

  test('an unnamed reward structure is placed by its space', () => {
    const body = 'state 0 [2, 7]\n//[x=3\t& !b\t& c]\n\t1 : 1\nstate 1 [0, 0] done\n\t1 : 1\n';
    const of = (names: string, reward: string) =>
      valuesOf(drn(names, body), { until: 'done', reward })[0];
    expect([of('t ', 't'), of('t ', '1'), of(' t ', 't'), of(' t ', '0')]).toEqual([
      '2',
      '7',
      '7',
      '2',
    ]);
    expect(refusal(() => of('t', 't')).code).toBe('count-mismatch');
    const game = read(drn('a b', body), { reach: 'done' });
    expect(flatOf(game).names.valuation?.(0)).toBe('(x=3,b=false,c=true)');
  });

  test('ten digits are read as the fraction, even where a last zero is cut', () => {
    const steps = (stay: string, leave: string) =>
      valuesOf(retry(stay, leave), { until: 'done' })[0];
    expect([steps('0.8571428571', '0.1428571429'), steps('0.619047619', '0.380952381')]).toEqual([
      '7',
      '21/8',
    ]);
    expect(read(retry('0.8571428571', '0.1428571429'), { until: 'done' }).exactExport).toContain(
      '--exact',
    );
  });

  test('ten digits that stand for no simple fraction get a warning', () => {
    expect(read(retry('0.6180339887', '0.3819660113'), { until: 'done' }).warnings).toEqual([
      expect.stringContaining('Storm rounds'),
    ]);
    expect(read(retry('0.75', '0.25'), { until: 'done' }).warnings).toEqual([]);
  });
});

describe('what we write for PRISM', () => {
  const awkward = ['1/3', '-2/7', '0.333333333333', `1/${'3'.repeat(30)}`, `${'1'.repeat(20)}/3`];
  const nearThird = `${'3'.repeat(30)}1/${'9'.repeat(31)}`;
  const game = discounted('1/2', max(...[...awkward, nearThird].map((reward) => go(reward, 0))));
  const options = { from: 'prism', discount: '1/2', player: 'max' } as const;
  const { files, notes } = convertGame(game, 'prism');

  test('has decimals only, says so, and reads back exactly', () => {
    expect(files.trew.replace(/^#.*/gm, '')).not.toContain('/');
    expect(notes.at(-1)).toContain('5 numbers rounded');
    const back = parseGame(Object.values(files).join(''), options);
    const rewardsOf = (one: typeof game) => stringifyGame(one).match(/"reward": ?[^,]*/g);
    expect([rewardsOf(back), back.warnings]).toEqual([rewardsOf(game), []]);
  });

  test('a comment cannot change a number', () => {
    const text = Object.values(files).join('').replace('for 1/3\n', 'for 1/4\n');
    expect(refusal(() => parseGame(text, options)).message).toContain('remove this comment');
  });

  test("an action that is one of PRISM's keywords is renamed", () => {
    const named = discounted(
      '1/2',
      max({ ...go(1, 0), name: 'min' }, { ...go(1, 0), name: 'mint' }),
    );
    expect(convertGame(named, 'prism').files.tra).toContain('0 0 0 1 min_\n0 1 0 1 mint\n');
  });
});
