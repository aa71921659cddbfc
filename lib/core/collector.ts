import type { Sink } from '../codecs/codec.js';
import { copyPieces, totalLength } from '../support/bytes.js';

/** Gives memory that need not be zeroed, since all that is handed on gets written first. */
export type Allocator<Bytes extends Uint8Array> = (length: number) => Bytes;

/** Gathers a one-shot call's output. Told the size ahead, it copies each byte only once. */
export class Collector<Bytes extends Uint8Array> implements Sink {
  readonly #allocate: Allocator<Bytes>;
  readonly #trustedBytes: number;
  readonly #full: Bytes[] = [];
  #open: Bytes | undefined;
  #used = 0;

  /** A hint comes from unverified input, so it is believed only up to `trustedBytes`. */
  constructor(allocate: Allocator<Bytes>, trustedBytes: number) {
    this.#allocate = allocate;
    this.#trustedBytes = trustedBytes;
  }

  expect(bytes: number): void {
    if (bytes > 0 && bytes <= this.#trustedBytes) this.#reserve(bytes);
  }

  write(...pieces: Uint8Array[]): void {
    this.#used = copyPieces(pieces, this.#reserve(totalLength(pieces)), this.#used);
  }

  result(): Bytes {
    if (this.#full.length === 0 && this.#open?.length === this.#used) return this.#open;
    this.#close();
    const whole = this.#allocate(totalLength(this.#full));
    copyPieces(this.#full, whole, 0);
    return whole;
  }

  #reserve(bytes: number): Bytes {
    if (this.#open && this.#used + bytes <= this.#open.length) return this.#open;
    this.#close();
    this.#open = this.#allocate(bytes);
    return this.#open;
  }

  #close(): void {
    if (this.#open)
      this.#full.push(this.#used === this.#open.length ? this.#open : (this.#open.subarray(0, this.#used) as Bytes));
    this.#open = undefined;
    this.#used = 0;
  }
}
