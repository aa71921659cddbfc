import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import { PartGatherer } from '../codecs/part-gatherer.js';
import { type LatchpackError, truncated, wrongFormat } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { claimedSize } from './block-head.js';
import { BlockReader } from './block-reader.js';
import { foreignFormatOf, mayBecomeForeign } from './foreign-formats.js';
import { type Header, mayBeHeader, readHeader } from './header.js';

/** Gives the links that undo a frame, or throws why there are none. */
export type LinkResolver = (header: Header, offset: number) => readonly Link[];

/** Reads frames that follow one another. */
export class FrameDecoder implements Coder {
  readonly #resolve: LinkResolver;
  readonly #parts = new PartGatherer();
  #blocks: BlockReader | undefined;

  constructor(resolve: LinkResolver) {
    this.#resolve = resolve;
  }

  get bytesIn(): number {
    return this.#parts.offset;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    yield* this.#parts.feed(input, (bytes) =>
      this.#blocks?.hasEnded === false ? this.#blocks.read(bytes, this.bytesIn, sink) : this.#readHeader(bytes, sink),
    );
    if (boundary === 'end') this.#checkEnding();
  }

  *#readHeader(bytes: Uint8Array, sink: Sink): Steps<number> {
    if (!mayBeHeader(bytes) && !mayBecomeForeign(bytes)) throw this.#notAFrame(bytes);
    const header = readHeader(bytes, this.bytesIn);
    if (!header) return bytes.length + 1;
    this.#blocks = new BlockReader(this.#resolve(header, this.bytesIn), header.hasChecksums ? header.check : undefined);
    sink.expect?.(claimedSize(bytes.subarray(header.length), header.hasChecksums));
    return header.length;
  }

  #checkEnding(): void {
    const { rest } = this.#parts;
    const end = this.bytesIn + rest.length;
    if (this.#blocks?.hasEnded === false) {
      throw truncated(rest.length > 0 ? 'inside a block' : "before the frame's end mark", end);
    }
    if (end === 0) throw truncated('before a frame begins', end);
    if (rest.length > 0) throw mayBeHeader(rest) ? truncated("inside a frame's header", end) : this.#notAFrame(rest);
  }

  #notAFrame(bytes: Uint8Array): LatchpackError {
    const subject = this.bytesIn === 0 ? 'The input' : 'What follows the last frame';
    const foreign = foreignFormatOf(bytes);
    const hint = foreign ? `; it looks like ${foreign}` : '';
    return wrongFormat(`${subject} is not a latchpack frame${hint}`, this.bytesIn);
  }
}
