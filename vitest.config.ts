import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^policy-oracle$/, replacement: source('src/index.ts') },
      { find: /^policy-oracle\/audit$/, replacement: source('src/audit/index.ts') },
      { find: /^policy-oracle\/arbitraries$/, replacement: source('properties/arbitraries.ts') },
      { find: /^policy-oracle\/properties$/, replacement: source('properties/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/helpers/setup.ts'],
    // Only a guard against hangs: no test depends on its speed.
    testTimeout: mode === 'deep' ? 0 : 300_000,
    maxWorkers: 2,
    // No test mocks a module, so files share their imports and the compiled code.
    isolate: false,
  },
}));
