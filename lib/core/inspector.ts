import { PartGatherer } from '../codecs/part-gatherer.js';
import { bodyBytes, readCheckedHead } from '../frame/block-head.js';
import { type Header, mayBeHeader, readHeader } from '../frame/header.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { truncated, wrongFormat } from '../support/errors.js';
import { runToEnd, type Steps } from '../support/steps.js';
import { CODECS } from './codecs.js';

/** Adds up what frames say of themselves, without decoding them, so it needs no dictionary. */
export class Inspector {
  frames = 0;
  plainBytes = 0;
  hasChecksums = true;
  readonly chains: Set<string> = new Set();
  readonly #parts = new PartGatherer();
  #open: Header | undefined;

  get packedBytes(): number {
    return this.#parts.offset;
  }

  write(input: Uint8Array): void {
    runToEnd(this.#parts.feed(input, (bytes) => this.#read(bytes)));
  }

  end(): void {
    const { offset, rest } = this.#parts;
    if (this.#open || rest.length > 0 || offset === 0)
      throw truncated("before a frame's end mark", offset + rest.length);
  }

  *#read(bytes: Uint8Array): Steps<number> {
    if (!this.#open) return this.#readHeader(bytes);
    const cursor = new ByteCursor(bytes);
    const head = readCheckedHead(cursor, this.#open.hasChecksums, this.packedBytes);
    if (cursor.ranOut) return bytes.length + 1;
    const end = cursor.at + bodyBytes(head);
    if (end <= bytes.length) this.plainBytes += head.plainBytes;
    if (end === cursor.at) this.#open = undefined;
    return end;
  }

  #readHeader(bytes: Uint8Array): number {
    if (!mayBeHeader(bytes)) throw wrongFormat('This is not a latchpack frame', this.packedBytes);
    this.#open = readHeader(bytes, this.packedBytes);
    if (!this.#open) return bytes.length + 1;
    this.frames++;
    this.hasChecksums &&= this.#open.hasChecksums;
    const names = this.#open.links.map(({ codecId, sharedHash }) => {
      const codec = CODECS.find(({ id }) => id === codecId);
      return (
        (codec?.name ?? `codec ${codecId}`) + (sharedHash === undefined ? '' : ` (needs ${codec?.shared?.option})`)
      );
    });
    this.chains.add(names.join(','));
    return this.#open.length;
  }
}
