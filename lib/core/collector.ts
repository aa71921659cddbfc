import type { Sink } from '../codecs/codec.js';
import { Spare } from '../support/byte-queue.js';
import { copyPieces, totalLength } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';

/** Gives memory that need not be zeroed, since all that is handed on gets written first. */
export type Allocator<Bytes extends Uint8Array> = (length: number) => Bytes;

/** Buffers double up to this size, so that many small writes make few of them. It is also one step's copying. */
const SLAB_BYTES = 2 ** 20;

const spare = /* @__PURE__ */ new Spare(SLAB_BYTES);

/** Gathers a one-shot call's output. Told the size ahead, it copies each byte only once. */
export class Collector<Bytes extends Uint8Array> implements Sink {
  readonly #allocate: Allocator<Bytes>;
  readonly #trustedBytes: number;
  /** All but the last are full. */
  readonly #slabs: Uint8Array[] = [];
  #length = 0;
  #room = 0;

  /** A hint comes from unverified input, so it is believed only up to `trustedBytes`. */
  constructor(allocate: Allocator<Bytes>, trustedBytes: number) {
    this.#allocate = allocate;
    this.#trustedBytes = trustedBytes;
  }

  expect(bytes: number): void {
    if (bytes > 0 && bytes <= this.#trustedBytes && this.#room === 0) this.#addSlab(this.#allocate(bytes));
  }

  write(...pieces: Uint8Array[]): void {
    let left = totalLength(pieces);
    for (let piece of pieces) {
      if (piece.length > this.#room) {
        const fitting = this.#room;
        if (fitting > 0) {
          this.#append(piece.subarray(0, fitting));
          piece = piece.subarray(fitting);
          left -= fitting;
        }
        // The first slab has the exact size, because it is the result if nothing more is written.
        const reused = this.#length > 0 && spare.take(left);
        this.#addSlab(reused || this.#allocate(Math.max(left, Math.min(this.#length, SLAB_BYTES))));
      }
      if (piece.length > 0) this.#append(piece);
      left -= piece.length;
    }
  }

  *result(): Steps<Bytes> {
    if (this.#slabs.length === 1 && this.#room === 0) return this.#slabs[0] as Bytes;
    const whole = this.#allocate(this.#length);
    let at = 0;
    for (const slab of this.#slabs) {
      for (let from = 0; from < slab.length && at < whole.length; from += SLAB_BYTES) {
        at = copyPieces([slab.subarray(from, from + Math.min(SLAB_BYTES, whole.length - at))], whole, at);
        if (at >= SLAB_BYTES) yield;
      }
      spare.offer(slab);
    }
    return whole;
  }

  #addSlab(slab: Uint8Array): void {
    this.#slabs.push(slab);
    this.#room = slab.length;
  }

  #append(piece: Uint8Array): void {
    const slab = this.#slabs[this.#slabs.length - 1];
    slab.set(piece, slab.length - this.#room);
    this.#room -= piece.length;
    this.#length += piece.length;
  }
}
