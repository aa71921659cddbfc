// Bits, most significant first, for the engines that run without WebAssembly. A field has up to 24.

export class BitWriter {
  #bytes: number[] = [];
  #pending = 0;
  #pendingBits = 0;

  put(value: number, count: number): void {
    this.#pending = (this.#pending << count) | (value & ((1 << count) - 1));
    for (this.#pendingBits += count; this.#pendingBits >= 8; ) {
      this.#pendingBits -= 8;
      this.#bytes.push((this.#pending >>> this.#pendingBits) & 0xff);
    }
  }

  /** The whole bytes written since the last call. */
  take(): Uint8Array {
    const bytes = new Uint8Array(this.#bytes);
    this.#bytes = [];
    return bytes;
  }

  /** The rest, padded with zeros. */
  finish(): Uint8Array {
    this.put(0, -this.#pendingBits & 7);
    return this.take();
  }
}

/** Reads zeros past the end and remembers it, so that a parser need ask only once. */
export class BitReader {
  at: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, at = 0) {
    this.#bytes = bytes;
    this.at = at;
  }

  get ranOut(): boolean {
    return this.at > 8 * this.#bytes.length;
  }

  get(count: number): number {
    let value = 0;
    for (const end = this.at + count; this.at < end; this.at++) {
      value = (value << 1) | (((this.#bytes[this.at >> 3] ?? 0) >> (7 - (this.at & 7))) & 1);
    }
    return value;
  }
}
