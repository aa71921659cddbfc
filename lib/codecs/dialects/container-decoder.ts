// Reads a dialect that may come bare or inside its container.
import { concat, NO_BYTES } from '../../support/bytes.js';
import { corrupt, truncated, wrongFormat } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import type { Extent, TokenDecoder } from '../lz/token-decoder.js';
import type { Container, Contents } from './dialect.js';
import { extentOf } from './headers.js';

type BodyMaker = (extent: Extent) => TokenDecoder;

/** Decodes what follows a container's header, and holds it to the header's lengths and checksum. */
class ContentsDecoder implements Coder {
  bytesIn: number;
  readonly #container: Container;
  readonly #contents: Contents;
  readonly #body: TokenDecoder;
  readonly #end: number;
  /** A caller's `size` says that the data lies inside a larger file, and may ask for only its start. */
  readonly #givenSize: number | undefined;
  #sum: number;
  #isVerified = false;

  constructor(container: Container, contents: Contents, givenSize: number | undefined, makeBody: BodyMaker) {
    this.bytesIn = container.headerBytes;
    this.#container = container;
    this.#contents = contents;
    const extent = contents.size === undefined ? { size: givenSize } : extentOf(contents.size, givenSize);
    this.#body = makeBody({ ...extent, offset: container.headerBytes });
    this.#end = container.headerBytes + contents.packedBytes;
    this.#givenSize = givenSize;
    this.#sum = contents.checksum.first;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const { name, allowsMore } = this.#container;
    const { covers, add } = this.#contents.checksum;
    const packed = input.subarray(0, this.#end - this.bytesIn);
    if (covers === 'packed') this.#sum = add(packed, this.#sum);
    const write = (...pieces: Uint8Array[]): void => {
      if (covers === 'plain') for (const piece of pieces) this.#sum = add(piece, this.#sum);
      sink.write(...pieces);
    };
    yield* this.#body.code(packed, 'more', { write });
    this.bytesIn += packed.length;

    if (this.bytesIn < this.#end) {
      if (boundary === 'end')
        throw truncated(`${this.#end - this.bytesIn} bytes short of its ${name} header's length`, this.bytesIn);
      return;
    }
    if (!this.#isVerified) yield* this.#verify(sink);
    if (input.length > packed.length && !allowsMore && this.#givenSize === undefined)
      throw wrongFormat(`The input is longer than its ${name} header declares`, this.#end);
  }

  *#verify(sink: Sink): Steps {
    this.#isVerified = true;
    const { size, checksum } = this.#contents;
    const { name } = this.#container;
    const isOnlyStart = size !== undefined && (this.#givenSize ?? size) < size;
    if (isOnlyStart) return;
    if (size !== undefined && (this.#body.bytesLeft > 0 || this.#body.bytesIn < this.#end))
      throw corrupt(`the data does not have the sizes that its ${name} header declares`, 0);
    if (this.#sum !== checksum.expected) throw corrupt(`the ${checksum.name} in the ${name} header does not match`, 0);
    yield* this.#body.code(NO_BYTES, 'end', sink);
  }
}

/** Holds the first bytes only until they show whether they are the container's header. */
export class ContainerDecoder implements Coder {
  readonly #container: Container;
  readonly #size: number | undefined;
  readonly #makeBody: BodyMaker;
  #start: Uint8Array = NO_BYTES;
  #chosen: Coder | undefined;

  constructor(container: Container, size: number | undefined, makeBody: BodyMaker) {
    this.#container = container;
    this.#size = size;
    this.#makeBody = makeBody;
  }

  get bytesIn(): number {
    return this.#chosen?.bytesIn ?? 0;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    if (this.#chosen) return yield* this.#chosen.code(input, boundary, sink);
    const container = this.#container;
    const held = this.#start;
    const taken = input.subarray(0, container.headerBytes - held.length);
    this.#start = concat([held, taken]);
    const isContainer = container.begins(this.#start);
    if (isContainer && this.#start.length === container.headerBytes) {
      this.#chosen = new ContentsDecoder(container, container.read(this.#start), this.#size, this.#makeBody);
      yield* this.#chosen.code(input.subarray(taken.length), boundary, sink);
    } else if (isContainer) {
      if (boundary === 'end') throw truncated(`inside the ${container.name} header`, this.#start.length);
    } else if (isContainer === false || boundary === 'end') {
      this.#chosen = this.#makeBody({ size: this.#size });
      yield* this.#chosen.code(held, 'more', sink);
      yield* this.#chosen.code(input, boundary, sink);
    }
  }
}
