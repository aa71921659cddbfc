// The buffer in which a long window and its next block lie for the encoders.
import { SLACK } from '../memory';
import { FAR_BYTES } from './size';

export const FAR_ENCODER_TEXT: usize = memory.data(SLACK + FAR_BYTES, 64) + SLACK;
