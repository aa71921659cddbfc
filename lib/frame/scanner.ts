// Walks frames by their headers and block heads, and checks their links. It never looks into a block's body.
import { ByteCursor } from '../support/byte-cursor.js';
import { NO_BYTES } from '../support/bytes.js';
import { corrupt, LatchpackError, truncated, wrongFormat } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { type BlockPart, blockCheck, MORE_FOLLOWS, scanBlock } from './block-head.js';
import { CHECK_BYTES } from './checksum.js';
import { extras } from './extras.js';
import { findHeader, type Header, mayBeHeader, readHeader } from './header.js';
import { StreamCursor } from './stream-cursor.js';

interface HeaderPart {
  readonly kind: 'header';
  readonly header: Header;
  readonly length: number;
}

export type Part = HeaderPart | BlockPart;

const PARTS_PER_STEP = 4096;

export class FrameScanner {
  /** Where the next part starts. */
  offset: number;
  /** The header of the frame that is open. */
  header: Header | undefined;
  /** Whether the last end mark promised another frame. */
  expectsMore = false;
  /** The length of the next block's body, if a notice has given it. */
  noticedBytes = 0;
  readonly cursor: StreamCursor = new StreamCursor();
  readonly #startOffset: number;
  readonly #blockSize: number;

  /** Past the start of an input, the first frame may continue any stream. `blockSize` is the caller's own limit. */
  constructor(startOffset = 0, blockSize = Infinity) {
    this.offset = this.#startOffset = startOffset;
    this.#blockSize = blockSize;
  }

  /**
   * Describes the next part, which `bytes` begin with. Its body need not be there yet. Gives undefined
   * while its header or head is not all there.
   */
  scan(bytes: Uint8Array): Part | undefined {
    if (this.header) return this.#scanBlock(bytes, this.header);
    if (!mayBeHeader(bytes) && !extras.mayBecomeForeign?.(bytes)) throw this.#notAFrame(bytes);
    const header = readHeader(bytes, this.offset);
    if (header) this.#checkLink(header);
    return header && { kind: 'header', header, length: header.length };
  }

  /** Moves past a part that `scan` gave. */
  pass(part: Part): void {
    this.offset += part.length;
    if (part.kind === 'header') {
      this.header = part.header;
      this.cursor.passHeader(part.header.check, part.header.follows);
      return;
    }
    this.cursor.passBlock(part.head);
    this.noticedBytes = part.kind === 'notice' ? part.head.payloadBytes - MORE_FOLLOWS : 0;
    this.expectsMore = part.kind === 'end' && part.head.payloadBytes === MORE_FOLLOWS;
    if (part.kind === 'end') this.header = undefined;
  }

  /** Throws unless the input may end here. `rest` is the start of a part that never arrived whole. */
  checkEnding(rest: Uint8Array): void {
    const end = this.offset + rest.length;
    if (this.header) throw truncated(rest.length > 0 ? 'inside a block' : "before the frame's end mark", end);
    if (rest.length > 0) throw mayBeHeader(rest) ? truncated("inside a frame's header", end) : this.#notAFrame(rest);
    if (this.expectsMore) throw truncated("before the stream's next frame", end);
    if (end === 0) throw truncated('before a frame begins', end);
  }

  /** Throws if `rest`, which looks like the start of a part, is rather a torn or damaged one and what came after it. */
  checkOnlyCut(rest: Uint8Array): void {
    // A notice vouches for the block's size, so whatever its body resembles is data.
    if (this.noticedBytes === 0 && endsLikeFrame(rest))
      throw corrupt('a block is torn or damaged, and more follows it', this.offset);
  }

  #scanBlock(bytes: Uint8Array, header: Header): BlockPart | undefined {
    const part = scanBlock(bytes, header, this.offset);
    if (!part) return undefined;
    if (part.head.plainBytes > this.#blockSize)
      throw corrupt(`a block claims ${part.head.plainBytes} bytes, and blockSize is ${this.#blockSize}`, this.offset);
    // A repair puts an end mark in the place of a torn block.
    if (this.noticedBytes > 0 && part.kind !== 'end' && this.noticedBytes !== part.length - part.bodyAt)
      throw corrupt('a block has another size than its notice gives', this.offset);
    return part;
  }

  #checkLink({ follows }: Header): void {
    const { offset } = this;
    if (offset > 0 && offset === this.#startOffset) return;
    if (!follows) {
      if (this.expectsMore) throw corrupt('a stream breaks off, and another begins', offset);
      return;
    }
    const due = this.cursor.link;
    if (due?.stream !== follows.stream) throw corrupt("a frame's stream does not begin in this input", offset);
    if (due.plainOffset !== follows.plainOffset || due.previous !== follows.previous)
      throw corrupt('a frame is missing, damaged or out of place', offset);
  }

  #notAFrame(bytes: Uint8Array): LatchpackError {
    if (this.expectsMore) return corrupt("the stream's next frame is missing", this.offset);
    const subject = this.offset === 0 ? 'The input' : 'What follows the last frame';
    const foreign = extras.foreignFormatOf?.(bytes);
    return wrongFormat(
      `${subject} is not a latchpack frame${foreign ? `; it looks like ${foreign}` : ''}`,
      this.offset,
    );
  }
}

/** Whether the bytes end as a frame does: in an end mark that follows from a checksum among them. */
export function endsLikeFrame(bytes: Uint8Array): boolean {
  const hasMarkAt = (at: number): boolean => bytes[at] === 0 && bytes[at + 1] === 0;
  // Without checksums an end mark is two zeros, and only a header shows that there is a frame.
  if (hasMarkAt(bytes.length - 2) && findHeader(bytes).header?.hasChecksums === false) return true;
  const markAt = bytes.length - CHECK_BYTES - 2;
  if (!hasMarkAt(markAt)) return false;
  const wordAt = (at: number): number => new ByteCursor(bytes, at).uint32();
  const check = wordAt(markAt + 2);
  for (let at = markAt - CHECK_BYTES; at >= 0; at--) if (blockCheck(NO_BYTES, 0, wordAt(at)) === check) return true;
  return false;
}

/** The plain size that the whole blocks of an input claim, up to the first fault. */
export function* claimedSize(bytes: Uint8Array): Steps<number> {
  const scanner = new FrameScanner();
  let total = 0;
  try {
    for (let count = 1; scanner.offset < bytes.length; count++) {
      const part = scanner.scan(bytes.subarray(scanner.offset));
      if (!part || scanner.offset + part.length > bytes.length) break;
      if (part.kind !== 'header') total += part.head.plainBytes;
      scanner.pass(part);
      if (count % PARTS_PER_STEP === 0) yield;
    }
  } catch (error) {
    // The decoder reports the fault when it gets there.
    if (!(error instanceof LatchpackError)) throw error;
  }
  return total;
}
