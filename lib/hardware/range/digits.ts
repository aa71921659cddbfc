/** One to four digits, the first of them highest. `last` marks the end of a block. */
export interface RangeDigits {
  readonly digits: number;
  readonly size: number;
  readonly last?: boolean | undefined;
}

export const DIGITS_PORT: Readonly<Record<string, number>> = { digits: 32, size: 3, last: 1 };

/** A coder's word as its four digits, the highest first. */
export function digitsOf(word: number): number[] {
  return [word >>> 24, (word >>> 16) & 0xff, (word >>> 8) & 0xff, word & 0xff];
}

/** The digits that one word at a port carries. */
export function unpackDigits({ digits, size }: RangeDigits): number[] {
  return digitsOf(digits).slice(4 - size);
}

/** A block's digits as words for a decoder's port. */
export function packDigits(bytes: Uint8Array): RangeDigits[] {
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => {
    const word = bytes.subarray(4 * index, 4 * index + 4);
    const digits = word.reduce((value, byte) => value * 256 + byte, 0);
    return { digits, size: word.length, last: 4 * index + 4 >= bytes.length };
  });
}
