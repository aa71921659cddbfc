// The kernels of latchpack/decode/gzip.

export { adler32, crc32, SUMMED } from '../checksums/index';
export { INFLATE_STATE, INFLATE_STATE_BYTES, INFLATED, inflate } from '../deflate/inflate';
export { PACKED, START, TEXT } from '../memory';
export { STATUS } from '../tokens/status';
