import { MAX_STAGES } from '../../support/pair-table.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BareFormat, Codec } from '../codec.js';
import { PairBlockDecoder, PairBlockEncoder } from './blocks.js';
import { PAIR, type PairSettings, RAW_PAIR, type RawPairSettings } from './definition.js';
import type { PairDecoderEngine, PairEncoderEngine } from './engine.js';
import { FastPairEngine } from './engine.js';
import { CircuitPairDecoder, CircuitPairEncoder, circuitBlockDecoder, circuitBlockEncoder } from './hardware.js';
import { rawBlockDecoder, rawBlockEncoder, rawDecoder, rawEncoder } from './raw.js';

function circuitEncoder({ given = [], maxStages }: PairSettings, hardware: Hardware): PairEncoderEngine {
  return new CircuitPairEncoder({ hardware, stages: given, slots: maxStages });
}

function circuitDecoder({ given }: PairSettings, hardware: Hardware): PairDecoderEngine {
  return new CircuitPairDecoder({ hardware, stages: given ?? [], slots: given?.length ?? MAX_STAGES });
}

const raw: BareFormat<RawPairSettings> = {
  ...RAW_PAIR,
  encoder: {
    fast: (settings) => rawEncoder(settings, rawBlockEncoder(settings.given, new FastPairEngine())),
    hardware: (settings, hardware) => rawEncoder(settings, circuitBlockEncoder(settings, hardware)),
  },
  decoder: {
    fast: (settings) => rawDecoder(settings, rawBlockDecoder(settings.given, new FastPairEngine())),
    hardware: (settings, hardware) => rawDecoder(settings, circuitBlockDecoder(settings, hardware)),
  },
};

export const pair: Codec<PairSettings> = {
  ...PAIR,
  encoder: {
    fast: (settings) => new PairBlockEncoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => new PairBlockEncoder(settings, circuitEncoder(settings, hardware)),
  },
  decoder: {
    fast: (settings) => new PairBlockDecoder(settings, new FastPairEngine()),
    hardware: (settings, hardware) => new PairBlockDecoder(settings, circuitDecoder(settings, hardware)),
  },
  raw,
};
