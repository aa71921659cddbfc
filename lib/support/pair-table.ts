// A pair stage and its data, as both engines see them.

export const PAIRINGS = ['slide', 'fixed', 'boundary'] as const;
export type Pairing = (typeof PAIRINGS)[number];

export const MAX_STAGES: number = 8;
/** The most symbols in a block, before or after any stage. */
export const MAX_SYMBOLS: number = 65536;

export interface Stage {
  readonly pairing: Pairing;
  readonly hasFlags: boolean;
  /** The symbols in each entry: 2 to 4. */
  readonly groupSize: number;
  /** Two words an entry: its symbols with the first lowest, and its code. */
  readonly entries: Uint32Array;
}

/** What a stage wrote for one block. */
export interface StageOutput {
  readonly symbols: Uint8Array;
  /** A bit a symbol, the first at the top. 1 is a code. */
  readonly hits: Uint8Array;
}

/**
 * A bit a symbol, the first at the top. For a stage with flags, 1 is a code, and `count` must be
 * that of its symbols. For a flagless one, 1 is a symbol that only looks like a code.
 */
export interface Column {
  readonly bits: Uint8Array;
  readonly count: number;
}

export function bitAt(bits: Uint8Array, index: number): number {
  return (bits[index >> 3] >> (7 - (index & 7))) & 1;
}

export function packBits(flags: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let index = 0; index < flags.length; index++) bits[index >> 3] |= flags[index] << (7 - (index & 7));
  return bits;
}

export function unpackBits({ bits, count }: Column): Uint8Array {
  const flags = new Uint8Array(count);
  for (let index = 0; index < count; index++) flags[index] = bitAt(bits, index);
  return flags;
}

/** 1 for each byte value that is one of the stage's codes. */
export function codeSetOf({ entries }: Stage): Uint8Array {
  const isCode = new Uint8Array(256);
  for (let at = 1; at < entries.length; at += 2) isCode[entries[at]] = 1;
  return isCode;
}
