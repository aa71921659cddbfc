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
