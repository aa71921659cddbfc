// The low 32 bits of XXH64, from Yann Collet's specification, for hosts without WebAssembly.

const PRIME1 = 0x9e3779b185ebca87n;
const PRIME2 = 0xc2b2ae3d27d4eb4fn;
const PRIME3 = 0x165667b19e3779f9n;
const PRIME4 = 0x85ebca77c2b2ae63n;
const PRIME5 = 0x27d4eb2f165667c5n;

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotate(value: bigint, bits: bigint): bigint {
  return wrap(value << bits) | (wrap(value) >> (64n - bits));
}

function round(lane: bigint, word: bigint): bigint {
  return wrap(rotate(lane + word * PRIME2, 31n) * PRIME1);
}

export function xxh64Low(bytes: Uint8Array, seed: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = BigInt(seed);
  let at = 0;
  let hash = start + PRIME5;
  if (bytes.length >= 32) {
    let lanes = [start + PRIME1 + PRIME2, start + PRIME2, start, start - PRIME1];
    for (; at + 32 <= bytes.length; at += 32)
      lanes = lanes.map((lane, index) => round(lane, view.getBigUint64(at + 8 * index, true)));
    hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
    for (const lane of lanes) hash = (hash ^ round(0n, lane)) * PRIME1 + PRIME4;
  }
  hash += BigInt(bytes.length);
  for (; at + 8 <= bytes.length; at += 8)
    hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * PRIME1 + PRIME4;
  for (; at + 4 <= bytes.length; at += 4)
    hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * PRIME1), 23n) * PRIME2 + PRIME3;
  for (; at < bytes.length; at++) hash = rotate(hash ^ (BigInt(bytes[at]) * PRIME5), 11n) * PRIME1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * PRIME2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME3);
  return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
}
