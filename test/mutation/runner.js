// A test runner for Stryker that keeps the tests loaded between mutants, and tries the quickest first.
// Stryker's runner for Vitest loads them again each time, which takes a second or more a mutant.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import fc from 'fast-check';

/** The tests that reach a mutant, quickest first. The first run writes it for all workers. */
const ORDER = 'dist/order.json';

/** What the instrumented code reads and writes. */
const stryker = (globalThis.__stryker__ ??= {});

async function load() {
  const { tests } = await import(pathToFileURL(resolve('dist/tests.js')));
  fc.configureGlobal({ ...fc.readConfigureGlobal(), endOnFailure: true });
  return tests;
}

async function failureOf(body) {
  try {
    await body();
  } catch (error) {
    return String(error).slice(0, 500);
  }
}

class Runner {
  /** Neighbouring mutants tend to fail the same test. */
  lastKiller;
  isFresh = true;

  /** So Stryker starts a new process for a mutant that acts while the modules load. */
  capabilities() {
    return { reloadEnvironment: false };
  }

  async dryRun() {
    const results = [];
    for (const [k, { name, body }] of (await load()).entries()) {
      const [id, start] = [String(k), performance.now()];
      stryker.currentTestId = id;
      const failureMessage = await failureOf(body);
      // Stryker's statuses: 0 for success, 1 for failure.
      const status = Number(failureMessage !== undefined);
      results.push({ id, name, status, failureMessage, timeSpentMs: performance.now() - start });
    }
    stryker.currentTestId = undefined;
    const { mutantCoverage } = stryker;
    const order = results
      .filter(({ id }) => id in mutantCoverage.perTest)
      .sort((a, b) => a.timeSpentMs - b.timeSpentMs);
    writeFileSync(ORDER, JSON.stringify(order.map(({ id }) => id)));
    return { status: 'complete', tests: results, mutantCoverage };
  }

  async mutantRun({ activeMutant, mutantActivation, testFilter, hitLimit }) {
    const killed = (failureMessage, killedBy) => ({ status: 'killed', failureMessage, killedBy });
    const isStatic = mutantActivation === 'static';
    const activate = (id) => Object.assign(stryker, { activeMutant: id, hitCount: 0, hitLimit });

    activate(isStatic ? activeMutant.id : undefined);
    const unloadable = await failureOf(load);
    if (unloadable !== undefined) return killed(unloadable, []);

    const tests = await load();
    const order = JSON.parse(readFileSync(ORDER, 'utf8')).filter(
      (id) => testFilter?.includes(id) ?? true,
    );
    order.sort((a, b) => Number(b === this.lastKiller) - Number(a === this.lastKiller));
    const { isFresh } = this;
    this.isFresh = false;
    for (const id of order) {
      const { name, body } = tests[id];
      // A mutant dies only by a test that passes without it, since it or an earlier one may spoil a
      // cache. On a throw, Stryker tries again in a fresh process, where the control runs first.
      const control = async () => {
        activate(undefined);
        if ((await failureOf(body)) !== undefined) throw new Error(`"${name}" fails by itself`);
      };
      if (isFresh && !isStatic) await control();
      activate(activeMutant.id);
      const failure = await failureOf(body);
      if (failure === undefined) continue;
      if (stryker.hitCount > hitLimit) return { status: 'timeout', reason: failure };
      if (!isFresh) await control();
      this.lastKiller = id;
      return killed(failure, [id]);
    }
    return { status: 'survived', nrOfTests: order.length };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'loaded', Runner)];
