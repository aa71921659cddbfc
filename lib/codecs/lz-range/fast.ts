import { FarDecoderWindow } from '../../kernels/far-decoder.js';
import { FarEncoderWindow, reachOf } from '../../kernels/far-encoder.js';
import { kernels } from '../../kernels/instance.js';
import { parse } from '../../kernels/lz-parser.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import { BLOCK_BYTES, type BlockDecoder, type BlockEncoder } from '../codec.js';
import { windowOf } from '../lz/pahl-link.js';
import { rulesOf } from '../lzss/fast.js';
import { COLUMN_COUNT } from './payload.js';
import type { LzRangeSettings } from './settings.js';

/** For each level: the candidates tried at a token and one byte on, and the rounds of the cheapest parse. */
const EFFORTS: readonly (readonly [depth: number, lazyDepth: number, rounds: number])[] = [
  [1, 0, 0],
  [2, 0, 0],
  [1, 1, 0],
  [2, 1, 0],
  [3, 1, 0],
  [3, 2, 0],
  [2, 1, 1],
  [5, 1, 1],
  [10, 1, 2],
];

/** Leaves a block's tokens in the kernels' columns. */
type ColumnFiller = (plain: Uint8Array) => void;

function pricedParse({ lz, level }: LzRangeSettings): ColumnFiller {
  const { call } = kernels();
  const window = new FarEncoderWindow(windowOf(lz), { restart: call.restartFarIndex, move: call.moveFarIndex });
  return (plain) => {
    const reach = reachOf(lz.windowSize, plain.length);
    const start = window.load(plain, reach);
    call.setMatchRules(1, reach, 2, BLOCK_BYTES);
    call.parsePriced(window.unit, start, Math.log2(lz.windowSize), ...EFFORTS[level - 1]);
  };
}

function circuitParse({ lz }: LzRangeSettings): ColumnFiller {
  const { call, plain: start, text } = kernels();
  const window = windowOf(lz);
  return (plain) => {
    parse(window, plain, plain.length, { rules: rulesOf(lz), parser: (_, stop) => call.parseGreedy(stop) });
    window.append(plain);
    call.fillColumns(start - text, 0);
  };
}

export function blockEncoder(settings: LzRangeSettings): BlockEncoder {
  const { call, memory, packed } = kernels();
  const fillColumns = settings.lz.lookahead === 0 ? pricedParse(settings) : circuitParse(settings);
  const models = new RangeModels(COLUMN_COUNT);
  return {
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      fillColumns(plain);
      models.load();
      const payloadBytes = call.writeLzRangePayload(settings.lanes);
      // A decoder never sees a stored block's tokens, so the models forget them.
      if (payloadBytes > limit) return undefined;
      models.save();
      return memory.subarray(packed, packed + payloadBytes);
    },
  };
}

export function blockDecoder({ lz, lanes }: LzRangeSettings): BlockDecoder {
  const { call, memory, packed } = kernels();
  const window = new FarDecoderWindow(windowOf(lz));
  const models = new RangeModels(COLUMN_COUNT);
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      memory.set(payload, packed);
      models.load();
      call.setMatchRules(1, lz.windowSize, 2, lz.lookahead || BLOCK_BYTES);
      const plain = window.decode(plainBytes, (start, oldest) =>
        call.readLzRangePayload(payload.length, plainBytes, lanes, start, oldest),
      );
      if (plain) models.save();
      return plain;
    },
    *noteStored(plain): Steps {
      window.noteStored(plain);
    },
  };
}
