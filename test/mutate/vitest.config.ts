import { defineConfig } from 'vitest/config';

// Only the tests on plain data.
export default defineConfig({ test: { include: ['test/decide/*.test.ts'], env: { TZ: 'UTC' }, isolate: false } });
