// Each dialect, from its own options. docs/dialects.md describes them.
import { refused } from '../../support/argument-errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Dialect } from './dialect.js';
import { nintendoHeader, SZDD_HEADER, yaz0Header } from './headers.js';

const SPACE = 0x20;
const MAX_PADDING = 2 ** 20;

function required(options: OptionReader, name: string, least: number, greatest: number): number {
  const value = options.integer(name, least, greatest);
  if (value !== undefined) return value;
  const reason = 'as the data does not record it and a wrong guess gives garbage';
  throw refused(`"${options.nameOf(name)}" is required for heatshrink (${least} to ${greatest}), ${reason}`);
}

function heatshrink(options: OptionReader): Dialect {
  const windowBits = required(options, 'windowBits', 4, 15);
  const lookaheadBits = required(options, 'lookaheadBits', 3, windowBits - 1);
  const bits = 1 + windowBits + lookaheadBits;
  // Any length may be read; this is the least that beats its literals.
  const minLength = Math.floor(bits / 9) + 1;
  return {
    code: 'Heatshrink',
    windowSize: 2 ** windowBits,
    fill: 0,
    minLength,
    matchBands: [[2 ** lookaheadBits, bits]],
  };
}

function nintendo(options: OptionReader): Omit<Dialect, 'code' | 'matchBands'> {
  return {
    windowSize: 4096,
    minLength: 3,
    // Video memory is written two bytes at a time, so the latest byte may not be there yet.
    safe: { minDistance: (options.boolean('vram') ?? true) ? 2 : 1 },
    padTo: options.integer('padTo', 1, MAX_PADDING) ?? 4,
  };
}

export const DESCRIPTIONS: Readonly<Record<string, (options: OptionReader) => Dialect>> = {
  okumura: (options) => ({
    code: 'Ring',
    windowSize: 4096,
    fill: options.integer('fill', 0, 255) ?? SPACE,
    ringStart: 4078,
    minLength: 3,
    matchBands: [[18, 17]],
    // Slots from the ring's start on are undefined until written.
    safe: { maxDistance: 4078 },
  }),
  arduino: () => ({
    code: 'Arduino',
    windowSize: 2048,
    fill: SPACE,
    ringStart: 2031,
    minLength: 2,
    matchBands: [[17, 16]],
    safe: { maxDistance: 2031 },
  }),
  heatshrink,
  szdd: () => ({
    code: 'Ring',
    windowSize: 4096,
    fill: SPACE,
    ringStart: 4080,
    minLength: 3,
    matchBands: [[18, 17]],
    // 7-Zip refuses longer ones.
    safe: { maxLength: 16 },
    header: SZDD_HEADER,
  }),
  lz10: (options) => ({
    ...nintendo(options),
    code: 'Lz10',
    matchBands: [[18, 17]],
    header: nintendoHeader('lz10', 0x10),
  }),
  lz11: (options) => ({
    ...nintendo(options),
    code: 'Lz11',
    matchBands: [
      [16, 17],
      [272, 25],
      [65808, 33],
    ],
    header: nintendoHeader('lz11', 0x11),
  }),
  yaz0: (options) => ({
    code: 'Yaz0',
    windowSize: 4096,
    minLength: 3,
    matchBands: [
      [17, 17],
      [273, 25],
    ],
    header: yaz0Header(options.integer('alignment', 0, 2 ** 32 - 1) ?? 0),
    padTo: options.integer('padTo', 1, MAX_PADDING) ?? 1,
  }),
};
