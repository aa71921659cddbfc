import { MAX_SEGMENT, SLACK } from '../memory';

export { adler32 } from './adler32';
export { crc32 } from './crc32';

/** Where the host puts bytes that are to be summed, unless they are in this memory already. */
export const SUMMED: usize = memory.data(MAX_SEGMENT + SLACK, 64);
