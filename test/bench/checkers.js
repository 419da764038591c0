// Model checkers' models: exports, and sources beside PRISM.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpus, modelQueries } from '../helpers/corpus.js';
import {
  cost,
  garbageShare,
  measure,
  ours,
  ratio,
  release,
  REPORT_MEMORY,
  row,
  scratch,
  solve,
  time,
} from './measure.js';
import { randomStates, writeStructured } from './models.js';

/** Sources of the Quantitative Verification Benchmark Set, with constants and property. */
const SOURCES = [
  ['nand.prism', 'N=20,K=1', 'reliable'],
  ['wlan_dl.0.prism', 'deadline=80', 'deadline'],
  ['wlan.4.prism', 'COL=0', 'cost_min'],
  ['pnueli-zuck.5.prism', '', 'live'],
  ['csma.4-2.prism', '', 'time_max'],
  ['resource-gathering.pm', 'B=1300,GOLD_TO_COLLECT=100,GEM_TO_COLLECT=100', 'expsteps'],
];

function besidePrism([name, constants, property]) {
  const [family] = name.split('.');
  const [model, props] = [name, `${family}.${name.endsWith('.pm') ? 'prctl' : 'props'}`].map(
    (file) => join(corpus, 'qvbs', family, file),
  );
  const given = (flag) => (constants ? [flag, constants] : []);
  const mine = ours(
    [
      'solve',
      model,
      '--props',
      props,
      '--property',
      property,
      ...given('--const'),
      '--brief',
      '--json',
    ],
    { memory: true },
  );
  if (!process.env.PRISM) return row(`${name} ${property}`, cost(mine), 'PRISM is not set');
  // PRISM cannot parse every property of these files, so it gets only the one.
  const [, text] = new RegExp(`"${property}"\\s*:([^;\\n]*)`).exec(readFileSync(props, 'utf8'));
  // It has no operator T either, so time becomes a reward.
  const timed = text.includes('Tmin') ? '\nrewards "steps" true : 1; endrewards\n' : '';
  writeFileSync(scratch(name), readFileSync(model, 'utf8') + timed);
  const query = text.replace('Tmin', 'R{"steps"}min');
  const peer = measure([process.env.PRISM, scratch(name), '-pf', query, ...given('-const')]);
  assert.match(peer.text, /^Result: /m);
  row(
    `${name} ${property}`,
    cost(mine),
    `PRISM: ${time(peer)}`,
    `${ratio(peer, mine)} times as fast`,
  );
  return peer.seconds / mine.seconds;
}

export const checkers = {
  structured() {
    const words = [writeStructured(scratch('protocol'), 1_000_000), '--until', 'goal', '--min'];
    const [mine, before] = [undefined, release()].map((main) =>
      solve(words, { repeats: 1, memory: true, main }),
    );
    assert.deepEqual(JSON.parse(mine.text).value, JSON.parse(before.text).value);
    const memory = `${((100 * mine.megabytes) / before.megabytes).toFixed(0)}% of its memory`;
    row(
      'a structured .tra of 1000000 states',
      `${cost(mine)}, ${garbageShare(words)} garbage collection`,
      `the release: ${cost(before)}`,
      `${ratio(before, mine)} times faster, in ${memory}`,
    );
  },

  sources() {
    if (!corpus) return row('POLICY_ORACLE_CORPUS is not set');
    const mean =
      SOURCES.map(besidePrism).reduce((product, x) => product * x) ** (1 / SOURCES.length);
    if (mean > 0) row('these six', '', '', `${mean.toFixed(1)} times as fast, in geometric mean`);
  },

  reading() {
    const read =
      'import { parseGame } from "policy-oracle"; import fs from "node:fs"; parseGame(fs.readFileSync(process.argv[1]), { from: "prism", reach: "goal", player: "max" })';
    const [small, large] = [90_000, 900_000].map((size) => {
      const lines = Array.from(randomStates(size), ([{ to }], i) =>
        to.map(([j, share]) => `${i} 0 ${j} ${share / 100}`).join('\n'),
      );
      writeFileSync(
        scratch('model.tra'),
        `# Transitions (MDP)\n${size} ${size} ${3 * size}\n${lines.join('\n')}\n# Labels\n0="goal"\n0: 0\n`,
      );
      return measure([
        process.execPath,
        '--import',
        REPORT_MEMORY,
        '--input-type=module',
        '-e',
        read,
        scratch('model.tra'),
      ]);
    });
    row(
      'reading a .tra of 900000 states',
      cost(large),
      `90000 states: ${cost(small)}`,
      `${ratio(large, small)} times its time`,
    );
  },

  corpus() {
    if (!corpus) return row('POLICY_ORACLE_CORPUS is not set');
    const timings = readFileSync(join(corpus, 'prism/timings.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t'));
    for (const { model, query, words } of modelQueries()) {
      const prism = (engine) =>
        timings.find(
          (cells) => cells[0] === model && cells[3] === query.property && cells[4] === engine,
        );
      const recorded = ['exact', 'default'].map((engine) =>
        prism(engine) ? `PRISM ${engine}: ${prism(engine)[6]} s (${prism(engine)[5]})` : '',
      );
      row(`${model} ${words.slice(1).join(' ')}`, time(solve(words)), ...recorded);
    }
  },
};
