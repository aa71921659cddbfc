// What stands before each block's body. A block with no plain bytes holds tables, or is the end mark.
import { BLOCK_BYTES } from '../codecs/codec.js';
import { type ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';

const MAX_TABLE_BYTES = 8192;

export interface BlockHead {
  readonly plainBytes: number;
  /** 0 for a stored block. */
  readonly payloadBytes: number;
  readonly check: number | undefined;
}

export function pushBlockHead(out: number[], { plainBytes, payloadBytes, check }: BlockHead): void {
  pushVarint(out, plainBytes);
  pushVarint(out, payloadBytes);
  if (check !== undefined) pushUint32(out, check);
}

/** Whatever the cursor ran out on reads as zero, so `isPossible` judges a partial head fairly. */
export function readBlockHead(cursor: ByteCursor, hasChecksums: boolean): BlockHead {
  const plainBytes = cursor.varint();
  const payloadBytes = cursor.varint();
  return { plainBytes, payloadBytes, check: hasChecksums ? cursor.uint32() : undefined };
}

export function isPossible({ plainBytes, payloadBytes }: BlockHead): boolean {
  return plainBytes <= BLOCK_BYTES && payloadBytes < (plainBytes || MAX_TABLE_BYTES);
}

export function bodyBytes({ plainBytes, payloadBytes }: BlockHead): number {
  return payloadBytes || plainBytes;
}
