// The arena of the decoders' long windows.
import { SLACK } from '../memory';
import { FAR_ARENA_BYTES } from './units';

export const FAR_DECODER_TEXT: usize = memory.data(SLACK + FAR_ARENA_BYTES, 64) + SLACK;
