// Takes the place of Vitest in the bundle: it lists the tests, and leaves running them to runner.js.
import { format } from 'node:util';
import { without } from '../../stryker.config.js';

export { expect } from 'vitest';

// Some matchers ask Vitest's worker for the file's name.
globalThis.__vitest_worker__ = {};

/** Each has a `name` and a `body`. */
export const tests = [];
const titles = [];

const fill = (title, words) => format(title, ...words.slice(0, title.split('%').length - 1));

function withTables(declare) {
  const skipIf = (isSkipped) => withTables(isSkipped ? () => {} : declare);
  return Object.assign((title, body) => declare(title, body), {
    each: (rows) => (title, body) =>
      rows.forEach((row) => {
        const words = rows.every(Array.isArray) ? row : [row];
        declare(fill(title, words), () => body(...words));
      }),
    for: (rows) => (title, body) =>
      rows.forEach((row) => declare(fill(title, [row].flat()), () => body(row))),
    skipIf,
    runIf: (isRun) => skipIf(!isRun),
  });
}

export const test = withTables((title, body) => {
  const name = [...titles, title].join(' > ');
  if (!without?.test(name)) tests.push({ name, body });
});

export const describe = withTables((title, body) => {
  titles.push(title);
  body();
  titles.pop();
});

export const afterAll = (cleanUp) => process.on('exit', cleanUp);
