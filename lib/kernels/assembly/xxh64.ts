// XXH64, from Yann Collet's specification. Frames keep its low 32 bits, as zstd's do.

const PRIME1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const PRIME2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const PRIME4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

// @inline
function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME2, 31) * PRIME1;
}

// @inline
function merge(hash: u64, lane: u64): u64 {
  return (hash ^ round(0, lane)) * PRIME1 + PRIME4;
}

export function xxh64Low(address: usize, length: i32, seed: u32): u32 {
  let at = address;
  const end = address + length;
  let hash = u64(seed) + PRIME5;
  if (length >= 32) {
    let a = u64(seed) + PRIME1 + PRIME2;
    let b = u64(seed) + PRIME2;
    let c = u64(seed);
    let d = u64(seed) - PRIME1;
    for (const lastStripe = end - 32; at <= lastStripe; at += 32) {
      a = round(a, load<u64>(at));
      b = round(b, load<u64>(at, 8));
      c = round(c, load<u64>(at, 16));
      d = round(d, load<u64>(at, 24));
    }
    hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
    hash = merge(merge(merge(merge(hash, a), b), c), d);
  }
  hash += u64(length);
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(at)), 27) * PRIME1 + PRIME4;
  for (; at + 4 <= end; at += 4) hash = rotl<u64>(hash ^ (u64(load<u32>(at)) * PRIME1), 23) * PRIME2 + PRIME3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (u64(load<u8>(at)) * PRIME5), 11) * PRIME1;
  hash = (hash ^ (hash >> 33)) * PRIME2;
  hash = (hash ^ (hash >> 29)) * PRIME3;
  return u32(hash ^ (hash >> 32));
}
