// The stream cores that have the LZ search: LZSS, LZ77 and the gzip encoder.
import { lzCost, searchCost } from '../../analysis/fpga.js';
import { formatOf } from '../../codecs/deflate/definition.js';
import { GZIP } from '../../codecs/deflate/wrapper.js';
import { LEVEL } from '../../codecs/lz/settings.js';
import { type PahlSettings, readLz77Settings, readLzssSettings } from '../../hardware/pahl/settings.js';
import { outOfRange } from '../../support/argument-errors.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { OptionReader } from '../../support/option-reader.js';
import { type Core, codeInSoftware, type Design, type Instance } from '../core.js';

/** The search has a flip-flop in every cell for each of T + 1 bytes. No format gains from a larger T. */
const MAX_THRESHOLD = 255;

/** LZ77 has no threshold. */
type WindowSettings = PahlSettings & { readonly threshold?: number };

/** The parameters that every circuit with a window has. */
export function windowParameters(settings: WindowSettings): Instance['parameters'] {
  const dictionary = settings.dictionary ?? NO_BYTES;
  return {
    WINDOW_SIZE: settings.windowSize,
    LOOKAHEAD: settings.lookahead,
    ...(settings.threshold !== undefined && { THRESHOLD: settings.threshold }),
    FILL: settings.fill,
    DICTIONARY_BYTES: dictionary.length,
    DICTIONARY: dictionary,
  };
}

export function sizesOf({ windowSize, lookahead, threshold }: Omit<WindowSettings, 'fill' | 'dictionary'>): string {
  return `N = ${windowSize}, M = ${lookahead}${threshold ? `, T = ${threshold}` : ''}`;
}

/** Refuses the levels that are not the circuit's parse. */
export function readCircuitLevel(options: OptionReader): void {
  const level = options.read(LEVEL);
  if (level !== LEVEL.default) throw outOfRange(options.nameOf('level'), '6 in a circuit, which has one parse', level);
}

/** The largest window whose encoder fits an iCE40 HX8K. */
const HX8K_WINDOW: number = 256;

const SEARCH_SIZE_NOTES: string = `The encoder compares each byte with the whole window at once, so its size grows in \
proportion to N. An iCE40 HX8K holds \`--window-size ${HX8K_WINDOW}\`.`;

function designOf(codec: 'lzss' | 'lz77', settings: WindowSettings): Design {
  const { windowSize, lookahead, threshold, fill, dictionary } = settings;
  const sizes = `--window-size ${windowSize} --lookahead ${lookahead}${threshold ? ` --threshold ${threshold}` : ''}`;
  const start = `${fill > 0 ? ` --fill ${fill}` : ''}${dictionary ? ' --dictionary DICTIONARY' : ''}`;
  const parameters = windowParameters(settings);
  return {
    title: `${codec.toUpperCase()}, ${sizesOf(settings)}`,
    notes: `N is the window's size in bytes, and M bounds a match's length.\
${threshold ? ' A match of T bytes or fewer is written as literals.' : ''} \
Both cores move up to a byte a clock on each port. A compressed packet is in latchpack's raw ${codec} format.`,
    cost: lzCost(codec, windowSize, threshold, dictionary?.length),
    sizeNotes: `${SEARCH_SIZE_NOTES} The decoder is small, and keeps its N bytes in block RAM.`,
    restoreCommand: () => `latchpack -d --codec ${codec} --format raw ${sizes}${start} < packet`,
    encoder: { module: `latchpack_${codec}_encoder`, parameters },
    decoder: { module: `latchpack_${codec}_decoder`, parameters },
  };
}

export const lzssCore: Core = {
  codec: 'lzss',
  defaults: () => ({ windowSize: HX8K_WINDOW }),
  design(options) {
    const settings = readLzssSettings(options);
    readCircuitLevel(options);
    if (settings.threshold > MAX_THRESHOLD) {
      const allowed = `at most ${MAX_THRESHOLD} in a core, which keeps T + 1 comparisons in every cell`;
      throw outOfRange(options.nameOf('threshold'), allowed, settings.threshold);
    }
    return designOf('lzss', settings);
  },
};

export const lz77Core: Core = {
  codec: 'lz77',
  defaults: () => ({ windowSize: HX8K_WINDOW }),
  design: (options) => designOf('lz77', readLz77Settings(options)),
};

const GZIP_NOTES = `N is the window's size in bytes, and M is the longest match. The core moves up to a byte a clock on each port.

Each output packet is one gzip member with fixed Huffman codes, so any gunzip reads it. Packets joined end to end are a \
gzip file too, so the transport need not keep them apart.`;

export const gzipCore: Core = {
  codec: 'lzss',
  format: 'gzip',
  defaults: () => ({ windowSize: HX8K_WINDOW }),
  design(options) {
    const { windowSize, lookahead } = formatOf(GZIP).readSettings(options, { direction: 'encode', isHardware: true });
    return {
      title: `gzip, ${sizesOf({ windowSize, lookahead })}`,
      notes: GZIP_NOTES,
      cost: { encoder: searchCost('gzip', windowSize) },
      sizeNotes: SEARCH_SIZE_NOTES,
      restoreCommand: () => 'gzip -d < packet',
      encoder: { module: 'latchpack_gzip_encoder', parameters: { WINDOW_SIZE: windowSize, LOOKAHEAD: lookahead } },
      encode: (packet) => codeInSoftware('encode', packet, { format: 'gzip', parse: 'circuit', windowSize, lookahead }),
    };
  },
};
