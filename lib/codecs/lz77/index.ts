import { readLz77Settings } from '../../hardware/pahl/settings.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Codec, Context } from '../codec.js';
import { type PahlEngine, pahlLink, pahlRaw } from '../lz/pahl-link.js';
import { fastEngine } from './fast.js';
import { hardwareEngine } from './hardware.js';

function readEngine(options: OptionReader, { monitor }: Context): PahlEngine {
  const hardware = monitor.readEngine(options);
  return hardware ? hardwareEngine(hardware) : fastEngine;
}

export const lz77: Codec = {
  name: 'lz77',
  id: 2,
  usualParameters: [13, 32, 0],
  sharedName: 'dictionary',
  bareFormats: ['raw'],
  link: (options, context) => pahlLink(lz77, readLz77Settings(options), readEngine(options, context)),
  bare: (options, context) => pahlRaw(options, readLz77Settings(options), readEngine(options, context)),
};
