import { decodeSync, encodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';

/** Stands for other streams' bytes: output that depends on it has read what it did not write. */
export function scribble(byte) {
  const { memory, text, packed } = kernels();
  memory.fill(byte, text, text + 3 * 65_536);
  memory.fill(byte, packed - 256, packed + 3 * 65_536);
  // The long window stays with its last user, so only another stream may fill it.
  const options = { codec: 'lzRange', level: 1 };
  decodeSync(encodeSync(Buffer.alloc(8000, byte), options), options);
}
