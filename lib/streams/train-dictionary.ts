import { buildDictionary, type DictionaryOptions } from '../analysis/dictionary/train.js';
import type { BytesLike } from '../support/bytes.js';
import { Buffer } from './base.js';

/**
 * Builds a dictionary for messages like the samples, to give to both ends. The same input gives the same bytes.
 * A window holds only a dictionary's last `windowSize` bytes, so raise that option along with `size`.
 */
export function trainDictionary(samples: readonly BytesLike[], options?: DictionaryOptions): Buffer<ArrayBuffer> {
  return Buffer.from(buildDictionary(samples, options));
}
