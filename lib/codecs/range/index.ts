import type { Blocked } from '../block-cutter.js';
import type { BareFormat, Codec, Engines } from '../codec.js';
import { type Lanes, RANGE, RAW_RANGE } from './definition.js';
import { RangeBlocks, type RangeEngine } from './engine.js';
import { FastRangeEngine } from './fast.js';
import { circuitEngine } from './hardware.js';
import { rawDecoder, rawEncoder } from './raw.js';

function onBothEngines<Made>(make: (engine: RangeEngine) => Made): Engines<Lanes, Made> {
  return {
    fast: (settings) => make(new FastRangeEngine(settings)),
    hardware: (settings, hardware) => make(circuitEngine(settings, hardware)),
  };
}

const raw: BareFormat<Blocked<Lanes>> = {
  ...RAW_RANGE,
  encoder: {
    fast: (settings) => rawEncoder(new FastRangeEngine(settings), settings.blockSize),
    hardware: ({ blockSize, ...lanes }, hardware) =>
      rawEncoder(circuitEngine(lanes, { ...hardware, blockSize }), blockSize),
  },
  decoder: onBothEngines(rawDecoder),
};

const blocks = onBothEngines((engine) => new RangeBlocks(engine));

export const range: Codec<Lanes> = {
  ...RANGE,
  encoder: blocks,
  decoder: blocks,
  bareFormats: [raw],
};
