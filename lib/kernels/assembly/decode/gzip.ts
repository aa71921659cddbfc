// The kernels of latchpack/decode/gzip.

export { adler32, crc32, SUMMED } from '../checksums';
export { INFLATE_STATE, INFLATE_STATE_BYTES, inflate, inflateMembers } from '../deflate/inflate';
export { INFLATED } from '../deflate/token-reader';
export { PACKED, START, TEXT } from '../memory';
export { STATUS } from '../tokens/status';
