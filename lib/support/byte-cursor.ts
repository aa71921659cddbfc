// The frame's integers: unsigned LEB128 varints, and 32-bit little-endian words.

const MAX_VARINT_BYTES = 4;

export function varintBytes(value: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(value)) / 7));
}

export function pushVarint(out: number[], value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) out.push((rest & 0x7f) | 0x80);
  out.push(rest);
}

export function pushUint32(out: number[], value: number): void {
  out.push(value & 0xff, (value >>> 8) & 0xff, (value >>> 16) & 0xff, value >>> 24);
}

/** Reads zeros past the end and remembers it, so that a parser need ask only once. */
export class ByteCursor {
  readonly bytes: Uint8Array;
  at: number;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  get ranOut(): boolean {
    return this.at > this.bytes.length;
  }

  byte(): number {
    return this.at++ < this.bytes.length ? this.bytes[this.at - 1] : 0;
  }

  uint32(): number {
    return (this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24)) >>> 0;
  }

  /** Infinity for one of more than `maxBytes`, which every range check then refuses. */
  varint(maxBytes = MAX_VARINT_BYTES): number {
    let value = 0;
    for (let shift = 0; shift < 7 * maxBytes; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    return Infinity;
  }
}
