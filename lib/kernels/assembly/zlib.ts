// The kernels of latchpack/zlib.
export { adler32, crc32, SUMMED } from './checksums';
export { writeDeflateBlocks } from './deflate/block-writer';
export { INFLATE_STATE, INFLATE_STATE_BYTES, inflate, inflateMembers } from './deflate/inflate';
export { parseDeflate, parseDeflateRuns } from './deflate/levels';
export { INFLATED } from './deflate/token-reader';
export { setMatchRules, setText } from './lz/rules';
export { PACKED, START, TEXT } from './memory';
export { STATUS } from './tokens/status';
