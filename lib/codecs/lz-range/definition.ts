// LZ with range coding without its engines: its options and its header.
import { LOOKAHEAD, type LzssSettings, readLzssSettings, THRESHOLD } from '../../hardware/pahl/settings.js';
import type { OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, FILL, readDictionary } from '../../support/window-options.js';
import type { Codec, Purpose } from '../codec.js';
import { type HeaderLayout, recording } from '../header-layout.js';
import { LEVEL, LONG_WINDOW_SIZE, PARSE, readParse, SHARED_DICTIONARY, type WindowSettings } from '../lz/settings.js';
import { CODER_LATENCY, LANES, type Lanes, readLanes } from '../range/lanes.js';

/** Flags, even and odd literals, lengths, and the distances of short and of long matches. */
export const COLUMN_COUNT: number = 6;

/** The priced parse has a long window, and its matches may be as long as a block. */
export interface PricedSettings extends WindowSettings, Lanes {
  readonly parse: 'priced';
  readonly fill: number;
  readonly level: number;
}

export interface CircuitSettings extends LzssSettings, Lanes {
  readonly parse: 'circuit';
}

/** What either direction carries from block to block. */
export type LzRangeState = readonly [history: Uint8Array, models: Uint8Array | undefined];

export type LzRangeSettings = PricedSettings | CircuitSettings;

function readSettings(options: OptionReader, purpose: Purpose): LzRangeSettings {
  const lanes = readLanes(options, purpose);
  const { parse, level } = readParse(options, purpose.isHardware);
  if (parse === 'circuit') return { parse, ...lanes, ...readLzssSettings(options) };
  for (const name of ['lookahead', 'threshold']) options.forbid(name, "needs parse: 'circuit'");
  const windowSize = options.read(LONG_WINDOW_SIZE);
  const dictionary = readDictionary(options, windowSize);
  return {
    parse,
    ...lanes,
    level,
    windowSize,
    fill: options.read(FILL),
    dictionary,
    dictionaryBytes: dictionary?.length,
  };
}

/** The header marks the priced parse with this in the place of M. */
const PRICED_MARK = 0;
const RECORDED = recording([LONG_WINDOW_SIZE, 20], [LANES, 8], [{ ...LOOKAHEAD, least: PRICED_MARK }, 0], [FILL, 0]);

const header: HeaderLayout<LzRangeSettings> = {
  usual: RECORDED.usual,
  write: (settings) => RECORDED.write({ lookahead: PRICED_MARK, ...settings }),
  read(parameters) {
    const values = RECORDED.read(parameters);
    if (values?.lookahead === PRICED_MARK) return Object.assign(values, { parse: 'priced', lookahead: undefined });
    // The header does not record T, so a decoder accepts matches of any length.
    return values && Object.assign(values, { parse: 'circuit', threshold: THRESHOLD.least });
  },
};

export const LZ_RANGE: Codec<LzRangeSettings> = {
  name: 'lzRange',
  id: 5,
  options: [PARSE, LEVEL, LONG_WINDOW_SIZE, LOOKAHEAD, THRESHOLD, FILL, DICTIONARY, LANES, CODER_LATENCY],
  noRawFormat: "lzRange's blocks need the sizes that only a frame records",
  header,
  decodesSlowly: true,
  shared: SHARED_DICTIONARY,
  readSettings,
};
