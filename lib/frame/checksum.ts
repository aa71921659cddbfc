import { kernelsIfAny, SEGMENT_BYTES } from '../kernels/instance.js';
import { xxh32 } from '../support/xxh32.js';

/** Below this, the call into the kernel costs more than it saves. */
const KERNEL_FROM_BYTES = 64;

/** XXH32. It may overwrite the kernels' plain bytes, unless those are what it is given. */
export function checksum(bytes: Uint8Array, seed: number): number {
  const instance = bytes.length >= KERNEL_FROM_BYTES && bytes.length <= SEGMENT_BYTES && kernelsIfAny();
  if (!instance) return xxh32(bytes, seed);
  const { call, memory, plain } = instance;
  if (bytes.buffer === memory.buffer) return call.xxh32(bytes.byteOffset, bytes.length, seed) >>> 0;
  memory.set(bytes, plain);
  return call.xxh32(plain, bytes.length, seed) >>> 0;
}
