import type { BareFormat } from '../codec.js';
import { decoderOf } from './decoder.js';
import { formatOf, type Settings, WRAPPERS } from './definition.js';
import { encoderOf } from './encoder.js';
import * as circuits from './hardware.js';

export const DEFLATE_FORMATS: readonly BareFormat<Settings>[] = WRAPPERS.map((wrapper) => ({
  ...formatOf(wrapper),
  encoder: {
    fast: (settings, runner) => encoderOf(wrapper, settings, runner),
    hardware: (settings, hardware) => circuits.encoderOf(wrapper, settings, hardware),
  },
  decoder: {
    fast: (settings) => decoderOf(wrapper, settings),
    hardware: (settings, hardware) => circuits.decoderOf(wrapper, settings, hardware),
  },
}));
