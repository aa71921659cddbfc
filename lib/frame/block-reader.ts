import type { BlockDecoder, Sink } from '../codecs/codec.js';
import { type Link, startDecoder } from '../codecs/link.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { corrupt } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type BlockHead, type BlockPart, blockCheck } from './block-head.js';

export interface ReaderState {
  readonly check: number;
  readonly links: readonly unknown[];
}

/** Takes one block back through the links of a chain, along the route that chain-encoder.ts describes. */
function* followRoute(
  links: readonly BlockDecoder[],
  payload: Uint8Array,
  plainBytes: number,
): Steps<Uint8Array | undefined> {
  const cursor = new ByteCursor(payload);
  const used = cursor.byte();
  if (used === 0 || used >> links.length !== 0) return undefined;
  const sizes = [plainBytes];
  for (let others = used & (used - 1); others !== 0; others &= others - 1) sizes.push(cursor.varint());
  let bytes = payload.subarray(cursor.at);
  const shrinks = [...sizes, bytes.length].every((size, index) => index === 0 || size < sizes[index - 1]);
  if (bytes.length === 0 || !shrinks) return undefined;

  for (let index = links.length - 1; index >= 0; index--) {
    if (used & (1 << index)) {
      const decoded = yield* links[index].decode(bytes, sizes.pop() as number);
      if (!decoded) return undefined;
      bytes = decoded.slice();
    } else {
      yield* links[index].noteStored(bytes);
    }
    yield;
  }
  return bytes;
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
      const plain = yield* links.length === 1
        ? links[0].decode(body, plainBytes)
        : followRoute(links, body, plainBytes);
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
