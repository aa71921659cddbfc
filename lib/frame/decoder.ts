import type { BlockDecoder, Boundary, Coder, Link, Sink } from '../codecs/codec.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { ByteQueue } from '../support/byte-queue.js';
import { corrupt, type LatchpackError, truncated, wrongFormat } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type BlockHead, claimedSize, isPossible, readBlockHead } from './block-head.js';
import { chainDecoder } from './chain.js';
import { checksum } from './checksum.js';
import { foreignFormatOf, mayBecomeForeign } from './foreign-formats.js';
import { type Header, mayBeHeader, readHeader } from './header.js';

/** Gives the links that undo a frame, or throws why there are none. */
export type LinkResolver = (header: Header, offset: number) => readonly Link[];

interface OpenFrame {
  readonly chain: BlockDecoder;
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  check: number | undefined;
}

/** Reads frames that follow one another. Their parts are headers and blocks, each taken only when whole. */
export class FrameDecoder implements Coder {
  bytesIn = 0;
  readonly #resolve: LinkResolver;
  /** The start of a part that has not arrived whole. */
  readonly #waiting = new ByteQueue();
  /** How long that part is known to be, at least. */
  #neededBytes = 0;
  #frame: OpenFrame | undefined;

  constructor(resolve: LinkResolver) {
    this.#resolve = resolve;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const waiting = this.#waiting;
    for (let at = 0; at < input.length; ) {
      let bytes = input.subarray(at);
      const waited = waiting.length;
      if (waited > 0) {
        waiting.append(bytes.subarray(0, this.#neededBytes - waited));
        if (waiting.length < this.#neededBytes) break;
        bytes = waiting.bytes;
      }
      const frame = this.#frame;
      const partBytes = frame ? yield* this.#readBlock(frame, bytes, sink) : this.#readHeader(bytes);
      if (partBytes > bytes.length) {
        if (waited === 0) waiting.append(bytes);
        this.#neededBytes = partBytes;
        at += bytes.length - waited;
        continue;
      }
      at += partBytes - waited;
      this.bytesIn += partBytes;
      waiting.clear(at === input.length);
      if (this.bytesIn === at && !frame && boundary === 'end') {
        sink.expect?.(claimedSize(input.subarray(at), this.#frame?.check !== undefined));
      }
      yield;
    }
    if (boundary === 'end') this.#checkEnding();
  }

  /** Returns the header's length, or one byte more than there are if it is not all there. */
  #readHeader(bytes: Uint8Array): number {
    if (!mayBeHeader(bytes) && !mayBecomeForeign(bytes)) throw this.#notAFrame(bytes);
    const header = readHeader(bytes, this.bytesIn);
    if (!header) return bytes.length + 1;
    const links = this.#resolve(header, this.bytesIn);
    this.#frame = {
      chain: chainDecoder(links.map((link) => link.blockDecoder())),
      check: header.hasChecksums ? header.check : undefined,
    };
    return header.length;
  }

  /** Returns the block's length, or the least that it can be. It is decoded only if it is all there. */
  *#readBlock(frame: OpenFrame, bytes: Uint8Array, sink: Sink): Steps<number> {
    const cursor = new ByteCursor(bytes);
    const head = readBlockHead(cursor, frame.check !== undefined);
    if (!isPossible(head)) throw corrupt('a block has impossible sizes', this.bytesIn);
    if (cursor.ranOut) return bytes.length + 1;
    const end = cursor.at + head.payloadBytes;
    if (end > bytes.length) return end;

    const payload = bytes.subarray(cursor.at, end);
    const isStored = head.payloadBytes === head.plainBytes;
    const plain = isStored ? payload : yield* frame.chain.decode(payload, head.plainBytes);
    if (!plain) throw corrupt('a block does not decode', this.bytesIn);
    this.#verify(frame, head, plain);
    if (plain.length === 0) this.#frame = undefined;
    else if (isStored) frame.chain.noteStored(plain);
    sink.write(plain);
    return end;
  }

  #verify(frame: OpenFrame, head: BlockHead, plain: Uint8Array): void {
    if (frame.check === undefined) return;
    frame.check = checksum(plain, frame.check);
    if (frame.check !== head.check) {
      throw corrupt('a checksum fails, so a block is damaged, missing or out of place', this.bytesIn);
    }
  }

  #checkEnding(): void {
    const rest = this.#waiting.bytes;
    const end = this.bytesIn + rest.length;
    if (this.#frame) throw truncated(rest.length > 0 ? 'inside a block' : "before the frame's end mark", end);
    if (end === 0) throw truncated('before a frame begins', end);
    if (rest.length > 0) throw mayBeHeader(rest) ? truncated("inside a frame's header", end) : this.#notAFrame(rest);
  }

  #notAFrame(bytes: Uint8Array): LatchpackError {
    const subject = this.bytesIn === 0 ? 'The input' : 'What follows the last frame';
    const foreign = foreignFormatOf(bytes);
    return wrongFormat(
      `${subject} is not a latchpack frame${foreign ? `; it looks like ${foreign}` : ''}`,
      this.bytesIn,
    );
  }
}
