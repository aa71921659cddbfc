import type { BlockEncoder, Sink } from '../codecs/codec.js';
import { type Link, startEncoder } from '../codecs/link.js';
import { varintBytes } from '../support/byte-cursor.js';
import { concat, NO_BYTES } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { pushBlockHead } from './block-head.js';
import { encodeChain } from './chain.js';
import { checksum } from './checksum.js';

/** Writes the blocks of one frame. */
export class BlockWriter {
  /** Blocks that were not stored, those with tables included. */
  codedBlocks = 0;
  readonly #links: readonly BlockEncoder[];
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  #check: number | undefined;
  /** A header and tables wait here for their block, so that all leave as one chunk. */
  #unsent: number[];

  constructor(links: readonly Link[], check: number | undefined, header: number[]) {
    this.#links = links.map(startEncoder);
    this.#check = check;
    this.#unsent = header;
  }

  *write(plain: Uint8Array, sink: Sink): Steps {
    // A payload must also win back the bytes that its size takes in the head.
    const limit = plain.length - varintBytes(plain.length);
    const payload = yield* encodeChain(this.#links, plain, limit, this.#noteTables);
    this.#pushHead(plain.length, payload?.length ?? 0, plain);
    this.#send(payload ?? plain, sink);
  }

  end(sink: Sink): void {
    this.#pushHead(0, 0, NO_BYTES);
    this.#send(NO_BYTES, sink);
  }

  readonly #noteTables = (linkIndex: number, tables: Uint8Array): void => {
    const body = concat([Uint8Array.of(linkIndex), tables]);
    this.#pushHead(0, body.length, body);
    for (const byte of body) this.#unsent.push(byte);
  };

  #pushHead(plainBytes: number, payloadBytes: number, checked: Uint8Array): void {
    if (this.#check !== undefined) this.#check = checksum(checked, this.#check);
    if (payloadBytes > 0) this.codedBlocks++;
    pushBlockHead(this.#unsent, { plainBytes, payloadBytes, check: this.#check });
  }

  #send(body: Uint8Array, sink: Sink): void {
    sink.write(new Uint8Array(this.#unsent), body);
    this.#unsent = [];
  }
}
