import { defineConfig } from 'vitest/config';

/**
 * These replace modules or globals, or watch what a process has loaded.
 * The others share their processes, and so the code that those have compiled.
 */
const isolated = [
  'tests/engines/choose.test.ts',
  'tests/engines/helpers.test.ts',
  'tests/study/run.test.ts',
  'tests/study/sweep.test.ts',
  'tests/ui/key-press.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    restoreMocks: true,
    projects: [
      {
        extends: true,
        test: { name: 'shared', include: ['tests/**/*.test.ts'], exclude: isolated, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: isolated } },
    ],
  },
});
