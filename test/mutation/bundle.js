// Stryker's build step: the target's tests and the instrumented source, as one module.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { tests } from '../../stryker.config.js';

const registry = resolve('test/mutation/registry.js');

const asUnderVitest = {
  name: 'as-under-vitest',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^vitest$/ }, ({ importer }) =>
      importer === registry ? { external: true } : { path: registry },
    );
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replaceAll(
        'import.meta.url',
        JSON.stringify(pathToFileURL(path)),
      ),
    }));
  },
};

// Some files have tests that run the command.
execSync('npm run build:command');

const files = ['test/helpers/setup.ts', ...globSync(tests)];
await build({
  stdin: {
    resolveDir: '.',
    contents: `${files.map((file) => `import './${file}';`).join('')}
      export { tests } from 'vitest';`,
  },
  alias: {
    'policy-oracle': './src/index.ts',
    'policy-oracle/audit': './src/audit/index.ts',
    'policy-oracle/arbitraries': './properties/arbitraries.ts',
    'policy-oracle/properties': './properties/index.ts',
  },
  plugins: [asUnderVitest],
  bundle: true,
  // Else the package's `sideEffects` would drop the test files.
  ignoreAnnotations: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  outfile: 'dist/tests.js',
});
