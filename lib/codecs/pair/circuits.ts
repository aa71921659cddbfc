// The pair circuits as latchpack/hardware exports them, with their options checked.

import { readCircuitOptions } from '../../hardware/kit/options.js';
import { RawDecoder } from '../../hardware/pair/raw-decoder.js';
import { RawEncoder } from '../../hardware/pair/raw-encoder.js';
import type { Pairing, Stage } from '../../support/pair-table.js';
import { readRawSettings } from './definition.js';
import type { PairStage } from './stage.js';

/** Options of {@link PairEncoder} and {@link PairDecoder}. */
export interface PairCircuitOptions {
  /** The tables, which load at reset. */
  stages: readonly PairStage[];
  /** Where look-ups start, for stages that do not say. Default 'slide'. */
  pairing?: Pairing | undefined;
  /** The most plain bytes in a block, which sizes the buffers: 16 to 65536. Default 65536. */
  blockSize?: number | undefined;
}

function settingsOf(values: unknown): [stages: readonly Stage[], blockSize: number] {
  const { given, blockSize } = readCircuitOptions(values, readRawSettings);
  return [given, blockSize];
}

/** The pair stages and the framer. Bytes go in, and the raw pair format comes out. `last` ends a block early. */
export class PairEncoder extends RawEncoder {
  constructor(options: PairCircuitOptions) {
    super(...settingsOf(options));
  }
}

/** The header parser and the pair stages. The raw pair format goes in, and bytes come out. `last` ends a packet. */
export class PairDecoder extends RawDecoder {
  constructor(options: PairCircuitOptions) {
    super(...settingsOf(options));
  }
}
