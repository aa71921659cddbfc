// The options of a sliding window, which the codecs, the circuits and the tools share.
import type { Option, OptionReader } from './option-reader.js';

export const WINDOW_SIZE = {
  name: 'windowSize',
  kind: 'powerOfTwo',
  least: 4,
  greatest: 65536,
  default: 8192,
  unit: 'bytes',
} as const satisfies Option;

export const FILL = {
  name: 'fill',
  kind: 'integer',
  least: 0,
  greatest: 255,
  default: 0,
  unit: 'byte',
} as const satisfies Option;

export const DICTIONARY = {
  name: 'dictionary',
  kind: 'bytes',
  greatest: 4 * 2 ** 20,
  isSupplied: true,
} as const satisfies Option;

/** Only the part of a dictionary that fits the window is kept. */
export function readDictionary(options: OptionReader, windowSize: number): Uint8Array | undefined {
  return options.readUpTo(DICTIONARY, windowSize);
}
