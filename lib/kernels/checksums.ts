// The checksums of gzip and zlib. Each goes on from the value `before`, so that a stream can be summed piece by
// piece. They work without WebAssembly too, and leave the other kernels' memory as it is.
import { plainAdler32, plainCrc32 } from '../support/checksums.js';
import { type Kernels, kernelsIfAny, SEGMENT_BYTES } from './instance.js';

function sumInKernel({ call, memory }: Kernels, name: 'crc32' | 'adler32', bytes: Uint8Array, before: number): number {
  // Asking a tiny array for its buffer makes V8 allocate one, which costs more than the copy.
  if (bytes.length > 64 && bytes.buffer === memory.buffer)
    return call[name](bytes.byteOffset, bytes.length, before) >>> 0;
  const address = call.SUMMED.value;
  let sum = before;
  for (let at = 0; at < bytes.length; at += SEGMENT_BYTES) {
    const piece = bytes.subarray(at, at + SEGMENT_BYTES);
    memory.set(piece, address);
    sum = call[name](address, piece.length, sum) >>> 0;
  }
  return sum;
}

export function crc32(bytes: Uint8Array, before = 0): number {
  const instance = kernelsIfAny();
  return instance ? sumInKernel(instance, 'crc32', bytes, before) : plainCrc32(bytes, before);
}

export function adler32(bytes: Uint8Array, before = 1): number {
  const instance = kernelsIfAny();
  return instance ? sumInKernel(instance, 'adler32', bytes, before) : plainAdler32(bytes, before);
}
