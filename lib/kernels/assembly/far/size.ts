import { MAX_SEGMENT } from '../memory';

/** Twice the longest window, so that a buffer is seldom filled again, and room for one more block. */
export const FAR_BYTES: i32 = (8 << 20) + 2 * MAX_SEGMENT;
