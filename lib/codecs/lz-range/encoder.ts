// The fast lzRange encoder.
import { FarEncoderWindow, reachOf } from '../../kernels/far-encoder.js';
import { kernels } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import { BLOCK_BYTES, type BlockEncoder, type Resumable } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { rulesOf } from '../lzss/definition.js';
import {
  type CircuitSettings,
  COLUMN_COUNT,
  type LzRangeSettings,
  type LzRangeState,
  type PricedSettings,
} from './definition.js';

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

interface ColumnFiller {
  /** Leaves a block's tokens in the kernels' columns, and returns the block's position in their text. */
  fill(plain: Uint8Array): Steps<number>;
  readonly window: Pick<Resumable<Uint8Array>, 'save' | 'restore'> & Partial<Resumable<Uint8Array>>;
}

function pricedParse(settings: PricedSettings): ColumnFiller {
  const { windowSize, level } = settings;
  const { call } = kernels();
  const window = new FarEncoderWindow(windowOf(settings), { restart: call.restartFarIndex, move: call.moveFarIndex });
  return {
    *fill(plain) {
      const reach = reachOf(windowSize, plain.length);
      const start = window.load(plain, reach);
      call.setMatchRules(1, reach, 2, BLOCK_BYTES);
      call.parsePriced(window.unit, start, Math.log2(windowSize), ...EFFORTS[level - 1]);
      return start;
    },
    window,
  };
}

function circuitParse(settings: CircuitSettings): ColumnFiller {
  const { call, plain: address, text } = kernels();
  const window = windowOf(settings);
  const greedy: ParseSettings = { rules: rulesOf(settings), parser: (_, stop) => call.parseGreedy(stop) };
  return {
    *fill(plain) {
      yield* parse(window, plain, plain.length, greedy);
      window.append(plain);
      call.fillColumns(address - text, 0);
      return address - text;
    },
    window,
  };
}

export function blockEncoder(settings: LzRangeSettings): BlockEncoder {
  const { call, memory, packed, text } = kernels();
  const columns = settings.parse === 'priced' ? pricedParse(settings) : circuitParse(settings);
  const models = new RangeModels(COLUMN_COUNT);
  let loaded: Uint8Array | undefined;
  return {
    get loaded() {
      return loaded;
    },
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const address = text + (yield* columns.fill(plain));
      loaded = memory.subarray(address, address + plain.length);
      models.load();
      const payloadBytes = call.writeLzRangePayload(settings.lanes);
      // A decoder never sees a stored block's tokens, so the models forget them.
      if (payloadBytes > limit) return undefined;
      models.keep();
      return memory.subarray(packed, packed + payloadBytes);
    },
    save: (): LzRangeState => [columns.window.save(), models.save()],
    restore([history, saved]: LzRangeState): void {
      columns.window.restore(history);
      models.restore(saved);
    },
    release: () => columns.window.release?.(),
  };
}
