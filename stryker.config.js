// `TARGET=kernel npm run test:mutation` mutates one part, and runs only that part's quick tests.
// `without` names the slow ones among them, which every survivor would have to sit through.
const TARGETS = {
  paper: {
    mutate: ['src/{iteration,analysis,scaling}/*.ts'],
    tests: ['test/core/*.test.ts'],
  },
  kernel: {
    mutate: ['src/certificate/*.ts'],
    tests: ['test/certificate/{kernel,drift,enclosure}.test.ts'],
    least: 100,
  },
  enclosures: {
    mutate: ['src/engine/bounds/*.ts', 'src/solve/{bounds,digits}.ts'],
    tests: ['test/engine/{digits,approximation}.test.ts'],
  },
  judge: {
    mutate: ['src/judge/**/*.ts'],
    tests: ['test/check.test.ts', 'test/judge/*.test.ts', 'test/certificate/theorem.test.ts'],
    without: /pass exactly when|every run of the paper|verdict by bounds|loses what/,
  },
  'lowest-terms': {
    mutate: ['src/numbers/reduce-all.ts'],
    tests: ['test/numbers/lowest-terms.test.ts'],
  },
  questions: {
    mutate: [
      'src/model/*.ts',
      'src/solve/{horizon,induction,stages,action-values,action-table,safe-ties}.ts',
    ],
    tests: ['test/questions/*.test.ts', 'test/model-checkers/text.test.ts'],
    without: /by brute force|^a large|^every kind of document|^--horizon/,
  },
  queries: {
    mutate: ['src/query/*.ts'],
    tests: ['test/sources/{properties,results,shortcuts,bounded,jani}.test.ts'],
  },
};

const name = process.env.TARGET ?? 'paper';
if (!Object.hasOwn(TARGETS, name))
  throw new Error(`TARGET must be one of ${Object.keys(TARGETS).join(', ')}`);
const { mutate, least = 90 } = TARGETS[name];

/** For test/mutation. */
export const { tests, without } = TARGETS[name];

export default {
  mutate,
  plugins: ['./test/mutation/runner.js'],
  testRunner: 'loaded',
  buildCommand: 'node test/mutation/bundle.js',
  ignorePatterns: ['reports', 'dist', 'site', 'spec/proofs'],
  reporters: ['progress', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: `reports/mutation/${name}.html` },
  jsonReporter: { fileName: `reports/mutation/${name}.json` },
  concurrency: 2,
  timeoutMS: 4000,
  thresholds: { high: Math.max(95, least), low: least, break: least },
};
