import { type BytesLike, bitsFor, tailOf } from '../../support/bytes.js';
import type { Option, OptionReader } from '../../support/option-reader.js';
import { FILL, readDictionary, WINDOW_SIZE } from '../../support/window-options.js';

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
  readonly fill: number;
  readonly dictionary: Uint8Array | undefined;
  readonly moduleCells?: number | undefined;
  /** Whether the cells before the dictionary start as not valid, in the place of the fill. */
  readonly startsEmpty?: boolean;
}

export interface LzssSettings extends PahlSettings {
  readonly threshold: number;
}

export const LOOKAHEAD = {
  name: 'lookahead',
  kind: 'integer',
  least: 2,
  greatest: 4096,
  default: 256,
  unit: 'bytes',
} as const satisfies Option;

export const LZ77_LOOKAHEAD = { ...LOOKAHEAD, default: 32 } as const satisfies Option;

export const THRESHOLD = {
  name: 'threshold',
  kind: 'integer',
  least: 1,
  greatest: LOOKAHEAD.greatest - 1,
  default: 2,
  unit: 'bytes',
} as const satisfies Option;

function readWindow(options: OptionReader, lookahead: number): PahlSettings {
  const windowSize = options.read(WINDOW_SIZE);
  return { windowSize, lookahead, fill: options.read(FILL), dictionary: readDictionary(options, windowSize) };
}

export function readLz77Settings(options: OptionReader): PahlSettings {
  return readWindow(options, options.read(LZ77_LOOKAHEAD));
}

export function readLzssSettings(options: OptionReader): LzssSettings {
  const { windowSize, lookahead, fill, dictionary } = readWindow(options, options.read(LOOKAHEAD));
  const threshold = Math.min(options.readUpTo(THRESHOLD, lookahead - 1), lookahead - 1);
  return { windowSize, lookahead, threshold, fill, dictionary };
}

export function positionBits({ windowSize }: PahlSettings): number {
  return bitsFor(windowSize);
}

/** A ninth bit marks a cell as not valid. It shifts with the cell, and makes it differ from every byte. */
const EMPTY_CELL = 0x100;

export function cellBits({ startsEmpty }: PahlSettings): number {
  return startsEmpty ? 9 : 8;
}

/** The window's cells at reset, oldest first. */
export function startingWindow({ windowSize, fill, dictionary, startsEmpty }: PahlSettings): Uint8Array | Uint16Array {
  const cells = startsEmpty ? new Uint16Array(windowSize).fill(EMPTY_CELL) : new Uint8Array(windowSize).fill(fill);
  const newest = dictionary && tailOf(dictionary, windowSize);
  if (newest) cells.set(newest, windowSize - newest.length);
  return cells;
}
