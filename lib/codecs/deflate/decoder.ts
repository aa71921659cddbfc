import type { Coder } from '../codec.js';
import type { Settings } from './definition.js';
import { FastInflater } from './fast-inflater.js';
import { StreamReader } from './stream-reader.js';
import type { Wrapper } from './wrapper.js';

export function decoderOf(wrapper: Wrapper, { dictionary }: Settings): Coder {
  return new StreamReader(wrapper, dictionary, new FastInflater());
}
