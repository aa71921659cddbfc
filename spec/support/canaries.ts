// WebAssembly traps only at the end of the whole memory, so a kernel that overruns a buffer harms its neighbour in
// silence. The build leaves a gap after each buffer. Importing this module fills the gaps with bytes that can be checked.
import { arenaEnds, kernels } from '../../lib/kernels/instance.js';
import { GAP_BYTES, GAPS } from './gaps.generated.js';
import { noise } from './samples.js';

// Each has its own bytes, so that a runaway copy from one to another shows too.
const canaryAt = (area, address) => ({ area, address, expected: noise(GAP_BYTES, address) });
const found = ({ address }) => kernels().memory.subarray(address, address + GAP_BYTES);

const ofAreas = Object.entries(GAPS).map(([area, address]) => canaryAt(area, address));
const ofArenas = [];
for (const canary of ofAreas) found(canary).set(canary.expected);

/** Throws if any canary has changed, and restores it, so that only one test is blamed. */
export function checkCanaries() {
  const changed = [...ofAreas, ...ofArenas].filter((canary) => !canary.expected.equals(found(canary)));
  // The gap after an arena that is new since the last check still has the zeros that it came with.
  const added = arenaEnds.slice(ofArenas.length).map((end) => canaryAt(`the arena that ends at ${end}`, end));
  ofArenas.push(...added);
  changed.push(...added.filter((canary) => found(canary).some((byte) => byte !== 0)));
  for (const canary of [...changed, ...added]) found(canary).set(canary.expected);
  if (changed.length > 0)
    throw new Error(`A kernel wrote in the gap after ${changed.map(({ area }) => area).join(', ')}`);
}
