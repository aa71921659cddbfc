// What stands before each block's body, as docs/format.md lays it out.
import { ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';
import { corrupt } from '../support/errors.js';
import { checksum } from './checksum.js';

/**
 * In a block with no plain bytes, a payload size below this is that of tables. This one is an end mark that promises
 * another frame. A greater one is a notice, and exceeds this by the length of the next block's body.
 */
export const MORE_FOLLOWS: number = 8192;

export interface BlockHead {
  readonly plainBytes: number;
  /** 0 for a stored block. */
  readonly payloadBytes: number;
  readonly check: number | undefined;
}

export interface BlockPart {
  readonly kind: 'coded' | 'stored' | 'tables' | 'notice' | 'end';
  readonly head: BlockHead;
  /** Where its body starts, from the start of the part. */
  readonly bodyAt: number;
  /** Its head and its body together. */
  readonly length: number;
}

/** What a frame's header says of its blocks. */
export interface BlockRules {
  readonly hasChecksums: boolean;
  /** The most plain bytes in a block. */
  readonly blockBytes: number;
}

export function pushBlockHead(out: number[], { plainBytes, payloadBytes, check }: BlockHead): void {
  pushVarint(out, plainBytes);
  pushVarint(out, payloadBytes);
  if (check !== undefined) pushUint32(out, check);
}

function kindOf(plainBytes: number, payloadBytes: number): BlockPart['kind'] {
  if (plainBytes > 0) return payloadBytes > 0 ? 'coded' : 'stored';
  if (payloadBytes > MORE_FOLLOWS) return 'notice';
  return payloadBytes % MORE_FOLLOWS === 0 ? 'end' : 'tables';
}

/** Gives undefined while the head is not all there. Impossible sizes show as soon as they have arrived. */
export function parseBlock(bytes: Uint8Array, rules: BlockRules): BlockPart | 'impossible' | undefined {
  // Whatever the cursor runs out on reads as zero, so a partial head is judged fairly.
  const cursor = new ByteCursor(bytes);
  const plainBytes = cursor.varint();
  const payloadBytes = cursor.varint();
  const check = rules.hasChecksums ? cursor.uint32() : undefined;
  const mostPayload = plainBytes > 0 ? plainBytes - 1 : MORE_FOLLOWS + rules.blockBytes;
  if (plainBytes > rules.blockBytes || payloadBytes > mostPayload) return 'impossible';
  if (cursor.ranOut) return undefined;
  const kind = kindOf(plainBytes, payloadBytes);
  const bodyBytes = kind === 'notice' || kind === 'end' ? 0 : payloadBytes || plainBytes;
  return { kind, head: { plainBytes, payloadBytes, check }, bodyAt: cursor.at, length: cursor.at + bodyBytes };
}

/** Like `parseBlock`, for a block that must be there, at `offset` in the input. */
export function scanBlock(bytes: Uint8Array, rules: BlockRules, offset: number): BlockPart | undefined {
  const part = parseBlock(bytes, rules);
  if (part === 'impossible') throw corrupt('a block has impossible sizes', offset);
  return part;
}

/** A block's checksum. One that covers no bytes vouches for its payload size, which is all that such a block says. */
export function blockCheck(covered: Uint8Array, payloadBytes: number, before: number): number {
  return checksum(covered, covered.length > 0 ? before : (before + payloadBytes) >>> 0);
}

/** Whether a block that is not coded has the checksum that follows from the one before. `bytes` begin with it. */
export function holdsUncoded({ head, bodyAt, length }: BlockPart, bytes: Uint8Array, before: number): boolean {
  return (
    head.check === undefined || blockCheck(bytes.subarray(bodyAt, length), head.payloadBytes, before) === head.check
  );
}
