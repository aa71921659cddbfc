// The arena of the decoders' long windows, and all else that the host needs to manage it.
import { SLACK } from '../memory';
import { FAR_ARENA_BYTES } from './units';

export { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FAR_UNITS } from './units';
export const FAR_DECODER_TEXT: usize = memory.data(SLACK + FAR_ARENA_BYTES, 64) + SLACK;
