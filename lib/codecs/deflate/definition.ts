// gzip, deflate and deflate-raw without their engines: their options and rules.
import { LOOKAHEAD } from '../../hardware/pahl/settings.js';
import type { Option, OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, WINDOW_SIZE } from '../../support/window-options.js';
import type { BareFormat, Purpose } from '../codec.js';
import { LEVEL, PARSE, readParse } from '../lz/settings.js';
import type { WritingSettings } from './encoder.js';
import { type Dictionary, dictionaryOf, GZIP, MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES, type Wrapper } from './wrapper.js';

export interface Settings extends WritingSettings {
  /** The circuit's parse has a lookahead, and the others a level and a strategy. A decoder needs only the dictionary. */
  readonly parse: 'priced' | 'circuit';
  readonly lookahead: number;
}

export const DEFLATE_LEVEL = { ...LEVEL, least: 0 } as const;
/** Its values are those of zlib's constants, from Z_DEFAULT_STRATEGY to Z_FIXED. */
export const STRATEGY = {
  name: 'strategy',
  kind: 'integer',
  least: 0,
  greatest: 4,
  default: 0,
} as const satisfies Option;
const PRICED_WINDOW_SIZE = { ...WINDOW_SIZE, least: 256, greatest: WINDOW_BYTES, default: WINDOW_BYTES } as const;
const CIRCUIT_WINDOW_SIZE = { ...WINDOW_SIZE, greatest: WINDOW_BYTES } as const;
const CIRCUIT_LOOKAHEAD = { ...LOOKAHEAD, least: MIN_LENGTH, greatest: MAX_LENGTH } as const;
/** A zlib header names the checksum of all of it, however little fits the window. */
const WHOLE_DICTIONARY = { ...DICTIONARY, greatest: Infinity } as const;

function readDictionary(options: OptionReader, wrapper: Wrapper): Dictionary | undefined {
  if (wrapper !== GZIP) return dictionaryOf(wrapper, options.read(WHOLE_DICTIONARY));
  options.forbid('dictionary', "has no place in gzip; formats 'deflate' and 'deflate-raw' take one");
  return undefined;
}

function readSettings(options: OptionReader, { direction, isHardware }: Purpose, wrapper: Wrapper): Settings {
  // Either engine decodes either parse.
  const { parse, level } = readParse(options, isHardware && direction === 'encode', DEFLATE_LEVEL);
  const isPriced = parse === 'priced' && direction === 'encode';
  if (isPriced) options.forbid('lookahead', "needs parse: 'circuit'");
  if (parse === 'circuit') options.forbid('strategy', "has no place in the circuit's parse");
  return {
    parse,
    level,
    strategy: options.read(STRATEGY),
    windowSize: options.read(isPriced ? PRICED_WINDOW_SIZE : CIRCUIT_WINDOW_SIZE),
    lookahead: options.read(CIRCUIT_LOOKAHEAD),
    dictionary: readDictionary(options, wrapper),
  };
}

export function formatOf(wrapper: Wrapper): BareFormat<Settings> {
  const options = [DEFLATE_LEVEL, STRATEGY, PARSE, PRICED_WINDOW_SIZE, CIRCUIT_LOOKAHEAD];
  return {
    name: wrapper.name,
    options: wrapper === GZIP ? options : [...options, WHOLE_DICTIONARY],
    canFlush: true,
    hasChecksum: wrapper.hasChecksum,
    readSettings: (reader, purpose) => readSettings(reader, purpose, wrapper),
  };
}
