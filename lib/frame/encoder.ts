import { BLOCK_BYTES, type BlockEncoder, type Boundary, type Coder, type Link, type Sink } from '../codecs/codec.js';
import { ByteQueue } from '../support/byte-queue.js';
import { NO_BYTES } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { pushBlockHead } from './block-head.js';
import { chainEncoder } from './chain.js';
import { checksum } from './checksum.js';
import { pushHeader } from './header.js';

/** Cuts its input into blocks at every 64 KiB and every flush, and writes one frame. */
export class FrameEncoder implements Coder {
  bytesIn = 0;
  readonly #chain: BlockEncoder;
  readonly #waiting = new ByteQueue();
  /** The header waits here for the first block, so that they leave as one chunk. */
  #unsent: number[] = [];
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  #check: number | undefined;

  constructor(links: readonly Link[], hasChecksums: boolean) {
    this.#chain = chainEncoder(links.map((link) => link.blockEncoder()));
    const headerCheck = pushHeader(this.#unsent, links, hasChecksums);
    this.#check = hasChecksums ? headerCheck : undefined;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const waiting = this.#waiting;
    let at = 0;
    do {
      const piece = input.subarray(at, at + BLOCK_BYTES - waiting.length);
      at += piece.length;
      this.bytesIn += piece.length;
      const endsBlock = waiting.length + piece.length === BLOCK_BYTES || boundary !== 'more';
      if (waiting.length > 0 || !endsBlock) waiting.append(piece);
      const block = waiting.length > 0 ? waiting.bytes : piece;
      if (!endsBlock || block.length === 0) break;

      const check = this.#nextCheck(block);
      const payload = (yield* this.#chain.encode(block, block.length - 1)) ?? block;
      this.#send(block.length, payload, check, sink);
      waiting.clear(boundary !== 'more');
      yield;
    } while (at < input.length);

    if (boundary === 'flush') waiting.clear(true);
    if (boundary === 'end') this.#send(0, NO_BYTES, this.#nextCheck(NO_BYTES), sink);
  }

  #nextCheck(block: Uint8Array): number | undefined {
    if (this.#check !== undefined) this.#check = checksum(block, this.#check);
    return this.#check;
  }

  #send(plainBytes: number, payload: Uint8Array, check: number | undefined, sink: Sink): void {
    pushBlockHead(this.#unsent, { plainBytes, payloadBytes: payload.length, check });
    sink.write(new Uint8Array(this.#unsent), payload);
    this.#unsent = [];
  }
}
