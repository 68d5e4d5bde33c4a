import { defineConfig } from 'vitest/config';

// `npm run fuzz` runs the properties with fresh seeds for much longer, and the fuzzers with them.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'fuzz' ? ['test/**/*.property.test.ts', 'test/fuzz/*.ts'] : ['test/**/*.test.ts'],
    env: { TZ: 'UTC', FUZZ: mode === 'fuzz' ? '1' : '' },
    // Most of the time goes to the programs that tests start, so no core needs to be spared.
    maxWorkers: '100%',
    // This only ends a hang. The flooded changelogs take half a minute on two busy cores.
    testTimeout: mode === 'fuzz' ? 3_600_000 : 180_000,
  },
}));
