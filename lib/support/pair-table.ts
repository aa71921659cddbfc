// A pair stage and its data, as both engines see them.

export const PAIRINGS = ['slide', 'fixed', 'boundary'] as const;
export type Pairing = (typeof PAIRINGS)[number];

export const MAX_STAGES: number = 8;
/** The most symbols in a block, before or after any stage. */
export const MAX_SYMBOLS: number = 65536;

/** Wide symbols have 9 to 12 bits. Values below this are bytes and the rest are codes, so no flags are needed. */
export const FIRST_WIDE_CODE: number = 256;
export const MAX_SYMBOL_BITS: number = 12;

/** Bytes, or wide symbols. */
export type Symbols = Uint8Array | Uint16Array;

/** A stage without its entries. */
export interface StageShape {
  readonly pairing: Pairing;
  readonly hasFlags: boolean;
  /** 8 to 12. All stages of a list have the same. */
  readonly symbolBits: number;
  /** The symbols in each entry: 2 to 4. */
  readonly groupSize: number;
}

export interface Stage extends StageShape {
  /** Each entry's code, rising. */
  readonly codes: Uint16Array;
  /** Each entry's symbols, end to end. */
  readonly groups: Uint16Array;
}

/** What a stage wrote for one block. */
export interface StageOutput {
  readonly symbols: Symbols;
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

export function isWide({ symbolBits }: Pick<StageShape, 'symbolBits'>): boolean {
  return symbolBits > 8;
}

/** Whether a byte of its input can be mistaken for one of its codes. */
export function canCollide(stage: StageShape): boolean {
  return !stage.hasFlags && !isWide(stage);
}

export function newSymbols(symbolBits: number, count: number): Symbols {
  return symbolBits > 8 ? new Uint16Array(count) : new Uint8Array(count);
}

/** Sorts the entries by their codes, which must differ, so that the order of a table makes no difference. */
export function stageOf(shape: StageShape, codes: Uint16Array, groups: Uint16Array): Stage {
  const { pairing, hasFlags, symbolBits, groupSize } = shape;
  if (codes.every((code, entry) => entry === 0 || code > codes[entry - 1]))
    return { pairing, hasFlags, symbolBits, groupSize, codes, groups };
  const order = Uint32Array.from(codes, (code, entry) => (code << 16) | entry).sort();
  const symbolAt = (_: number, at: number): number =>
    groups[(order[Math.floor(at / groupSize)] & 0xffff) * groupSize + (at % groupSize)];
  return { pairing, hasFlags, symbolBits, groupSize, codes: codes.toSorted(), groups: groups.map(symbolAt) };
}

export function groupOf({ groups, groupSize }: Stage, entry: number): Uint16Array {
  return groups.subarray(entry * groupSize, (entry + 1) * groupSize);
}

/** The group at `at` as one number, with its first symbol lowest. */
export function joinSymbols(symbols: ArrayLike<number>, at: number, { groupSize, symbolBits }: StageShape): number {
  let joined = 0;
  for (let place = groupSize - 1; place >= 0; place--) joined = joined * (1 << symbolBits) + symbols[at + place];
  return joined;
}

/** 1 for each value that is one of the stage's codes. */
export function codeSetOf({ codes, symbolBits }: Stage): Uint8Array {
  const isCode = new Uint8Array(1 << symbolBits);
  for (let entry = 0; entry < codes.length; entry++) isCode[codes[entry]] = 1;
  return isCode;
}

/** Packs symbols from the top bit of each byte down. Zeros fill the last byte. */
export function packSymbols(symbols: Symbols, symbolBits: number): Uint8Array {
  if (symbols instanceof Uint8Array) return symbols;
  const bytes = new Uint8Array(Math.ceil((symbols.length * symbolBits) / 8));
  let held = 0;
  let heldBits = 0;
  let out = 0;
  for (let at = 0; at < symbols.length; at++) {
    held = (held << symbolBits) | symbols[at];
    heldBits += symbolBits;
    // The second byte is written again if it is not yet whole.
    bytes[out] = held >> (heldBits - 8);
    bytes[out + 1] = (held << 8) >> (heldBits - 8);
    out += heldBits >> 3;
    heldBits &= 7;
  }
  if (heldBits > 0) bytes[out] = held << (8 - heldBits);
  return bytes;
}

/** As many symbols as the bytes hold whole. */
export function unpackSymbols(bytes: Uint8Array, symbolBits: number): Symbols {
  if (symbolBits === 8) return bytes;
  const symbols = new Uint16Array(Math.floor((8 * bytes.length) / symbolBits));
  for (let at = 0, bit = 0; at < symbols.length; at++, bit += symbolBits) {
    const last = (bit + symbolBits - 1) >> 3;
    const word = (bytes[bit >> 3] << 24) | (bytes[(bit >> 3) + 1] << 16) | (bytes[last] << 8);
    symbols[at] = (word << (bit & 7)) >>> (32 - symbolBits);
  }
  return symbols;
}

/**
 * The boundary circuit's rule (JP 6168595, paragraphs 0092 to 0097): whether the pair (b, c) lies within one run of
 * equal, rising or falling values. Equal runs claim a symbol first, then rising ones. A block's edge has no a or no d.
 */
export function enablesLookUp(a: number | undefined, b: number, c: number, d: number | undefined): boolean {
  return b === c || (a !== b && (d === undefined || (b < c ? c !== d : c >= d)));
}
