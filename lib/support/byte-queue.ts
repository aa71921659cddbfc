import { NO_BYTES } from './bytes.js';

/** Keeps one buffer that nobody needs any more. Allocating afresh takes a tenth of a short call's time. */
export class Spare {
  readonly #mostBytes: number;
  #buffer: Uint8Array | undefined;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  /** Gives the buffer if it has at least this many bytes. Its old contents are not cleared. */
  take(bytes: number): Uint8Array | undefined {
    const buffer = this.#buffer;
    if (!buffer || buffer.length < bytes) return undefined;
    this.#buffer = undefined;
    return buffer;
  }

  /** No view of `buffer` may be used afterwards. */
  offer(buffer: Uint8Array): void {
    if (buffer.length > (this.#buffer?.length ?? 0) && buffer.length <= this.#mostBytes) this.#buffer = buffer;
  }
}

/** There is a spare buffer for each kind of window, so that a short queue never holds on to a long one. */
const shortSpare = /* @__PURE__ */ new Spare(2 ** 14);
const middleSpare = /* @__PURE__ */ new Spare(2 ** 16);
const longSpare = /* @__PURE__ */ new Spare(2 ** 20);

function spareFor(bytes: number): Spare {
  return bytes <= 2 ** 14 ? shortSpare : bytes <= 2 ** 16 ? middleSpare : longSpare;
}

/** Bytes that wait in one piece. Its memory follows what it has held. */
export class ByteQueue {
  #buffer: Uint8Array = NO_BYTES;
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  /** Valid until the next `append`. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  append(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#buffer.length) this.#makeRoom(bytes.length);
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  discard(count: number): void {
    this.#start += count;
  }

  /** Empties the queue, which keeps its memory for the next bytes. */
  clear(): void {
    this.#start = this.#end = 0;
  }

  /** Empties the queue, and lets another one have its memory. No view of its bytes may be used afterwards. */
  recycle(): void {
    spareFor(this.#buffer.length).offer(this.#buffer);
    this.#buffer = NO_BYTES;
    this.clear();
  }

  #makeRoom(extra: number): void {
    const needed = this.length + extra;
    // Sliding pays only while it frees a fair share of the buffer; otherwise each append would slide.
    if (needed + (this.length >> 2) <= this.#buffer.length) {
      this.#buffer.copyWithin(0, this.#start, this.#end);
    } else {
      const bytes = needed + (this.length >> 1);
      const grown = spareFor(bytes).take(bytes) || new Uint8Array(bytes);
      grown.set(this.bytes);
      this.#buffer = grown;
    }
    this.#end = this.length;
    this.#start = 0;
  }
}
