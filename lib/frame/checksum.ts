import { kernels, kernelsIfAny, SEGMENT_BYTES } from '../kernels/instance.js';
import { extras } from './extras.js';

export const CHECK_BYTES: number = 4;

/**
 * The low half of XXH64, over 64 KiB at a time, each piece seeding the next. It may overwrite the
 * kernels' plain bytes, unless it is given bytes in their memory.
 */
export function checksum(bytes: Uint8Array, seed: number): number {
  if (bytes.length > SEGMENT_BYTES) {
    let check = seed;
    for (let at = 0; at < bytes.length; at += SEGMENT_BYTES)
      check = checksum(bytes.subarray(at, at + SEGMENT_BYTES), check);
    return check;
  }
  if (!kernelsIfAny() && extras.checksumWithoutKernels) return extras.checksumWithoutKernels(bytes, seed);
  const { call, memory, plain } = kernels();
  // Asking a tiny array for its buffer makes V8 allocate one, which costs more than the hash.
  const isInPlace = bytes.length > 64 && bytes.buffer === memory.buffer;
  if (!isInPlace) memory.set(bytes, plain);
  return call.xxh64Low(isInPlace ? bytes.byteOffset : plain, bytes.length, seed) >>> 0;
}
