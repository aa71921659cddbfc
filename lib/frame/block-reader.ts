import type { BlockDecoder, Sink } from '../codecs/codec.js';
import { type Link, startDecoder } from '../codecs/link.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { corrupt } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type BlockHead, bodyBytes, readCheckedHead } from './block-head.js';
import { decodeChain } from './chain.js';
import { checksum } from './checksum.js';

/** Reads the blocks of one frame. */
export class BlockReader {
  hasEnded = false;
  readonly #links: readonly BlockDecoder[];
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  #check: number | undefined;

  constructor(links: readonly Link[], check: number | undefined) {
    this.#links = links.map(startDecoder);
    this.#check = check;
  }

  /** Returns the block's length, or the least that it can be. It is decoded only if it is all there. */
  *read(bytes: Uint8Array, offset: number, sink: Sink): Steps<number> {
    const cursor = new ByteCursor(bytes);
    const head = readCheckedHead(cursor, this.#check !== undefined, offset);
    if (cursor.ranOut) return bytes.length + 1;
    const end = cursor.at + bodyBytes(head);
    if (end > bytes.length) return end;

    const body = bytes.subarray(cursor.at, end);
    if (head.plainBytes > 0 && head.payloadBytes > 0) {
      const plain = yield* decodeChain(this.#links, body, head.plainBytes);
      if (!plain) throw corrupt('a block does not decode', offset);
      this.#verify(head, plain, offset);
      sink.write(plain);
      return end;
    }
    this.#verify(head, body, offset);
    if (head.plainBytes > 0) yield* this.passStored(body, sink);
    else if (body.length === 0) this.hasEnded = true;
    else if (!this.#links[body[0]]?.loadTables?.(body.subarray(1))) throw corrupt('impossible tables', offset);
    return end;
  }

  *passStored(plain: Uint8Array, sink: Sink): Steps {
    for (const link of this.#links) yield* link.noteStored(plain);
    sink.write(plain);
  }

  #verify(head: BlockHead, checked: Uint8Array, offset: number): void {
    if (this.#check === undefined) return;
    this.#check = checksum(checked, this.#check);
    if (this.#check !== head.check) {
      throw corrupt('a checksum fails, so a block is damaged, missing or out of place', offset);
    }
  }
}
