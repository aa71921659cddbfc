import { SECTION_BYTES } from '../../lib/codecs/columnar/body.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';

/** Stands for other streams' bytes: output that depends on it has read what it did not write. */
export function scribble(byte) {
  const { call, memory, text, packed } = kernels();
  memory.fill(byte, text, text + 3 * 65_536);
  memory.fill(byte, packed - 256, packed + 3 * 65_536);
  const [body, block] = [call.COLUMNAR_BODY.value, call.COLUMNAR_BLOCK.value];
  // The columnar codec's arenas are large, so only the parts that short inputs use are filled.
  if (block > 0) {
    for (const start of [0, 1, 2].map((section) => body + section * SECTION_BYTES))
      memory.fill(byte, start, start + 2 ** 17);
    memory.fill(byte, block - 12 * 2 ** 20, block - 10 * 2 ** 20).fill(byte, block - 2 ** 19, block + 2 ** 17);
  }
  // The long window stays with its last user, so only another stream may fill it.
  const options = { codec: 'lzRange', level: 1 };
  decodeSync(encodeSync(Buffer.alloc(8000, byte), options), options);
}
