// LZ with Huffman codes without its engines: its options and its header.

import type { Option, OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, readDictionary } from '../../support/window-options.js';
import type { Codec } from '../codec.js';
import { recording } from '../header-layout.js';
import { LEVEL, LONG_WINDOW_SIZE, SHARED_DICTIONARY, type WindowSettings } from '../lz/settings.js';

/** Twice this saves under 1% at the default level, and doubles what an open stream holds. */
export const WINDOW_SIZE = { ...LONG_WINDOW_SIZE, default: 2 ** 19 } as const satisfies Option;

export interface LzHuffmanSettings extends WindowSettings {
  readonly level: number;
}

function readSettings(options: OptionReader): LzHuffmanSettings {
  const windowSize = options.read(WINDOW_SIZE);
  const dictionary = readDictionary(options, windowSize);
  return { level: options.read(LEVEL), windowSize, dictionary, dictionaryBytes: dictionary?.length };
}

export const LZ_HUFFMAN: Codec<LzHuffmanSettings> = {
  name: 'lzHuffman',
  id: 8,
  options: [LEVEL, WINDOW_SIZE, DICTIONARY],
  noCircuit: 'lzHuffman is designed for processors, and no paper gives a circuit for it',
  noRawFormat: "lzHuffman's blocks need the sizes that only a frame records",
  header: recording([WINDOW_SIZE, 19]),
  shared: SHARED_DICTIONARY,
  readSettings,
  // A fresh encoder first indexes the window, which takes a third as long as coding it.
  stretchBytes: ({ windowSize }) => Math.max(4 * windowSize, 2 ** 21),
};
