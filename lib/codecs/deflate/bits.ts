// Bits in the order of RFC 1951, which fills each byte from its lowest bit. Only a Huffman code starts with its highest.

export class DeflateBitWriter {
  /** The byte that is not full yet. */
  pending = 0;
  pendingBits = 0;
  #bytes: number[] = [];

  /** Takes up to 24 bits. */
  put(value: number, count: number): void {
    this.pending |= value << this.pendingBits;
    for (this.pendingBits += count; this.pendingBits >= 8; this.pendingBits -= 8) {
      this.#bytes.push(this.pending & 0xff);
      this.pending >>>= 8;
    }
  }

  putCode(code: number, count: number): void {
    for (let bit = count - 1; bit >= 0; bit--) this.put((code >> bit) & 1, 1);
  }

  padToByte(): void {
    this.put(0, -this.pendingBits & 7);
  }

  /** The whole bytes written since the last call. */
  take(): Uint8Array {
    return new Uint8Array(this.#bytes.splice(0));
  }
}

/** Reads zeros past the end and remembers it, so that a parser need ask only once. */
export class DeflateBitReader {
  at: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  get ranOut(): boolean {
    return this.at > 8 * this.#bytes.length;
  }

  get(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.at++)
      value |= (((this.#bytes[this.at >> 3] ?? 0) >> (this.at & 7)) & 1) << bit;
    return value;
  }
}
