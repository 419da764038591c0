import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(root, 'dist/bin/main.js');
export const hasPython = spawnSync('python3', ['--version']).status === 0;

/** Runs the built command from the project's root. */
export function run(words: readonly string[], input?: string | Uint8Array) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...words], {
    cwd: root,
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that is removed after the tests. Gives paths in it, and writes a file if there is a text. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'policy-oracle-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name: string, text?: string | Uint8Array) => {
    if (text !== undefined) writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
}
