import type { BlockDecoder, Sink } from '../codecs/codec.js';
import { type Link, startDecoder } from '../codecs/link.js';
import { corrupt } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type BlockHead, type BlockPart, blockCheck } from './block-head.js';
import { extras } from './extras.js';

export interface ReaderState {
  readonly check: number;
  readonly links: readonly unknown[];
}

/** Reads the blocks of one frame. */
export class BlockReader {
  readonly #links: readonly BlockDecoder[];
  /** The last checksum, which seeds the next. */
  #check: number;

  constructor(links: readonly Link[], headerCheck = 0) {
    this.#links = links.map(startDecoder);
    this.#check = headerCheck;
  }

  get takesTables(): boolean {
    return this.#links.some((link) => link.loadTables);
  }

  /** `bytes` begin with the whole part, which starts at `offset` in the input. */
  *read({ kind, head, bodyAt, length }: BlockPart, bytes: Uint8Array, offset: number, sink: Sink): Steps {
    const links = this.#links;
    const body = bytes.subarray(bodyAt, length);
    if (kind === 'coded') {
      const { plainBytes } = head;
      const route = links.length > 1 && extras.followRoute;
      const plain = yield* route ? route(links, body, plainBytes) : links[0].decode(body, plainBytes);
      if (!plain) throw corrupt('a block does not decode', offset);
      this.#verify(head, plain, offset);
      sink.write(plain);
      return;
    }
    this.#verify(head, body, offset);
    if (kind === 'stored') yield* this.passStored(body, sink);
    if (kind === 'end') this.release();
    if (kind === 'tables' && !links[body[0]]?.loadTables?.(body.subarray(1)))
      throw corrupt('impossible tables', offset);
  }

  *passStored(plain: Uint8Array, sink: Sink): Steps {
    for (const link of this.#links) yield* link.noteStored(plain);
    sink.write(plain);
  }

  save(): ReaderState {
    return { check: this.#check, links: this.#links.map((link) => link.save?.()) };
  }

  restore({ check, links }: ReaderState): void {
    this.#check = check;
    for (const [index, link] of this.#links.entries()) link.restore?.(links[index]);
  }

  release(): void {
    for (const link of this.#links) link.release?.();
  }

  #verify({ payloadBytes, check }: BlockHead, covered: Uint8Array, offset: number): void {
    if (check === undefined) return;
    this.#check = blockCheck(covered, payloadBytes, this.#check);
    if (this.#check !== check)
      throw corrupt('a checksum fails, so a block is damaged, missing or out of place', offset);
  }
}
