// LZSS without its engines: its options, its header and its rules.
import { LOOKAHEAD, type LzssSettings, readLzssSettings, THRESHOLD } from '../../hardware/pahl/settings.js';
import { CIRCUIT_LEVEL, type MatchRules } from '../../kernels/lz-parser.js';
import { invalidValue } from '../../support/argument-errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import { DICTIONARY, FILL, WINDOW_SIZE } from '../../support/window-options.js';
import type { BareFormat, Codec, Purpose } from '../codec.js';
import { recording } from '../header-layout.js';
import { LEVEL, SHARED_DICTIONARY, SIZE, type Sized, shortStretch } from '../lz/settings.js';

export interface Settings extends LzssSettings {
  readonly level: number;
}

function readSettings(options: OptionReader, { direction, isHardware }: Purpose): Settings {
  const level = options.read(LEVEL);
  if (isHardware && direction === 'encode' && level !== CIRCUIT_LEVEL) {
    throw invalidValue(options.nameOf('level'), "6 with engine: 'hardware', as the circuit has one parse", level);
  }
  return Object.assign(readLzssSettings(options), { level });
}

export const LZSS: Codec<Settings> = {
  name: 'lzss',
  id: 1,
  options: [LEVEL, WINDOW_SIZE, LOOKAHEAD, THRESHOLD, FILL, DICTIONARY],
  header: recording([WINDOW_SIZE, 13], [LOOKAHEAD, 256], [FILL, 0], [THRESHOLD, 2]),
  stretchBytes: shortStretch,
  shared: SHARED_DICTIONARY,
  readSettings,
};

export const RAW_LZSS: BareFormat<Sized<Settings>> = {
  name: 'raw',
  options: [...LZSS.options, SIZE],
  readSettings: (options, purpose) => Object.assign(readSettings(options, purpose), { size: options.read(SIZE) }),
};

export function rulesOf({ threshold, lookahead }: LzssSettings): MatchRules {
  return { minDistance: 1, minLength: threshold + 1, maxLength: lookahead };
}
