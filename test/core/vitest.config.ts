import { defineConfig } from 'vitest/config';
import whole from '../../vitest.config.js';

/** For mutation testing: the quick tests of iteration, analysis and scaling. */
export default defineConfig((environment) => {
  const config = whole(environment);
  return { ...config, test: { ...config.test, include: ['test/core/*.test.ts'] } };
});
