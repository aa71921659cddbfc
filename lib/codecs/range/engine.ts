// What both engines offer, and how a frame uses it. An engine codes blocks with one model that lives on.
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder, BlockEncoder, Resumable } from '../codec.js';

/** A result may be a view of the kernels' memory. */
export interface RangeEngine extends Partial<Resumable> {
  encode(plain: Uint8Array): Steps<Uint8Array>;
  decode(digits: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined>;
}

export function blockEncoder(engine: RangeEngine): BlockEncoder {
  return {
    ...engine,
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const digits = yield* engine.encode(plain);
      return digits.length <= limit ? digits : undefined;
    },
  };
}

/** The model learns from a stored block too, or a stream of short messages would never start to gain. */
export function blockDecoder(engine: RangeEngine): BlockDecoder {
  return {
    ...engine,
    *noteStored(plain): Steps {
      yield* engine.encode(plain);
    },
  };
}
