// What both engines offer, and how a frame uses it. An engine codes blocks with one model that lives on.
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder, Resumable } from '../codec.js';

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
