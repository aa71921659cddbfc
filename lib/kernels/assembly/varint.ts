// Unsigned LEB128, for values below 2^21.

/** The value that `readVarint` last met. */
export let varint: i32 = 0;

/** Returns the address after it. */
export function writeVarint(address: usize, value: i32): usize {
  let at = address;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(at++, rest | 0x80);
  store<u8>(at, rest);
  return at + 1;
}

/** Returns the address after it. A fourth byte is not read, and makes the value 2^21 or more. */
export function readVarint(address: usize): usize {
  let at = address;
  varint = 0;
  for (let shift = 0; shift < 21; shift += 7) {
    const byte = i32(load<u8>(at++));
    varint |= (byte & 0x7f) << shift;
    if (byte < 0x80) return at;
  }
  varint |= 1 << 21;
  return at;
}
