import { MAX_STAGES } from '../../support/pair-table.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BareFormat, Codec } from '../codec.js';
import { blockDecoder, blockEncoder } from './blocks.js';
import { PAIR, type PairSettings, RAW_PAIR, type RawPairSettings } from './definition.js';
import type { PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { FastPairEngine } from './fast.js';
import { CircuitPairDecoder, CircuitPairEncoder } from './hardware.js';
import { rawDecoder, rawEncoder } from './raw.js';

function circuitEncoder(
  { given = [], maxStages }: PairSettings,
  hardware: Hardware,
  isRaw: boolean,
): PairEncoderEngine {
  return new CircuitPairEncoder({ hardware, stages: given, slots: maxStages, isRaw });
}

function circuitDecoder({ given }: PairSettings, hardware: Hardware, isRaw: boolean): PairDecoderEngine {
  return new CircuitPairDecoder({ hardware, stages: given ?? [], slots: given?.length ?? MAX_STAGES, isRaw });
}

const raw: BareFormat<RawPairSettings> = {
  ...RAW_PAIR,
  encoder: {
    fast: (settings) => rawEncoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => rawEncoder(settings, circuitEncoder(settings, hardware, true)),
  },
  decoder: {
    fast: (settings) => rawDecoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => rawDecoder(settings, circuitDecoder(settings, hardware, true)),
  },
};

export const pair: Codec<PairSettings> = {
  ...PAIR,
  encoder: {
    fast: (settings) => blockEncoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => blockEncoder(settings, circuitEncoder(settings, hardware, false)),
  },
  decoder: {
    fast: (settings) => blockDecoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => blockDecoder(settings, circuitDecoder(settings, hardware, false)),
  },
  bareFormats: [raw],
};
