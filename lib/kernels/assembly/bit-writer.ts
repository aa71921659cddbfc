// Writes bits into PACKED, most significant first.
import { PACKED } from './memory';
import { report } from './tokens/status';

let cursor: usize = 0;
let pending: u64 = 0;
let pendingBits: i32 = 0;

/** Goes on after the first `usedBits` bits of PACKED, fewer than 8. */
export function startBits(usedBits: i32): void {
  cursor = PACKED;
  pending = u32(load<u8>(PACKED)) >> (8 - usedBits);
  pendingBits = usedBits;
}

/** Takes up to 32 bits. */
// @inline
export function putBits(value: u32, count: i32): void {
  pending = (pending << count) | value;
  pendingBits += count;
  if (pendingBits >= 32) {
    pendingBits -= 32;
    store<u32>(cursor, bswap<u32>(u32(pending >> pendingBits)));
    cursor += 4;
  }
}

/** Pads with zeros, reports what is whole, and returns the count of bytes. */
export function finishBits(): i32 {
  store<u32>(cursor, bswap<u32>(u32(pending << (32 - pendingBits))));
  const bits = i32(cursor - PACKED) * 8 + pendingBits;
  report(bits >> 3, bits & 7, 0);
  return (bits + 7) >> 3;
}
