// The stream cores of LZSS and LZ77.
import { LEVEL } from '../../codecs/lz/settings.js';
import { type PahlSettings, readLz77Settings, readLzssSettings } from '../../hardware/pahl/settings.js';
import { outOfRange } from '../../support/argument-errors.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Core, Instance } from '../core.js';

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

export const SEARCH_NOTE: string =
  'The encoder compares each byte with the whole window at once, so its size grows in proportion to N. ' +
  'An iCE40 HX8K holds N = 256.';

function notesOn(codec: string, { windowSize, lookahead, threshold, fill, dictionary }: WindowSettings): string {
  const flags = `--window-size ${windowSize} --lookahead ${lookahead}${threshold ? ` --threshold ${threshold}` : ''}`;
  const start = `${fill > 0 ? ` --fill ${fill}` : ''}${dictionary ? ' --dictionary DICTIONARY' : ''}`;
  return `Both cores move up to a byte a clock on each port. ${SEARCH_NOTE} The decoder keeps its window in block RAM.

A compressed packet is in latchpack's raw ${codec} format. This restores one in software:

\`\`\`sh
latchpack -d --codec ${codec} --format raw ${flags}${start} < packet
\`\`\``;
}

export const lzssCore: Core = {
  codec: 'lzss',
  design(options) {
    const settings = readLzssSettings(options);
    readCircuitLevel(options);
    if (settings.threshold > MAX_THRESHOLD) {
      const allowed = `at most ${MAX_THRESHOLD} in a core, which keeps T + 1 comparisons in every cell`;
      throw outOfRange(options.nameOf('threshold'), allowed, settings.threshold);
    }
    const parameters = windowParameters(settings);
    return {
      title: `LZSS, ${sizesOf(settings)}`,
      notes: notesOn('lzss', settings),
      encoder: { module: 'latchpack_lzss_encoder', parameters },
      decoder: { module: 'latchpack_lzss_decoder', parameters },
    };
  },
};

export const lz77Core: Core = {
  codec: 'lz77',
  design(options) {
    const settings = readLz77Settings(options);
    const parameters = windowParameters(settings);
    return {
      title: `LZ77, ${sizesOf(settings)}`,
      notes: notesOn('lz77', settings),
      encoder: { module: 'latchpack_lz77_encoder', parameters },
      decoder: { module: 'latchpack_lz77_decoder', parameters },
    };
  },
};
