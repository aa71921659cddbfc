import type { Sink } from '../codecs/codec.js';
import { NO_BYTES } from '../support/bytes.js';
import { pushBlockHead } from './block-head.js';
import type { CodedBlock } from './chain-encoder.js';
import { checksum } from './checksum.js';

/** Writes the coded blocks of one frame in order, with their heads and checksums. This is an encoder's only serial work. */
export class BlockWriter {
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  #check: number | undefined;
  /** A header and tables wait here for their block, so that all leave as one chunk. */
  #unsent: number[];

  constructor(check: number | undefined, header: readonly number[]) {
    this.#check = check;
    this.#unsent = [...header];
  }

  write({ tables, payload }: CodedBlock, plain: Uint8Array, sink: Sink): void {
    for (const body of tables) {
      this.#pushHead(0, body.length, body);
      for (const byte of body) this.#unsent.push(byte);
    }
    this.#pushHead(plain.length, payload?.length ?? 0, plain);
    this.#send(payload ?? plain, sink);
  }

  end(sink: Sink): void {
    this.#pushHead(0, 0, NO_BYTES);
    this.#send(NO_BYTES, sink);
  }

  #pushHead(plainBytes: number, payloadBytes: number, checked: Uint8Array): void {
    if (this.#check !== undefined) this.#check = checksum(checked, this.#check);
    pushBlockHead(this.#unsent, { plainBytes, payloadBytes, check: this.#check });
  }

  #send(body: Uint8Array, sink: Sink): void {
    sink.write(new Uint8Array(this.#unsent), body);
    this.#unsent = [];
  }
}
