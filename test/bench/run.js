// npm run bench [-- start qsopt flint kinds digits million reading corpus]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { corpus, modelQueries } from '../helpers/corpus.js';
import { linearProgram, linearSystem, randomStates, writeGame } from './models.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'policy-oracle-bench-'));
const scratch = (name) => join(folder, name);
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("\\nrss",process.resourceUsage().maxRSS))';

/** The median wall time of a whole process, with its output going to a file. */
function measure(command, { repeats = 3, cap } = {}) {
  const runs = Array.from({ length: repeats }, () => {
    const output = openSync(scratch('output'), 'w');
    const started = performance.now();
    const result = spawnSync(command[0], command.slice(1), {
      stdio: ['ignore', output, 'pipe'],
      timeout: cap && Math.ceil(cap * 1000),
      killSignal: 'SIGKILL',
    });
    const seconds = (performance.now() - started) / 1000;
    closeSync(output);
    const isCapped = result.error?.code === 'ETIMEDOUT';
    assert(isCapped || result.status === 0, `${command.join(' ')} failed: ${result.stderr}`);
    return {
      seconds,
      isCapped,
      megabytes: Number(/rss (\d+)/.exec(result.stderr)?.[1]) * 0.001024,
    };
  });
  return {
    ...runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1],
    text: readFileSync(scratch('output'), 'utf8'),
  };
}

const ours = (words, options = {}) =>
  measure(
    [
      process.execPath,
      ...(options.memory ? ['--import', REPORT_MEMORY] : []),
      here('../../dist/bin/main.js'),
      ...words,
    ],
    options,
  );
const solve = (words, options) => ours(['solve', ...words, '--json'], options);
const game = (size, options) => writeGame(scratch('game.json'), size, options);
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const time = ({ seconds }) => `${seconds.toPrecision(3)} s`;
const ratio = (a, b) => (a.seconds / b.seconds).toFixed(1);

const SECTIONS = {
  start() {
    const [bare, small] = [
      measure([process.execPath, '-e', '0'], { repeats: 21 }),
      ours(['solve', game(3)], { repeats: 21 }),
    ];
    row(
      '3 states',
      time(small),
      `node -e 0: ${time(bare)}`,
      `${ratio(small, bare)} times its time`,
    );
  },

  qsopt() {
    if (spawnSync('esolver', ['-h']).error) return row('QSopt_ex is not installed');
    for (const size of [200, 1000]) {
      const mine = solve([game(size)]);
      writeFileSync(scratch('mdp.lp'), linearProgram(size));
      const peer = measure(['esolver', '-L', '-O', scratch('mdp.sol'), scratch('mdp.lp')], {
        repeats: 1,
        cap: 300 * mine.seconds,
      });
      if (!peer.isCapped) {
        const theirs = new Map(
          [...readFileSync(scratch('mdp.sol'), 'utf8').matchAll(/v(\d+) = ([\d/]+)/g)].map(
            ([, i, x]) => [Number(i), x],
          ),
        );
        // esolver cuts its lines at about 4,096 characters.
        JSON.parse(mine.text).value.forEach((x, i) =>
          assert(
            theirs.get(i).slice(0, 4000) === x.slice(0, 4000),
            `QSopt_ex disagrees at state ${i}`,
          ),
        );
      }
      const more = peer.isCapped ? 'more than ' : '';
      row(
        `${size} states`,
        time(mine),
        `QSopt_ex: ${more}${time(peer)}`,
        `${more}${ratio(peer, mine)} times faster`,
      );
    }
  },

  flint() {
    if (
      spawnSync('cc', ['-O2', here('flint.c'), '-o', scratch('flint'), '-lflint', '-lgmp'])
        .status !== 0
    )
      return row('FLINT is not installed');
    for (const size of [1500, 3000]) {
      const mine = solve([game(size)]);
      const { value, policy } = JSON.parse(mine.text);
      writeFileSync(scratch('system.txt'), linearSystem(size, policy.max.flat()));
      const peer = measure([scratch('flint'), scratch('system.txt')], { repeats: 1 });
      assert.equal(peer.text, value[0]);
      row(
        `${size} states`,
        time(mine),
        `FLINT: ${time(peer)}`,
        `${ratio(peer, mine)} times faster`,
      );
    }
  },

  kinds() {
    const kinds = {
      'two players': { twoPlayers: true },
      'mean payoff': { mean: true },
      'mean payoff, two players': { mean: true, twoPlayers: true },
      'mean payoff, two players, a renewal state': { mean: true, twoPlayers: true, renews: true },
    };
    for (const size of [1500, 3000]) {
      const mdp = solve([game(size)]);
      for (const [name, options] of Object.entries(kinds)) {
        const other = solve([game(size, options)]);
        row(
          `${size} states, ${name}`,
          time(other),
          `the MDP: ${time(mdp)}`,
          `${ratio(other, mdp)} times its time`,
        );
      }
    }
  },

  digits() {
    const file = game(100_000);
    const [mine, floor] = [
      solve([file, '--digits', '9']),
      measure([process.execPath, here('floor.js'), file]),
    ];
    const rough = JSON.parse(floor.text).value;
    JSON.parse(mine.text).value.forEach((x, i) => assert(Math.abs(Number(x) - rough[i]) < 1e-7));
    row(
      '100000 states, --digits 9',
      time(mine),
      `float64 floor: ${time(floor)}`,
      `${ratio(mine, floor)} times its time`,
    );
  },

  million() {
    const [small, large] = [100_000, 1_000_000].map((size) => {
      const file = game(size);
      const floor = measure(
        [process.execPath, '--max-old-space-size=12000', here('floor.js'), file],
        { repeats: 1 },
      );
      return { ...solve([file, '--digits', '9'], { repeats: 1, memory: true }), floor };
    });
    row(
      '1000000 states, --digits 9',
      `${time(large)}, ${large.megabytes.toFixed(0)} MB`,
      `100000 states: ${time(small)}`,
      `${ratio(large, small)} times its time`,
    );
    row(
      'the same',
      time(large),
      `float64 floor: ${time(large.floor)}, ${ratio(large.floor, small.floor)} times its own at 100000`,
      `${ratio(large, large.floor)} times its time`,
    );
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
    const cost = (run) => `${time(run)}, ${run.megabytes.toFixed(0)} MB`;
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

try {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
  row('case', 'policy-oracle', 'compared with', 'ratio');
  row('---', '---', '---', '---');
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS))
    SECTIONS[name]();
} finally {
  rmSync(folder, { recursive: true });
}
