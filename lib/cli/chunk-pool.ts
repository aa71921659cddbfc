// Memory for a coder's output, used again once it is written. Fresh memory costs a page fault for every 4 KiB.
import { BLOCK_BYTES } from '../codecs/codec.js';

/** A whole block, with room for its head. */
const SLOT_BYTES = BLOCK_BYTES + 1024;
/** A shorter chunk would waste most of a slot. */
const LEAST_BYTES = SLOT_BYTES / 8;

const free: ArrayBufferLike[] = [];
const slots = new WeakSet<ArrayBufferLike>();

export function allocateChunk(length: number): Buffer {
  if (length < LEAST_BYTES || length > SLOT_BYTES) return Buffer.allocUnsafe(length);
  const slot = free.pop() ?? Buffer.allocUnsafeSlow(SLOT_BYTES).buffer;
  slots.add(slot);
  return Buffer.from(slot, 0, length);
}

/** Nothing may read the chunk afterwards. One from elsewhere is left to the garbage collector. */
export function releaseChunk({ buffer }: Uint8Array): void {
  if (slots.delete(buffer)) free.push(buffer);
}
