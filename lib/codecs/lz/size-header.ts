// Bare formats that begin with a header, which holds the plain size.
import { concat, NO_BYTES, totalLength } from '../../support/bytes.js';
import { mismatch, restated, tooLarge, truncated } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';

/** The most input that an encoder takes while it keeps its output back for the header's sake. */
const MAX_HELD_INPUT = 256 * 2 ** 20;
export const MAX_DECLARED_SIZE: number = 2 ** 32 - 1;

interface Wrapping {
  header(plainBytes: number, bodyBytes: number): Uint8Array;
  /** Whether the header needs `bodyBytes`, and so can never go first. */
  readonly needsBodySize?: boolean;
  readonly size?: number | undefined;
  /** The file is filled with zeros to a multiple of this. */
  readonly padTo?: number;
}

/** Streams if it knows the size at the start, and otherwise keeps its output until the end. */
export class SizeHeaderEncoder implements Coder {
  readonly #body: Coder;
  readonly #wrapping: Wrapping;
  /** Undefined once the header has left. */
  #held: Uint8Array[] | undefined = [];
  #bytesOut = 0;

  constructor(body: Coder, wrapping: Wrapping) {
    this.#body = checkingSize(body, wrapping.size);
    this.#wrapping = wrapping;
  }

  get bytesIn(): number {
    return this.#body.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const { header, needsBodySize, size, padTo = 1 } = this.#wrapping;
    const write = (...pieces: Uint8Array[]): void => {
      this.#bytesOut += totalLength(pieces);
      sink.write(...pieces);
    };
    const total = this.bytesIn + input.length;
    const knownSize = size ?? (boundary === 'end' && this.bytesIn === 0 ? total : undefined);
    if (this.#held && !needsBodySize && knownSize !== undefined) {
      if (knownSize > MAX_DECLARED_SIZE)
        throw tooLarge(`This format holds at most ${MAX_DECLARED_SIZE} bytes`, MAX_DECLARED_SIZE);
      write(header(knownSize, 0));
      this.#held = undefined;
    }
    const held = this.#held;
    if (held && total > MAX_HELD_INPUT) {
      const error = tooLarge('The header holds the size, so this encoder takes at most 256 MiB', MAX_HELD_INPUT);
      throw needsBodySize
        ? restated(error, undefined, '; a frame has no limit')
        : restated(error, ['size', 'lets it stream more']);
    }
    yield* this.#body.code(input, boundary, { write: held ? (...pieces) => held.push(concat(pieces)) : write });
    if (boundary !== 'end') return;
    for (const piece of held ? [header(total, totalLength(held)), ...held] : []) {
      write(piece);
      yield;
    }
    write(new Uint8Array((padTo - (this.#bytesOut % padTo)) % padTo));
  }
}

/**
 * Gives the decoder of the body once `bytes` are a whole header, and throws if they cannot begin one.
 * `isAll` says that no more will come.
 */
type HeaderReader = (bytes: Uint8Array, isAll: boolean) => Coder | undefined;

export class SizeHeaderDecoder implements Coder {
  readonly #readHeader: HeaderReader;
  #header: Uint8Array = NO_BYTES;
  #body: Coder | undefined;

  constructor(readHeader: HeaderReader) {
    this.#readHeader = readHeader;
  }

  get bytesIn(): number {
    return this.#body?.bytesIn ?? 0;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    let at = 0;
    for (; !this.#body && at < input.length; at++) {
      this.#header = Uint8Array.of(...this.#header, input[at]);
      this.#body = this.#readHeader(this.#header, false);
    }
    if (boundary === 'end') this.#body ??= this.#readHeader(this.#header, true);
    if (this.#body) yield* this.#body.code(input.subarray(at), boundary, sink);
    else if (boundary === 'end') throw truncated('inside the header', this.#header.length);
  }
}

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
