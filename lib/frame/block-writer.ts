import type { Sink } from '../codecs/codec.js';
import { NO_BYTES } from '../support/bytes.js';
import { blockCheck, MORE_FOLLOWS, pushBlockHead } from './block-head.js';
import type { CodedBlock } from './chain-encoder.js';
import { linkedHeader, type WrittenHeader } from './header.js';
import { StreamCursor, type StreamLink } from './stream-cursor.js';

/** Writes the parts of one stream in order, with their checksums and links. This is an encoder's only serial work. */
export class BlockWriter {
  readonly #hasChecksums: boolean;
  readonly #cursor: StreamCursor;
  /** Headers, tables and marks wait here for the next block, so that all leave as one chunk. */
  #unsent: number[] = [];

  constructor(hasChecksums: boolean, cursor: StreamCursor = new StreamCursor()) {
    this.#hasChecksums = hasChecksums;
    this.#cursor = cursor;
  }

  get link(): StreamLink | undefined {
    return this.#cursor.link;
  }

  /** `header` is that of a first frame. */
  beginFrame(header: WrittenHeader, follows: StreamLink | undefined): void {
    const { bytes, check } = follows ? linkedHeader(header, follows) : header;
    this.#unsent.push(...bytes);
    this.#cursor.passHeader(check, follows);
  }

  /** Ends the frame with the promise of another, and begins that one. */
  nextFrame(header: WrittenHeader): void {
    this.#pushHead(0, MORE_FOLLOWS, NO_BYTES);
    this.beginFrame(header, this.link);
  }

  write({ tables, payload }: CodedBlock, plain: Uint8Array, sink: Sink, hasNotice = false): void {
    for (const body of tables) {
      this.#pushHead(0, body.length, body);
      for (const byte of body) this.#unsent.push(byte);
    }
    const body = payload ?? plain;
    if (hasNotice) this.#pushHead(0, MORE_FOLLOWS + body.length, NO_BYTES);
    this.#pushHead(plain.length, payload?.length ?? 0, plain);
    this.#send(body, sink);
  }

  end(sink: Sink, moreFollows = false): void {
    this.#pushHead(0, moreFollows ? MORE_FOLLOWS : 0, NO_BYTES);
    this.#send(NO_BYTES, sink);
  }

  #pushHead(plainBytes: number, payloadBytes: number, covered: Uint8Array): void {
    const check = this.#hasChecksums ? blockCheck(covered, payloadBytes, this.#cursor.check) : undefined;
    const head = { plainBytes, payloadBytes, check };
    pushBlockHead(this.#unsent, head);
    this.#cursor.passBlock(head);
  }

  #send(body: Uint8Array, sink: Sink): void {
    sink.write(new Uint8Array(this.#unsent), body);
    this.#unsent = [];
  }
}
