import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import type { Reporter } from 'vitest/node';

/** Where the reference data must be present, nothing has a reason to be skipped. */
const refuseSkips: Reporter = {
  onTestRunEnd(modules) {
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      console.error(`Skipped, which fails this run: ${test.fullName}`);
      process.exitCode = 1;
    }
  },
};

/** Each takes most of a minute, which `npm test` cannot spare. */
const LONG = [
  'test/main/history/crash.test.ts',
  'test/core/commands/damage.test.ts',
  'test/cases/flown.test.ts',
  'test/cases/sorties.test.ts',
];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
    env: {
      // No test may touch the real user's data folder.
      PEST_USER_DATA: join(import.meta.dirname, 'test-output', 'user-data'),
    },
    reporters: process.env.PEST_REQUIRE_SHARED ? ['default', refuseSkips] : ['default'],
    projects: [
      {
        extends: true,
        test: {
          name: 'product',
          include: ['test/**/*.test.ts'],
          exclude: ['test/package/**', 'test/peers/**', ...LONG],
        },
      },
      { extends: true, test: { name: 'long', include: LONG } },
      // These run what `export` writes in Python, Octave, gcc and JSBSim.
      { extends: true, test: { name: 'peers', include: ['test/peers/*.test.ts'] } },
      // These install from the registry and rebuild dist/, so they run apart from the rest.
      {
        extends: true,
        test: { name: 'package', include: ['test/package/*.test.ts'], fileParallelism: false, hookTimeout: 600_000 },
      },
    ],
  },
});
