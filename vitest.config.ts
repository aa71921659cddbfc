import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const shared = { setupFiles: ['spec/support/setup.ts'], testTimeout: 120_000, hookTimeout: 120_000 };
// A process runs one file after another, so it loads and optimises the library and its kernels only once.
const quick = { ...shared, isolate: false };

export default defineConfig({
  test: {
    globalSetup: ['scripts/embed-verilog.ts'],
    // Many tests wait for a timer, a socket or a child process, so one process more than there are cores keeps all busy.
    maxWorkers: availableParallelism() + 1,
    // V8 sees only the tests' own processes, so it counts neither the kernels, the workers nor the built command.
    coverage: {
      include: ['lib/**/*.ts'],
      exclude: ['lib/kernels/assembly/**', '**/*.generated.ts'],
      reporter: ['text', 'html'],
    },
    projects: [
      {
        test: { ...quick, name: 'unit', include: ['spec/**/*.test.ts'], exclude: ['spec/{slow,tools,hosts,bench}/**'] },
      },
      // The streams have another base class in a browser bundle.
      {
        resolve: { alias: { './base.js': './base.browser.js' } },
        test: { ...quick, name: 'browser-base', include: ['spec/streams/*.test.ts'] },
      },
      // These need programs that npm does not install; .ci/run names them.
      { test: { ...shared, name: 'tools', include: ['spec/tools/*.test.ts'], testTimeout: 900_000 } },
      { test: { ...shared, name: 'hosts', include: ['spec/hosts/*.test.ts'] } },
      { test: { ...shared, name: 'slow', include: ['spec/slow/*.test.ts'], testTimeout: 1_800_000 } },
    ],
  },
});
