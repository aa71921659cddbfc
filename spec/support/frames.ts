import { encodeSync } from '../../lib/index.js';
import { pushVarint } from '../../lib/support/byte-cursor.js';

export function varints(...values) {
  const bytes = [];
  for (const value of values) pushVarint(bytes, value);
  return Buffer.from(bytes);
}

/** A frame around one payload. It has no checksums, so only the codec can refuse the payload. */
export function frameOf(plainBytes, payload, options) {
  const header = encodeSync('', { checksum: false, ...options }).subarray(0, -2);
  return Buffer.concat([header, varints(plainBytes, payload.length), payload, varints(0, 0)]);
}
