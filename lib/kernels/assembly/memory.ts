// The workspace that all streams share. The host keeps each stream's state in ordinary arrays, so a
// dropped stream is the garbage collector's business. What outlives a call here is only a cache.

export const MAX_HISTORY: i32 = 65536;
export const MAX_SEGMENT: i32 = 65536;
const MAX_MATCH: i32 = 65808;
/** Vector loads and stores may run this far past the data that they are meant for. */
export const SLACK: i32 = 256;

/** A position is an offset into TEXT. New bytes start at START, and their history ends there. */
export const START: i32 = SLACK + MAX_HISTORY;
export const TEXT_BYTES: i32 = START + MAX_SEGMENT + MAX_MATCH + SLACK;
export const TEXT: usize = memory.data(TEXT_BYTES, 64);

/** The long windows, one for each direction, and their index lie above all else, and cost nothing until touched. */
export const FAR_BYTES: i32 = (8 << 20) + 2 * MAX_SEGMENT;
const FAR_MEMORY: usize = 32 << 20;
export const FAR_ENCODER_TEXT: usize = FAR_MEMORY + SLACK;
export const FAR_DECODER_TEXT: usize = FAR_ENCODER_TEXT + FAR_BYTES;
export const FAR_LINKS: usize = FAR_DECODER_TEXT + FAR_BYTES;
if (__heap_base > FAR_MEMORY) unreachable();
memory.grow(i32((FAR_LINKS + 4 * FAR_BYTES) >> 16) + 1 - memory.size());

/** Coded bytes, on their way in or out. The dearest token spends 36 bits on one byte. */
export const PACKED_BYTES: i32 = 6 * MAX_SEGMENT;
export const PACKED: usize = memory.data(SLACK + PACKED_BYTES + SLACK, 64) + SLACK;
