// XXH32, from Yann Collet's specification, for short inputs and for hosts without WebAssembly.

const PRIME1 = 0x9e3779b1;
const PRIME2 = 0x85ebca77;
const PRIME3 = 0xc2b2ae3d;
const PRIME4 = 0x27d4eb2f;
const PRIME5 = 0x165667b1;

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function mix(state: number, input: number, inputPrime: number, bits: number, prime: number): number {
  return Math.imul(rotate((state + Math.imul(input, inputPrime)) | 0, bits), prime);
}

export function xxh32(bytes: Uint8Array, seed: number): number {
  let at = 0;
  let hash = (seed + PRIME5) | 0;
  if (bytes.length >= 16) {
    let a = (seed + PRIME1 + PRIME2) | 0;
    let b = (seed + PRIME2) | 0;
    let c = seed | 0;
    let d = (seed - PRIME1) | 0;
    for (; at + 16 <= bytes.length; at += 16) {
      a = mix(a, wordAt(bytes, at), PRIME2, 13, PRIME1);
      b = mix(b, wordAt(bytes, at + 4), PRIME2, 13, PRIME1);
      c = mix(c, wordAt(bytes, at + 8), PRIME2, 13, PRIME1);
      d = mix(d, wordAt(bytes, at + 12), PRIME2, 13, PRIME1);
    }
    hash = (rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) | 0;
  }
  hash = (hash + bytes.length) | 0;
  for (; at + 4 <= bytes.length; at += 4) hash = mix(hash, wordAt(bytes, at), PRIME3, 17, PRIME4);
  for (; at < bytes.length; at++) hash = mix(hash, bytes[at], PRIME5, 11, PRIME1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
