import fc from 'fast-check';
import { afterEach, expect } from 'vitest';
import { checkCanaries } from './canaries.js';
import { keepShortJobsLocal } from './pool.js';
import { tries } from './tries.js';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1), ...tries(60) });

// The usual deep equality takes seconds over a megabyte, and tells a Buffer from a Uint8Array.
expect.addEqualityTesters([
  (a, b) => (a instanceof Uint8Array && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : undefined),
]);

keepShortJobsLocal();
afterEach(checkCanaries);
