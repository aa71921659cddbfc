// What both engines offer, and how a frame uses it. An engine codes blocks with one model that lives on.

import { kernels } from '../../kernels/instance.js';
import { RangeModels } from '../../kernels/range-models.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder, Resumable } from '../codec.js';
import type { Lanes } from './lanes.js';

/** A result may be a view of the kernels' memory. */
export interface RangeEngine extends Partial<Resumable>, Pick<BlockEncoder, 'loaded'> {
  encode(plain: Uint8Array): Steps<Uint8Array>;
  decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined>;
}

export class RangeBlocks implements BlockEncoder, BlockDecoder {
  readonly #engine: RangeEngine;

  constructor(engine: RangeEngine) {
    this.#engine = engine;
  }

  get loaded(): Uint8Array | undefined {
    return this.#engine.loaded;
  }

  *encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined> {
    const digits = yield* this.#engine.encode(plain);
    return digits.length <= limit ? digits : undefined;
  }

  decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    return this.#engine.decode(digits, plainBytes);
  }

  /** The model learns from a stored block too, or a stream of short messages would never start to gain. */
  *noteStored(plain: Uint8Array): Steps {
    yield* this.#engine.encode(plain);
  }

  save(): unknown {
    return this.#engine.save?.();
  }

  restore(state: unknown): void {
    this.#engine.restore?.(state);
  }
}

/** A frame's decoder needs both directions, because it teaches the model a stored block by encoding it. */
export class FastRangeEngine implements RangeEngine {
  loaded: Uint8Array | undefined;
  readonly #lanes: number;
  readonly #model = new RangeModels(1);

  constructor({ lanes }: Lanes) {
    this.#lanes = lanes;
  }

  *encode(bytes: Uint8Array): Steps<Uint8Array> {
    const { call, memory, plain, packed } = kernels();
    memory.set(bytes, plain);
    this.loaded = memory.subarray(plain, plain + bytes.length);
    this.#model.load();
    call.startEncoding(this.#lanes, bytes.length);
    call.encodeSymbols(0, plain, bytes.length);
    this.#model.keep();
    return memory.subarray(packed, call.finishEncoding(packed));
  }

  *decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const { call, memory, plain, packed } = kernels();
    memory.set(digits, packed);
    this.#model.load();
    call.startDecoding(this.#lanes, plainBytes, packed, digits.length);
    if (!call.decodeSymbols(0, plain, plainBytes) || !call.finishDecoding()) return undefined;
    this.#model.keep();
    return memory.subarray(plain, plain + plainBytes);
  }

  save(): Uint8Array | undefined {
    return this.#model.save();
  }

  restore(saved: Uint8Array | undefined): void {
    this.#model.restore(saved);
  }
}
