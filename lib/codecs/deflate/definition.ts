// gzip, deflate and deflate-raw without their engines: their options and rules.
import { LOOKAHEAD } from '../../hardware/pahl/settings.js';
import { adler32 } from '../../kernels/checksums.js';
import { tailOf } from '../../support/bytes.js';
import type { OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, WINDOW_SIZE } from '../../support/window-options.js';
import type { BareFormat, Purpose } from '../codec.js';
import { LEVEL, PARSE, readParse } from '../lz/settings.js';
import { GZIP } from './gzip-wrapper.js';
import { type Dictionary, MAX_LENGTH, MIN_LENGTH, RAW, WINDOW_BYTES, type Wrapper, ZLIB } from './wrapper.js';

export const WRAPPERS: readonly Wrapper[] = [GZIP, ZLIB, RAW];

export interface Settings {
  /** Undefined for the circuit's parse. */
  readonly level: number | undefined;
  /** These two are for the circuit's parse. A decoder needs neither. */
  readonly windowSize: number;
  readonly lookahead: number;
  readonly dictionary: Dictionary | undefined;
}

const CIRCUIT_WINDOW_SIZE = { ...WINDOW_SIZE, greatest: WINDOW_BYTES } as const;
const CIRCUIT_LOOKAHEAD = { ...LOOKAHEAD, least: MIN_LENGTH, greatest: MAX_LENGTH } as const;
/** A zlib header names the checksum of all of it, however little fits the window. */
const WHOLE_DICTIONARY = { ...DICTIONARY, greatest: Infinity } as const;

function readDictionary(options: OptionReader, wrapper: Wrapper): Dictionary | undefined {
  if (wrapper === GZIP)
    options.forbid('dictionary', "has no place in gzip; formats 'deflate' and 'deflate-raw' take one");
  const whole = wrapper === GZIP ? undefined : options.read(WHOLE_DICTIONARY);
  return whole && { tail: tailOf(whole, WINDOW_BYTES), id: wrapper === ZLIB ? adler32(whole) : 0 };
}

function readSettings(options: OptionReader, { direction, isHardware }: Purpose, wrapper: Wrapper): Settings {
  // Either engine decodes either parse.
  const { parse, level } = readParse(options, isHardware && direction === 'encode');
  if (parse === 'priced' && direction === 'encode') {
    for (const name of ['windowSize', 'lookahead']) options.forbid(name, "needs parse: 'circuit'");
  }
  return {
    level: parse === 'priced' ? level : undefined,
    windowSize: options.read(CIRCUIT_WINDOW_SIZE),
    lookahead: options.read(CIRCUIT_LOOKAHEAD),
    dictionary: readDictionary(options, wrapper),
  };
}

export function formatOf(wrapper: Wrapper): BareFormat<Settings> {
  return {
    name: wrapper.name,
    options: [LEVEL, PARSE, CIRCUIT_WINDOW_SIZE, CIRCUIT_LOOKAHEAD, ...(wrapper === GZIP ? [] : [WHOLE_DICTIONARY])],
    canFlush: true,
    hasChecksum: wrapper.hasChecksum,
    readSettings: (options, purpose) => readSettings(options, purpose, wrapper),
  };
}
