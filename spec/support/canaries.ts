// WebAssembly traps only at the end of the whole memory, so a kernel that overruns a buffer harms its neighbour in
// silence. The build leaves a gap after each buffer. Importing this module fills the gaps with bytes that can be checked.
import { kernels } from '../../lib/kernels/instance.js';
import { GAP_BYTES, GAPS } from './gaps.generated.js';
import { noise } from './samples.js';

const { memory } = kernels();

// Each has its own bytes, so that a runaway copy from one to another shows too.
const CANARIES = Object.entries(GAPS).map(([area, address]) => ({
  area,
  found: memory.subarray(address, address + GAP_BYTES),
  expected: noise(GAP_BYTES, address),
}));
for (const { found, expected } of CANARIES) found.set(expected);

/** Throws if any canary has changed, and restores it, so that only one test is blamed. */
export function checkCanaries() {
  const changed = CANARIES.filter(({ found, expected }) => !expected.equals(found));
  for (const { found, expected } of changed) found.set(expected);
  if (changed.length > 0)
    throw new Error(`A kernel wrote in the gap after ${changed.map(({ area }) => area).join(', ')}`);
}
