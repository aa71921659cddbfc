import { readLzssSettings } from '../../hardware/pahl/settings.js';
import { CIRCUIT_LEVEL } from '../../kernels/lz-parser.js';
import { invalidValue } from '../../support/argument-errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Codec, Context } from '../codec.js';
import { DIALECT_NAMES, dialectFormat } from '../dialects/index.js';
import { type PahlEngine, pahlLink, pahlRaw } from '../lz/pahl-link.js';
import { fastEngine } from './fast.js';
import { hardwareEngine } from './hardware.js';

function readEngine(options: OptionReader, { direction, monitor }: Context): PahlEngine {
  const level = options.integer('level', 1, 9) ?? CIRCUIT_LEVEL;
  const hardware = monitor.readEngine(options);
  if (hardware && direction === 'encode' && level !== CIRCUIT_LEVEL) {
    throw invalidValue(options.nameOf('level'), "6 with engine: 'hardware', as the circuit has one parse", level);
  }
  return hardware ? hardwareEngine(hardware) : fastEngine(level);
}

export const lzss: Codec = {
  name: 'lzss',
  id: 1,
  usualParameters: [13, 256, 0, 2],
  sharedName: 'dictionary',
  bareFormats: ['raw', ...DIALECT_NAMES],
  link: (options, context) => pahlLink(lzss, readLzssSettings(options), readEngine(options, context)),
  bare: (options, context, format) =>
    format === 'raw'
      ? pahlRaw(options, readLzssSettings(options), readEngine(options, context))
      : dialectFormat(format, options),
};
