import { type BytesLike, bitsFor, tailOf } from '../../support/bytes.js';
import type { OptionReader } from '../../support/option-reader.js';

/** The sizes of an LZ77 circuit, and its window at reset. */
export interface PahlOptions {
  /** N, the window's cells: a power of two from 4 to 65536. Default 8192. */
  windowSize?: number | undefined;
  /** M, which bounds a match: 2 to 4096. Default 32 for LZ77 and 256 for LZSS. */
  lookahead?: number | undefined;
  /** The byte that the window starts full of. Default 0. */
  fill?: number | undefined;
  /** Its tail is the newest part of the starting window. */
  dictionary?: BytesLike | undefined;
  /** Builds the circuit from modules of this many cells: a power of two from 2 to N. Default N. */
  moduleCells?: number | undefined;
}

/** The sizes of an LZSS circuit, and its window at reset. */
export interface PahlLzssOptions extends PahlOptions {
  /** T: only a longer match becomes a pointer. 1 to M − 1. Default 2. */
  threshold?: number | undefined;
}

export interface PahlSettings {
  readonly windowSize: number;
  readonly lookahead: number;
  /** 0 for LZ77, which has none. */
  readonly threshold: number;
  readonly fill: number;
  readonly dictionary: Uint8Array | undefined;
  readonly moduleCells?: number | undefined;
}

export const MAX_WINDOW: number = 65536;
export const MAX_LOOKAHEAD: number = 4096;

function readWindow(options: OptionReader): Pick<PahlSettings, 'windowSize' | 'fill' | 'dictionary'> {
  return {
    windowSize: options.powerOfTwo('windowSize', 4, MAX_WINDOW) ?? 8192,
    fill: options.integer('fill', 0, 255) ?? 0,
    dictionary: options.lastBytes('dictionary', MAX_WINDOW),
  };
}

export function readLz77Settings(options: OptionReader): PahlSettings {
  const { windowSize, fill, dictionary } = readWindow(options);
  return {
    windowSize,
    lookahead: options.integer('lookahead', 2, MAX_LOOKAHEAD) ?? 32,
    threshold: 0,
    fill,
    dictionary,
  };
}

export function readLzssSettings(options: OptionReader): PahlSettings {
  const { windowSize, fill, dictionary } = readWindow(options);
  const lookahead = options.integer('lookahead', 2, MAX_LOOKAHEAD) ?? 256;
  const threshold = options.integer('threshold', 1, lookahead - 1) ?? Math.min(2, lookahead - 1);
  return { windowSize, lookahead, threshold, fill, dictionary };
}

export function positionBits({ windowSize }: PahlSettings): number {
  return bitsFor(windowSize);
}

/** The window's cells at reset, oldest first. */
export function startingWindow({ windowSize, fill, dictionary }: PahlSettings): Uint8Array {
  const cells = new Uint8Array(windowSize).fill(fill);
  const newest = dictionary && tailOf(dictionary, windowSize);
  if (newest) cells.set(newest, windowSize - newest.length);
  return cells;
}
