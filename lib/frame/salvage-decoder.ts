// Reads frames as decoder.ts does, but skips from damage to the next valid header. It keeps each part's bytes until
// the part has held, because a torn block claims the start of whatever was appended after it.
import { BLOCK_BYTES, type Boundary, type Coder, type Sink } from '../codecs/codec.js';
import { ByteQueue } from '../support/byte-queue.js';
import { tailOf } from '../support/bytes.js';
import { hasCode, LatchpackError } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import { BlockReader, holdsUncoded } from './block-reader.js';
import type { LinkResolver } from './decoder.js';
import { findHeader, MAX_HEADER_BYTES } from './header.js';
import { type BlockPart, FrameScanner, type Part } from './scanner.js';

/** Failed blocks overlap where frames were torn in a row. This much of that is allowed for each byte of input. */
const REREADS_PER_BYTE = 4;
const FREE_REREAD_BYTES = 16 * BLOCK_BYTES;

/** A stretch of the input that `salvage` skipped. It is empty where a frame lacks only its end. */
export interface Damage {
  readonly offset: number;
  readonly length: number;
}

/** The blocks that follow a failed one, for as long as their checksums show that they belong to its frame. */
interface Trail {
  readonly scanner: FrameScanner;
  readonly check: number;
}

interface Gap {
  readonly offset: number;
  trail: Trail | undefined;
}

export class SalvageDecoder implements Coder {
  /** Also where the waiting bytes start, after any that are held back. */
  bytesIn = 0;
  readonly #resolve: LinkResolver;
  readonly #report: (damage: Damage) => void;
  readonly #waiting = new ByteQueue();
  #scanner = new FrameScanner();
  #blocks!: BlockReader;
  /** Set while it is skipping. */
  #gap: Gap | undefined;
  #failedBytes = 0;
  /** How many last bytes of the block that was just verified are kept, as they could begin a header. */
  #heldBackBytes = 0;

  constructor(resolve: LinkResolver, report: (damage: Damage) => void) {
    this.#report = report;
    this.#resolve = resolve;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    for (let at = 0; at < input.length; at += BLOCK_BYTES) {
      this.#waiting.append(input.subarray(at, at + BLOCK_BYTES));
      yield* this.#advance(false, sink);
    }
    if (boundary === 'end') yield* this.#advance(true, sink);
    if (this.#waiting.length === 0) this.#waiting.clear(true);
  }

  /** Each of the three ways to go on gives false if it needs more input. */
  *#advance(isEnd: boolean, sink: Sink): Steps {
    for (let goesOn = true; goesOn; yield) {
      const gap = this.#gap;
      if (!gap) goesOn = yield* this.#readPart(isEnd, sink);
      else goesOn = gap.trail ? this.#follow(gap, gap.trail, isEnd) : this.#seek(gap, isEnd);
    }
  }

  *#readPart(isEnd: boolean, sink: Sink): Steps<boolean> {
    const bytes = this.#waiting.bytes.subarray(this.#heldBackBytes);
    if (bytes.length === 0 && !this.#scanner.header) return false;
    const part = wholePart(this.#scanner, bytes);
    if (part === 'short' && !isEnd) return false;
    if (typeof part === 'string') {
      this.#beginGap(undefined);
    } else if (part.kind === 'header') {
      // A header that holds is no damage, so a missing dictionary or an unknown codec is still an error.
      const { header } = part;
      this.#blocks = new BlockReader(this.#resolve(header, this.bytesIn), header.check);
      this.#pass(part, 0);
    } else if (yield* this.#readBlock(part, bytes, sink)) {
      this.#pass(part, unfinishedHeaderIn(bytes.subarray(0, part.length)));
    } else {
      this.#failedBytes += part.length;
      this.#scanner.pass(part);
      const { check } = part.head;
      const hasTrail = check !== undefined && part.kind !== 'end' && !this.#isOverBudget;
      this.#beginGap(hasTrail ? { scanner: this.#scanner, check } : undefined);
    }
    return true;
  }

  *#readBlock(part: BlockPart, bytes: Uint8Array, sink: Sink): Steps<boolean> {
    // Without this, a header every few bytes could have the same 64 KiB decoded again for each.
    if (this.#isOverBudget && findHeader(bytes.subarray(0, part.length)).isWhole) return false;
    try {
      yield* this.#blocks.read(part, bytes, this.bytesIn, sink);
      return true;
    } catch (error) {
      if (hasCode(error, 'ERR_LATCHPACK_CORRUPT')) return false;
      throw error;
    }
  }

  /** The data may itself be frames, which are stored as they are. Their headers must not pass for the file's own. */
  #follow(gap: Gap, trail: Trail, isEnd: boolean): boolean {
    const bytes = this.#waiting.bytes.subarray(trail.scanner.offset - this.bytesIn);
    const part = wholePart(trail.scanner, bytes);
    if (part === 'short' && !isEnd) return false;
    gap.trail = undefined;
    if (typeof part === 'string' || part.kind === 'header' || part.kind === 'coded') return true;
    if (!holdsUncoded(part, bytes, trail.check)) {
      this.#failedBytes += part.length;
      return true;
    }
    trail.scanner.pass(part);
    this.#discard(trail.scanner.offset - this.bytesIn);
    if (part.kind !== 'end') gap.trail = { scanner: trail.scanner, check: part.head.check as number };
    return true;
  }

  #seek({ offset }: Gap, isEnd: boolean): boolean {
    const { at, isWhole } = findHeader(this.#waiting.bytes, !isEnd);
    this.#discard(at);
    if (!isWhole && !isEnd) return false;
    this.#gap = undefined;
    this.#scanner = new FrameScanner(this.bytesIn);
    this.#report({ offset, length: Math.max(this.bytesIn - offset, 0) });
    return true;
  }

  get #isOverBudget(): boolean {
    return this.#failedBytes > FREE_REREAD_BYTES + REREADS_PER_BYTE * this.bytesIn;
  }

  #pass(part: Part, heldBackBytes: number): void {
    this.#scanner.pass(part);
    this.#waiting.discard(this.#heldBackBytes + part.length - heldBackBytes);
    this.#heldBackBytes = heldBackBytes;
    this.bytesIn += part.length;
  }

  /** The first bytes of the next header can by chance make a torn block whole, so the search begins with those. */
  #beginGap(trail: Trail | undefined): void {
    this.#gap = { offset: this.bytesIn, trail };
    this.bytesIn -= this.#heldBackBytes;
    this.#heldBackBytes = 0;
  }

  #discard(count: number): void {
    this.#waiting.discard(count);
    this.bytesIn += count;
  }
}

function wholePart(scanner: FrameScanner, bytes: Uint8Array): Part | 'short' | 'damaged' {
  try {
    const part = scanner.scan(bytes);
    return part && part.length <= bytes.length ? part : 'short';
  } catch (error) {
    if (error instanceof LatchpackError) return 'damaged';
    throw error;
  }
}

/** How many of the last bytes could begin a header that goes on after them. */
function unfinishedHeaderIn(bytes: Uint8Array): number {
  for (let rest = tailOf(bytes, MAX_HEADER_BYTES); ; ) {
    const { at, isWhole } = findHeader(rest, true);
    if (!isWhole) return rest.length - at;
    rest = rest.subarray(at + 1);
  }
}
