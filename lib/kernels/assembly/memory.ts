// The workspace that all streams share. The host keeps each stream's state in ordinary arrays, so a
// dropped stream is the garbage collector's business. What outlives a call here is only a cache.
//
// Each file declares its own areas with `memory.data(bytes, alignment)`. An area starts as zeros, adds
// nothing to the binary, and takes no memory until it is touched. A module has the areas and start-up
// code of every file that its entry imports, so a decoder imports no encoder's file.
//
// Hosts count the whole memory against their limits, touched or not. So an area of several megabytes
// is an arena instead, which is added when a stream first needs it.

/**
 * Returns the address of a new arena, which is aligned to 64 bytes and starts as zeros. It is never freed. Only a
 * kernel that the host runs with `addArenas` may call this, and the arena exists once that kernel has returned.
 */
export declare function reserve(bytes: i32): usize;

export const MAX_HISTORY: i32 = 65536;
export const MAX_SEGMENT: i32 = 65536;
const MAX_MATCH: i32 = 65808;
/** Vector loads and stores may run this far past the data that they are meant for. */
export const SLACK: i32 = 256;

/** A position is an offset into TEXT. New bytes start at START, and their history ends there. */
export const START: i32 = SLACK + MAX_HISTORY;
export const TEXT_BYTES: i32 = START + MAX_SEGMENT + MAX_MATCH + SLACK;
export const TEXT: usize = memory.data(TEXT_BYTES, 64);

/** Coded bytes, on their way in or out. The dearest token spends 36 bits on one byte. */
export const PACKED_BYTES: i32 = 6 * MAX_SEGMENT;
export const PACKED: usize = memory.data(SLACK + PACKED_BYTES + SLACK, 64) + SLACK;
