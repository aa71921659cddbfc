// The kernels of latchpack/decode/lzss.

export { setMatchRules, setText } from '../lz/rules';
export { readLzssPayload } from '../lzss/payload-reader';
export { PACKED, START, TEXT } from '../memory';
export { readLzss } from '../tokens/bit-packed';
export { STATUS } from '../tokens/status';
export { xxh64Low } from '../xxh64';
