// Each dialect, from its own options. docs/dialects.md describes them.

import { invalidValue, misused } from '../../support/argument-errors.js';
import type { NumberOption, Option, OptionReader } from '../../support/option-reader.js';
import { FILL } from '../../support/window-options.js';
import type { Description, Dialect } from './dialect.js';
import { SIZE_HEADERS, yaz0Header } from './headers.js';

const SPACE = 0x20;

const RING_FILL = { ...FILL, default: SPACE } as const satisfies Option;

const WINDOW_BITS = {
  name: 'windowBits',
  kind: 'integer',
  least: 4,
  greatest: 15,
  unit: 'bits',
} as const satisfies Option;

const LOOKAHEAD_BITS = {
  name: 'lookaheadBits',
  kind: 'integer',
  least: 3,
  greatest: 14,
  unit: 'bits',
} as const satisfies Option;

const RING_START = {
  name: 'ringStart',
  kind: 'integer',
  least: 0,
  greatest: 2 ** 15 - 1,
  unit: 'slot',
} as const satisfies Option;

const VRAM = { name: 'vram', kind: 'boolean', default: true } as const satisfies Option;

const ALIGNMENT = {
  name: 'alignment',
  kind: 'integer',
  least: 0,
  greatest: 2 ** 32 - 1,
  default: 0,
  unit: 'bytes',
} as const satisfies Option;

const PAD_TO = {
  name: 'padTo',
  kind: 'integer',
  least: 1,
  greatest: 2 ** 20,
  default: 1,
  unit: 'bytes',
} as const satisfies Option;

const WORD_PAD_TO = { ...PAD_TO, default: 4 } as const satisfies Option;

function required(options: OptionReader, option: NumberOption): number {
  const value = options.read(option);
  if (value !== undefined) return value;
  const { name, least, greatest } = option;
  const reason = 'as the data does not record it and a wrong guess gives garbage';
  throw misused(options.nameOf(name), `is required for heatshrink (${least} to ${greatest}), ${reason}`);
}

/** Any length may be read; this is the least that beats its literals. */
function shortestUseful(matchBits: number): number {
  return Math.floor(matchBits / 9) + 1;
}

/** Okumura's programs fill the ring up to its usual start, and leave the other slots undefined until written. */
function ring(
  options: OptionReader,
  windowBits: number,
  maxLength: number,
): Pick<Dialect, 'windowSize' | 'ringStart' | 'safe'> {
  const windowSize = 2 ** windowBits;
  const usualStart = -maxLength & (windowSize - 1);
  const ringStart = options.readUpTo(RING_START, windowSize - 1) ?? usualStart;
  // With another start, there is no telling which slots a decoder has filled.
  return { windowSize, ringStart, safe: { maxDistance: usualStart, avoidsFill: ringStart !== usualStart } };
}

/** A match is two bytes, so either width gives the other. */
function okumura(options: OptionReader): Dialect {
  const givenBits = options.integer(LOOKAHEAD_BITS.name, 1, 8);
  const windowBits = options.integer(WINDOW_BITS.name, 8, WINDOW_BITS.greatest) ?? 16 - (givenBits ?? 4);
  const lookaheadBits = givenBits ?? 16 - windowBits;
  if (windowBits + lookaheadBits !== 16) {
    const allowed = `${16 - windowBits} for okumura, where the two widths add up to 16`;
    throw invalidValue(options.nameOf(LOOKAHEAD_BITS.name), allowed, lookaheadBits);
  }
  const maxLength = 2 ** lookaheadBits + 2;
  const fill = options.read(RING_FILL);
  return { code: 'Ring', fill, minLength: 3, matchBands: [[maxLength, 17]], ...ring(options, windowBits, maxLength) };
}

function arduino(options: OptionReader): Dialect {
  const windowBits = options.integer(WINDOW_BITS.name, 6, WINDOW_BITS.greatest) ?? 11;
  const lookaheadBits = options.integer(LOOKAHEAD_BITS.name, 2, windowBits - 2) ?? 4;
  const maxLength = 2 ** lookaheadBits + 1;
  const bits = 1 + windowBits + lookaheadBits;
  return {
    code: 'Arduino',
    fill: SPACE,
    minLength: shortestUseful(bits),
    matchBands: [[maxLength, bits]],
    ...ring(options, windowBits, maxLength),
  };
}

function heatshrink(options: OptionReader): Dialect {
  const windowBits = required(options, WINDOW_BITS);
  const lookaheadBits = required(options, { ...LOOKAHEAD_BITS, greatest: windowBits - 1 });
  const bits = 1 + windowBits + lookaheadBits;
  return {
    code: 'Heatshrink',
    windowSize: 2 ** windowBits,
    fill: 0,
    minLength: shortestUseful(bits),
    matchBands: [[2 ** lookaheadBits, bits]],
  };
}

function nintendo(options: OptionReader): Omit<Dialect, 'code' | 'matchBands'> {
  return {
    windowSize: 4096,
    minLength: 3,
    // Video memory is written two bytes at a time, so the latest byte may not be there yet.
    safe: { minDistance: options.read(VRAM) ? 2 : 1 },
    padTo: options.read(WORD_PAD_TO),
  };
}

export const DESCRIPTIONS: readonly Description[] = [
  { name: 'okumura', options: [RING_FILL, RING_START, WINDOW_BITS, LOOKAHEAD_BITS], read: okumura },
  { name: 'arduino', options: [RING_START, WINDOW_BITS, LOOKAHEAD_BITS], read: arduino },
  { name: 'heatshrink', options: [WINDOW_BITS, LOOKAHEAD_BITS], read: heatshrink },
  {
    name: 'szdd',
    options: [],
    read: () => ({
      code: 'Ring',
      windowSize: 4096,
      fill: SPACE,
      ringStart: 4080,
      minLength: 3,
      matchBands: [[18, 17]],
      // 7-Zip refuses longer ones.
      safe: { maxLength: 16 },
      header: SIZE_HEADERS.szdd,
    }),
  },
  {
    name: 'lz10',
    options: [VRAM, WORD_PAD_TO],
    read: (options) => ({
      code: 'Lz10',
      matchBands: [[18, 17]],
      header: SIZE_HEADERS.lz10,
      ...nintendo(options),
    }),
  },
  {
    name: 'lz11',
    options: [VRAM, WORD_PAD_TO],
    read: (options) => ({
      code: 'Lz11',
      matchBands: [
        [16, 17],
        [272, 25],
        [65808, 33],
      ],
      header: SIZE_HEADERS.lz11,
      ...nintendo(options),
    }),
  },
  {
    name: 'yaz0',
    options: [ALIGNMENT, PAD_TO],
    read: (options) => ({
      code: 'Yaz0',
      windowSize: 4096,
      minLength: 3,
      matchBands: [
        [17, 17],
        [273, 25],
      ],
      header: yaz0Header(options.read(ALIGNMENT)),
      padTo: options.read(PAD_TO),
    }),
  },
];
