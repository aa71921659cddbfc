import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import { BlockReader } from './block-reader.js';
import type { Header } from './header.js';
import { PartStream } from './part-stream.js';
import { claimedSize, type HeaderPart } from './scanner.js';

const SHORT_INPUT_BYTES = 256;

/** Gives the links that undo a frame, or throws why there are none. */
export type LinkResolver = (header: Header, offset: number) => readonly Link[];

export type PartReader = Pick<BlockReader, 'read'>;

/** Gives what reads one frame's blocks, the first of which stands at `offset`. */
type ReaderMaker = (links: readonly Link[], check: number | undefined, offset: number) => PartReader;

/** Reads frames that follow one another. */
export class FrameDecoder implements Coder {
  readonly #resolve: LinkResolver;
  readonly #parts = new PartStream();
  readonly #readerOf: ReaderMaker;
  #blocks!: PartReader;

  constructor(resolve: LinkResolver, readerOf: ReaderMaker = (links, check) => new BlockReader(links, check)) {
    this.#readerOf = readerOf;
    this.#resolve = resolve;
  }

  get bytesIn(): number {
    return this.#parts.scanner.offset;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#parts.feed(input, (part, bytes, offset) =>
      part.kind === 'header' ? this.#begin(part, bytes, offset, sink) : this.#blocks.read(part, bytes, offset, sink),
    );
    if (boundary === 'end') this.#parts.end();
  }

  *#begin({ header, length }: HeaderPart, bytes: Uint8Array, offset: number, sink: Sink): Steps {
    this.#blocks = this.#readerOf(this.#resolve(header, offset), header.check, offset + length);
    // A short input is one block as a rule, for which the hint would gain nothing.
    if (sink.expect && offset === 0 && bytes.length > SHORT_INPUT_BYTES)
      sink.expect(yield* claimedSize(header, bytes.subarray(length)));
  }
}
