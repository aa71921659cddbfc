// The fast lzRange encoder.
import { dictionaryReachOf, FarEncoderWindow, reachOf } from '../../kernels/far-window.js';
import { kernels } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import { RangeModels } from '../../kernels/range-models.js';
import { BLOCK_BYTES } from '../../support/block-size.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockEncoder, Resumable } from '../codec.js';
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
  readonly window: Resumable<Uint8Array>;
}

class PricedParse implements ColumnFiller {
  readonly window: FarEncoderWindow;
  readonly #settings: PricedSettings;

  constructor(settings: PricedSettings) {
    const { call } = kernels();
    this.#settings = settings;
    this.window = new FarEncoderWindow(windowOf(settings), {
      reserve: call.reserveFarIndex,
      restart: call.restartFarIndex,
      move: call.moveFarIndex,
    });
  }

  *fill(plain: Uint8Array): Steps<number> {
    const { windowSize, level } = this.#settings;
    const { call } = kernels();
    const reach = Math.max(reachOf(windowSize, plain.length), dictionaryReachOf(this.#settings));
    const start = this.window.load(plain, reach);
    call.setMatchRules(1, reach, 2, BLOCK_BYTES);
    call.parsePriced(this.window.unit, start, Math.log2(windowSize), ...EFFORTS[level - 1]);
    return start;
  }
}

class CircuitParse implements ColumnFiller {
  readonly window: Window;
  readonly #greedy: ParseSettings;

  constructor(settings: CircuitSettings) {
    const { call } = kernels();
    this.window = windowOf(settings);
    this.#greedy = { rules: rulesOf(settings), parser: (_, stop) => call.parseGreedy(stop) };
  }

  *fill(plain: Uint8Array): Steps<number> {
    const { call, plain: address, text } = kernels();
    yield* parse(this.window, plain, plain.length, this.#greedy);
    this.window.append(plain);
    call.fillColumns(address - text, 0);
    return address - text;
  }
}

class Encoder implements BlockEncoder {
  loaded: Uint8Array | undefined;
  readonly #lanes: number;
  readonly #columns: ColumnFiller;
  readonly #models = new RangeModels(COLUMN_COUNT);

  constructor(settings: LzRangeSettings) {
    this.#lanes = settings.lanes;
    this.#columns = settings.parse === 'priced' ? new PricedParse(settings) : new CircuitParse(settings);
  }

  *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    const start = yield* this.#columns.fill(plain);
    const { call, memory, packed, text } = kernels();
    const address = text + start;
    this.loaded = memory.subarray(address, address + plain.length);
    this.#models.load();
    const payloadBytes = call.writeLzRangePayload(this.#lanes);
    // A decoder never sees a stored block's tokens, so the models forget them.
    if (payloadBytes > limit) return undefined;
    this.#models.keep();
    return memory.subarray(packed, packed + payloadBytes);
  }

  save(): LzRangeState {
    return [this.#columns.window.save(), this.#models.save()];
  }

  restore([history, models]: LzRangeState): void {
    this.#columns.window.restore(history);
    this.#models.restore(models);
  }

  release(): void {
    this.#columns.window.release();
  }
}

export function blockEncoder(settings: LzRangeSettings): BlockEncoder {
  return new Encoder(settings);
}
