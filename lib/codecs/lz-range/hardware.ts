// PAHL-LZSS and the range circuit in a chain. The columns between them are a block long, so they take turns.

import { BLOCK_BYTES } from '../../support/block-size.js';
import { concat } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BlockDecoder, BlockEncoder } from '../codec.js';
import { bytesOf, tokensOf } from '../lz/circuit-coders.js';
import { passStored, simulateDecoder, simulateEncoder } from '../lzss/hardware.js';
import { CircuitRangeCoder } from '../range/hardware.js';
import { type CircuitSettings, COLUMN_COUNT } from './definition.js';
import { readLayout, toColumns, toTokens } from './payload.js';

function rangeCoderOf({ lanes, coderLatency }: CircuitSettings, hardware: Hardware): CircuitRangeCoder {
  const { blockSize = BLOCK_BYTES } = hardware;
  // A block has a symbol a byte at most, and one for every eight flags.
  const maxSymbols = blockSize + Math.ceil(blockSize / 8);
  return new CircuitRangeCoder({ lanes, coderLatency, models: COLUMN_COUNT, maxSymbols }, hardware);
}

export function blockEncoder(settings: CircuitSettings, hardware: Hardware): BlockEncoder {
  const lzss = simulateEncoder(settings, hardware);
  const coder = rangeCoderOf(settings, hardware);
  return {
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const { head, columns } = toColumns(yield* tokensOf(lzss, plain), settings.windowSize);
      const restoreModels = coder.saveModels();
      const payload = concat([head, yield* coder.encode(columns)]);
      if (payload.length <= limit) return payload;
      restoreModels();
      return undefined;
    },
  };
}

export function blockDecoder(settings: CircuitSettings, hardware: Hardware): BlockDecoder {
  const coder = rangeCoderOf(settings, hardware);
  const lzss = simulateDecoder(settings, hardware);
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      const layout = readLayout(payload, plainBytes);
      const symbols = layout && (yield* coder.decode(layout.digits, layout.counts));
      const tokens = symbols && toTokens(symbols, layout, plainBytes, settings);
      return tokens && (yield* bytesOf(lzss, tokens));
    },
    noteStored: (plain) => passStored(lzss, plain),
  };
}
