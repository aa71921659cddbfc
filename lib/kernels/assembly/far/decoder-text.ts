// The buffer in which a long window and its next block lie for the decoders.
import { SLACK } from '../memory';
import { FAR_BYTES } from './size';

export const FAR_DECODER_TEXT: usize = memory.data(SLACK + FAR_BYTES, 64) + SLACK;
