// Long windows lie in an arena of equal units. The host gives a stream one unit or several neighbours.
import { MAX_SEGMENT } from '../memory';

export const FAR_UNITS: i32 = 16;
/** The history that a unit has room for. A stream gets room for twice its window, so its text seldom moves. */
export const FAR_HISTORY_BYTES: i32 = 1 << 20;
/** The history, one more block, and what a vector store may write past that. */
export const FAR_UNIT_BYTES: i32 = FAR_HISTORY_BYTES + MAX_SEGMENT + 1024;
