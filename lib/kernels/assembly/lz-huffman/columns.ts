// A block between its text and its payload. Each match has an entry in three columns: the run of
// literals before it, its length and its distance. The literals are a fourth column.
import { MAX_SEGMENT, SLACK } from '../memory';

export const MAX_MATCHES: i32 = MAX_SEGMENT / 2;
/** Keeps the same entry of different columns out of one set of the processor's cache. */
const STAGGER: i32 = SLACK + 64;

/** A u16 for each run, a u16 for each length less 2, and a u32 for each distance. */
export const RUNS: usize = memory.data(2 * MAX_MATCHES + STAGGER, 64);
export const LENGTHS: usize = memory.data(2 * MAX_MATCHES + STAGGER, 64);
export const DISTANCES: usize = memory.data(STAGGER + 4 * MAX_MATCHES + STAGGER, 64) + STAGGER;
export const LITERAL_BYTES: usize = memory.data(MAX_SEGMENT + STAGGER, 64);

/** The symbols of the column that is being written or read, or of all the planes. */
export const SYMBOLS: usize = memory.data(MAX_SEGMENT + 4 * STAGGER, 64);
export const PLANE_BYTES: i32 = MAX_SEGMENT / 4 + STAGGER;

/** How many of `literals` a plane has. */
// @inline
export function planeSize(literals: i32, plane: i32): i32 {
  return (literals + 3 - plane) >> 2;
}
