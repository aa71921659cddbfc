import type { BlockDecoder, Sink } from '../codecs/codec.js';
import { type Link, startDecoder } from '../codecs/link.js';
import { IS_SMALL_BUNDLE } from '../support/bundle.js';
import { corrupt } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import type { BlockHead } from './block-head.js';
import { decodeChain } from './chain-decoder.js';
import { checksum } from './checksum.js';
import type { BlockPart } from './scanner.js';

/** Whether a block that is not coded has the checksum that follows from the one before. `bytes` begin with it. */
export function holdsUncoded(
  { head, bodyAt, length }: BlockPart,
  bytes: Uint8Array,
  before: number | undefined,
): boolean {
  return before === undefined || checksum(bytes.subarray(bodyAt, length), before) === head.check;
}

export interface ReaderState {
  readonly check: number | undefined;
  readonly links: readonly unknown[];
}

/** Reads the blocks of one frame. */
export class BlockReader {
  readonly #links: readonly BlockDecoder[];
  /** The last checksum, which seeds the next. Undefined in a frame without them. */
  #check: number | undefined;

  constructor(links: readonly Link[], check: number | undefined) {
    this.#links = links.map(startDecoder);
    this.#check = check;
  }

  /** `bytes` begin with the whole part, which starts at `offset` in the input. */
  *read({ kind, head, bodyAt, length }: BlockPart, bytes: Uint8Array, offset: number, sink: Sink): Steps {
    const body = bytes.subarray(bodyAt, length);
    if (kind === 'coded') {
      const plain = yield* decodeChain(this.#links, body, head.plainBytes);
      if (!plain) throw corrupt('a block does not decode', offset);
      this.#verify(head, plain, offset);
      sink.write(plain);
      return;
    }
    this.#verify(head, body, offset);
    if (kind === 'stored') yield* this.passStored(body, sink);
    else if (kind === 'end') this.release();
    else if (IS_SMALL_BUNDLE || !this.#links[body[0]]?.loadTables?.(body.subarray(1)))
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

  #verify(head: BlockHead, checked: Uint8Array, offset: number): void {
    if (this.#check === undefined) return;
    this.#check = checksum(checked, this.#check);
    if (this.#check !== head.check) {
      throw corrupt('a checksum fails, so a block is damaged, missing or out of place', offset);
    }
  }
}
