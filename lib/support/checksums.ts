// CRC-32 and Adler-32 as RFC 1952 and RFC 1950 define them, for hosts without WebAssembly, and how to join the
// checksums of two pieces that were summed apart.

/** The highest bit stands for x^0. */
const CRC_POLYNOMIAL = 0xedb88320;
const ADLER_MODULUS = 65521;

export function plainCrc32(bytes: Iterable<number>, before: number): number {
  let crc = ~before;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (CRC_POLYNOMIAL & -(crc & 1));
  }
  return ~crc >>> 0;
}

export function plainAdler32(bytes: Uint8Array, before: number): number {
  let sum = before & 0xffff;
  let sumOfSums = before >>> 16;
  for (const byte of bytes) {
    sum = (sum + byte) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  return sumOfSums * 0x10000 + sum;
}

/** The product of two polynomials, modulo the CRC's. */
function multiply(first: number, second: number): number {
  let product = 0;
  for (let bits = first, shifted = second; bits !== 0; bits <<= 1) {
    product ^= shifted & (bits >> 31);
    shifted = (shifted >>> 1) ^ (CRC_POLYNOMIAL & -(shifted & 1));
  }
  return product;
}

const X_TO_THE_0 = 1 << 31;
const X_TO_THE_8 = 1 << 23;
/** What moves a CRC past so many bytes. Nearly all pieces are of one length. */
let lastShift = { bytes: 0, factor: X_TO_THE_0 };

export function joinCrc32(first: number, second: number, secondBytes: number): number {
  if (secondBytes !== lastShift.bytes) {
    let factor = X_TO_THE_0;
    for (let left = secondBytes, power = X_TO_THE_8; left > 0; left >>>= 1, power = multiply(power, power))
      if (left & 1) factor = multiply(factor, power);
    lastShift = { bytes: secondBytes, factor };
  }
  return (multiply(lastShift.factor, first) ^ second) >>> 0;
}

export function joinAdler32(first: number, second: number, secondBytes: number): number {
  // Each sum starts at 1, which must count only once.
  const firstSum = (first & 0xffff) + ADLER_MODULUS - 1;
  const sumOfSums = (first >>> 16) + (second >>> 16) + secondBytes * firstSum;
  return (sumOfSums % ADLER_MODULUS) * 0x10000 + ((firstSum + (second & 0xffff)) % ADLER_MODULUS);
}
