// What stands before each block's payload. An empty block is the frame's end mark.
import { BLOCK_BYTES } from '../codecs/codec.js';
import { ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';

export interface BlockHead {
  readonly plainBytes: number;
  /** Equal to `plainBytes` for a stored block. */
  readonly payloadBytes: number;
  readonly check: number | undefined;
}

export function pushBlockHead(out: number[], { plainBytes, payloadBytes, check }: BlockHead): void {
  pushVarint(out, plainBytes);
  if (plainBytes > 0) pushVarint(out, payloadBytes);
  if (check !== undefined) pushUint32(out, check);
}

/** Whatever the cursor ran out on reads as zero, so `isPossible` judges a partial head fairly. */
export function readBlockHead(cursor: ByteCursor, hasChecksums: boolean): BlockHead {
  const plainBytes = cursor.varint();
  const payloadBytes = plainBytes > 0 ? cursor.varint() : 0;
  return { plainBytes, payloadBytes, check: hasChecksums ? cursor.uint32() : undefined };
}

export function isPossible({ plainBytes, payloadBytes }: BlockHead): boolean {
  return plainBytes <= BLOCK_BYTES && payloadBytes <= plainBytes;
}

/** The plain size that the whole blocks at the start of `bytes` claim, up to an end mark. */
export function claimedSize(bytes: Uint8Array, hasChecksums: boolean): number {
  const cursor = new ByteCursor(bytes);
  for (let total = 0; ; ) {
    const head = readBlockHead(cursor, hasChecksums);
    cursor.at += head.payloadBytes;
    if (cursor.ranOut || head.plainBytes === 0 || !isPossible(head)) return total;
    total += head.plainBytes;
  }
}
