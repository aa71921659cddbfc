// Copies in steps of 16 bytes, which may write up to 15 bytes too many.

/** For each period below 16, the indices that repeat it across a vector. */
const PERIODS: usize = memory.data(16 * 16, 16);
for (let period = 1; period < 16; period++) {
  for (let lane = 0; lane < 16; lane++) store<u8>(PERIODS + period * 16 + lane, lane % period);
}

// @inline
export function copyAhead(to: usize, from: usize, length: i32): void {
  // Most copies end here, without the cost of entering a loop.
  v128.store(to, v128.load(from));
  if (length <= 16) return;
  for (let done = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

export const SHORT_MATCH: i32 = 32;

/** Copies that many bytes without a branch, for a match that is no longer and does not overlap its output. */
// @inline
export function copyShortMatch(to: usize, distance: i32): void {
  const second = v128.load(to - distance, 16);
  v128.store(to, v128.load(to - distance));
  v128.store(to, second, 16);
}

/** A match may overlap its own output. */
// @inline
export function copyMatch(to: usize, distance: i32, length: i32): void {
  if (distance >= min(length, 16)) {
    copyAhead(to, to - distance, length);
    return;
  }
  const pattern = i8x16.swizzle(v128.load(to - distance), v128.load(distance << 4, PERIODS));
  // The last lane's index tells how much of a period is left over.
  const lastLane = i32(load<u8>(distance << 4, PERIODS + 15));
  const stride = select(16, 15 - lastLane, lastLane === distance - 1);
  for (let done = 0; done < length; done += stride) v128.store(to + done, pattern);
}
