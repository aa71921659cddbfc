import { mismatch } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';

/** Holds an encoder's input to the size that was promised, if one was. */
export function checkingSize(encoder: Coder, size: number | undefined): Coder {
  if (size === undefined) return encoder;
  return {
    get bytesIn(): number {
      return encoder.bytesIn;
    },
    *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
      const total = encoder.bytesIn + input.length;
      if (total > size) throw mismatch(`The input is longer than its given size, ${size}`, size);
      if (boundary === 'end' && total < size)
        throw mismatch(`The input is shorter than its given size, ${size}`, total);
      yield* encoder.code(input, boundary, sink);
    },
  };
}
