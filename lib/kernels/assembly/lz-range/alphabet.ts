// How lengths and distances become a symbol and some extra bits (docs/format.md).

export const MIN_LENGTH: i32 = 2;
/** The first distance symbols stand for the latest distances. */
export const REPEATS: i32 = 3;
const PLAIN_LENGTHS: i32 = 128;

// @inline
export function lengthExtraBits(length: i32): i32 {
  const value = length - MIN_LENGTH;
  return value < PLAIN_LENGTHS ? 0 : 29 - clz(value);
}

// @inline
export function lengthSymbol(length: i32): i32 {
  const value = length - MIN_LENGTH;
  const extra = 29 - clz(value);
  return value < PLAIN_LENGTHS ? value : PLAIN_LENGTHS + ((extra - 5) << 2) + ((value >> extra) & 3);
}

// @inline
export function distanceExtraBits(distance: i32): i32 {
  return max(28 - clz(distance - 1), 0);
}

/** The symbol has the top two bits and the lowest two, which show the stride of records and samples. */
// @inline
export function distanceSymbol(distance: i32): i32 {
  const value = distance - 1;
  const extra = distanceExtraBits(distance);
  return REPEATS + (extra << 3) + ((value >> (extra + 2)) << 2) + (value & 3);
}
