// CRC-32 and Adler-32 as RFC 1952 and RFC 1950 define them, for hosts without WebAssembly.

export function plainCrc32(bytes: Iterable<number>, before: number): number {
  let crc = ~before;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

export function plainAdler32(bytes: Uint8Array, before: number): number {
  let sum = before & 0xffff;
  let sumOfSums = before >>> 16;
  for (const byte of bytes) {
    sum = (sum + byte) % 65521;
    sumOfSums = (sumOfSums + sum) % 65521;
  }
  return sumOfSums * 0x10000 + sum;
}
