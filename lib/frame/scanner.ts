// Walks a stream of frames by its headers and block heads. It never looks into a block's body.
import { IS_SMALL_BUNDLE } from '../support/bundle.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { corrupt, LatchpackError, truncated, wrongFormat } from '../support/errors.js';
import { foreignFormatOf, mayBecomeForeign } from '../support/foreign-formats.js';
import type { Steps } from '../support/steps.js';
import { type BlockHead, bodyBytes, isPossible, readBlockHead } from './block-head.js';
import { type Header, holdsHeader, mayBeHeader, readHeader } from './header.js';

export interface HeaderPart {
  readonly kind: 'header';
  readonly header: Header;
  readonly length: number;
}

export interface BlockPart {
  /** A block holds data, coded or stored, or it holds tables, or it is the end mark. */
  readonly kind: 'coded' | 'stored' | 'tables' | 'end';
  readonly head: BlockHead;
  /** Where its body starts, from the start of the part. */
  readonly bodyAt: number;
  /** Its head and its body together. */
  readonly length: number;
}

export type Part = HeaderPart | BlockPart;

const PARTS_PER_STEP = 4096;

/** Gives undefined while the head is not all there. Impossible sizes are refused as soon as they show. */
export function scanBlock(bytes: Uint8Array, hasChecksums: boolean, offset: number): BlockPart | undefined {
  const cursor = new ByteCursor(bytes);
  const head = readBlockHead(cursor, hasChecksums);
  if (!isPossible(head)) throw corrupt('a block has impossible sizes', offset);
  if (cursor.ranOut) return undefined;
  const { plainBytes, payloadBytes } = head;
  const kind = plainBytes > 0 ? (payloadBytes > 0 ? 'coded' : 'stored') : payloadBytes > 0 ? 'tables' : 'end';
  return { kind, head, bodyAt: cursor.at, length: cursor.at + bodyBytes(head) };
}

export function tornAndFollowed(offset: number): LatchpackError {
  return corrupt('a frame is torn, and another follows it', offset);
}

export class FrameScanner {
  /** Where the next part starts. */
  offset: number;
  /** The header of the frame that is open. */
  header: Header | undefined;

  constructor(offset = 0, header?: Header) {
    this.offset = offset;
    this.header = header;
  }

  /**
   * Describes the next part, which `bytes` begin with. Its body need not be there yet. Gives undefined
   * while its header or head is not all there.
   */
  scan(bytes: Uint8Array): Part | undefined {
    if (this.header) return scanBlock(bytes, this.header.hasChecksums, this.offset);
    if (!mayBeHeader(bytes) && (IS_SMALL_BUNDLE || !mayBecomeForeign(bytes))) throw this.#notAFrame(bytes);
    const header = readHeader(bytes, this.offset);
    return header && { kind: 'header', header, length: header.length };
  }

  /** Moves past a part that `scan` gave. */
  pass(part: Part): void {
    this.offset += part.length;
    if (part.kind === 'header') this.header = part.header;
    else if (part.kind === 'end') this.header = undefined;
  }

  /** Throws unless the input may end here. `rest` is the start of a part that never arrived whole. */
  checkEnding(rest: Uint8Array): void {
    const end = this.offset + rest.length;
    // A torn block claims the bytes that were appended after it, which must not pass for a cut at the end.
    if (holdsHeader(this.header ? rest : rest.subarray(1))) throw tornAndFollowed(this.offset);
    if (this.header) throw truncated(rest.length > 0 ? 'inside a block' : "before the frame's end mark", end);
    if (end === 0) throw truncated('before a frame begins', end);
    if (rest.length > 0) throw mayBeHeader(rest) ? truncated("inside a frame's header", end) : this.#notAFrame(rest);
  }

  #notAFrame(bytes: Uint8Array): LatchpackError {
    const subject = this.offset === 0 ? 'The input' : 'What follows the last frame';
    const foreign = !IS_SMALL_BUNDLE && foreignFormatOf(bytes);
    const hint = !IS_SMALL_BUNDLE && foreign ? `; it looks like ${foreign}` : '';
    return wrongFormat(`${subject} is not a latchpack frame${hint}`, this.offset);
  }
}

/** The plain size that the whole blocks after a header claim, through later frames too, up to the first fault. */
export function* claimedSize(header: Header, bytes: Uint8Array): Steps<number> {
  const scanner = new FrameScanner(header.length, header);
  let total = 0;
  try {
    for (let at = 0, count = 1; at < bytes.length; count++) {
      const part = scanner.scan(bytes.subarray(at));
      if (!part || at + part.length > bytes.length) break;
      if (part.kind !== 'header') total += part.head.plainBytes;
      scanner.pass(part);
      at += part.length;
      if (count % PARTS_PER_STEP === 0) yield;
    }
  } catch (error) {
    // The decoder reports the fault when it gets there.
    if (!(error instanceof LatchpackError)) throw error;
  }
  return total;
}
