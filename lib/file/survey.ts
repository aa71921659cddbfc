// Finds a file's frames from their block heads, and where its whole blocks end. Appending and ranges share this,
// so a reader sees just the blocks that a repair would keep.
import { type BlockPart, type BlockRules, holdsUncoded, parseBlock } from '../frame/block-head.js';
import { findHeader } from '../frame/header.js';
import { FrameScanner, type Part } from '../frame/scanner.js';
import { continuesFrom, type StreamLink } from '../frame/stream-cursor.js';
import { bitsFor } from '../support/bytes.js';
import { corrupt, hasCode, LatchpackError } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import type { PackedBytes } from './packed-bytes.js';

const PARTS_PER_STEP = 64;
/** A payload often ends in a zero or two of its own, and so may an end mark. */
const USUAL_ZEROS = 8;
/** Bytes that are no heads seldom pass for more than this many in a row. */
const STRAY_BLOCKS = 4;
/** The two sizes in a head take at most this much. */
const SIZES_BYTES = 6;
const BYTES_PER_STEP = 16384;

interface FramePlace {
  readonly offset: number;
  /** The plain bytes before it, by the heads of the frames there. */
  readonly plainOffset: number;
  /** Whether the sizes in its heads are known to be right, from the next frame's link or from decoding it. */
  isVerified: boolean;
}

/** A head that is impossible only because zeros took the place of its end is torn, and not damaged. */
function scanBeforeZeros(scanner: FrameScanner, bytes: Uint8Array, zerosFrom: number): Part | undefined {
  try {
    return scanner.scan(bytes);
  } catch {
    return scanner.scan(bytes.subarray(0, Math.max(zerosFrom - scanner.offset, 0)));
  }
}

/** Whether block heads lead from `start` exactly to the end of the bytes. */
function leadsToEnd(bytes: Uint8Array, start: number, rules: BlockRules): boolean {
  let at = start;
  while (at < bytes.length) {
    const part = parseBlock(bytes.subarray(at), rules);
    if (typeof part !== 'object') return false;
    at += part.length;
  }
  return at === bytes.length;
}

/**
 * Whether the bytes hold more block heads in a row than chance explains. A third of all places pass for a head, so a
 * row that may end anywhere must be long. One that ends with the bytes has had only one try.
 */
function* holdsRowOfBlocks(bytes: Uint8Array, rules: BlockRules): Steps<boolean> {
  const longRow = bitsFor(bytes.length) + 2;
  // By where a row starts, how many more heads before it would make it count.
  const missing = new Uint8Array(bytes.length + 1).fill(longRow).fill(STRAY_BLOCKS + 1, -1);
  for (let at = bytes.length - 1; at > 0; at--) {
    if (at % BYTES_PER_STEP === 0) yield;
    const part = parseBlock(bytes.subarray(at), rules);
    if (typeof part !== 'object' || part.kind === 'end' || at + part.length > bytes.length) continue;
    missing[at] = missing[at + part.length] - 1;
    if (missing[at] === 0) return true;
  }
  return false;
}

/** Whether the bytes hold a later frame of the stream that has come as far as `link`. */
function holdsSuccessor(bytes: Uint8Array, link: StreamLink | undefined): boolean {
  for (let found = findHeader(bytes), rest = bytes; found.header; found = findHeader(rest)) {
    const { follows } = found.header;
    // A stream has no name before its first block, but its data would not begin with a frame that continues another.
    if (link ? continuesFrom(follows, link) : follows && rest === bytes) return true;
    rest = rest.subarray(found.at + 1);
  }
  return false;
}

export class Survey {
  readonly frames: FramePlace[] = [];
  plainBytes = 0;
  /** It stands after the last whole block. What follows is part of one block or header, and then perhaps zeros. */
  readonly scanner: FrameScanner = new FrameScanner();
  /** Set unless the file ends with a finished stream. */
  cut: LatchpackError | undefined;
  /** A torn block with no notice that holds a header or a row of heads. Its own head may be damaged, and they real. */
  doubtfulTail: Uint8Array | undefined;
  readonly #file: PackedBytes;
  readonly #zerosFrom: number;
  /** Whether a notice has said that the last frame's data holds frames. */
  #holdsFrames = false;

  private constructor(file: PackedBytes, zerosFrom: number) {
    this.#file = file;
    this.#zerosFrom = zerosFrom;
  }

  /** Throws unless the file is frames, of which only the last may be cut short. */
  static *of(file: PackedBytes): Steps<Survey> {
    const survey = new Survey(file, yield* file.zerosFrom());
    yield* survey.#walk();
    yield* survey.#checkTail();
    return survey;
  }

  /** Throws unless the frame's heads give its true size. */
  *verify(index: number): Steps {
    const frame = this.frames[index];
    if (!frame.isVerified)
      yield* this.#file.decode(frame.offset, this.frames[index + 1]?.offset ?? this.scanner.offset);
    frame.isVerified = true;
  }

  *#walk(): Steps {
    const { scanner, frames } = this;
    const file = this.#file;
    for (let count = 1; scanner.offset < file.size; count++) {
      const { offset } = scanner;
      const bytes = file.headAt(offset);
      const part = scanBeforeZeros(scanner, bytes, this.#zerosFrom);
      if (!part || offset + part.length > file.size) break;
      if (part.kind === 'header') {
        // The scanner has compared the link's offset with the heads.
        if (part.header.follows?.isVerified) frames[frames.length - 1].isVerified = true;
        this.#holdsFrames = false;
        frames.push({ offset, plainOffset: this.plainBytes, isVerified: false });
      } else {
        if (offset + part.length > this.#zerosFrom && !(yield* this.#ownsItsZeros(part))) break;
        if (part.length === part.bodyAt && !holdsUncoded(part, bytes, scanner.cursor.check))
          throw corrupt("a mark's checksum fails", offset);
        this.#holdsFrames ||= part.kind === 'notice';
        this.plainBytes += part.head.plainBytes;
      }
      scanner.pass(part);
      if (count % PARTS_PER_STEP === 0) yield;
    }
  }

  /** After a power cut, a file can have its new length with zeros for its last bytes. Only a checksum can tell. */
  *#ownsItsZeros(part: BlockPart): Steps<boolean> {
    const file = this.#file;
    const { offset, cursor } = this.scanner;
    const end = offset + part.length;
    if (part.kind !== 'coded') return holdsUncoded(part, yield* file.read(offset, end), cursor.check);
    try {
      yield* file.decode(this.frames[this.frames.length - 1].offset, end);
      return true;
    } catch (error) {
      if (hasCode(error, 'ERR_LATCHPACK_CORRUPT') && error.offset === offset) return false;
      // A run with a new dictionary cannot decode the old frame, and must still be able to start.
      if (hasCode(error, 'ERR_LATCHPACK_MISMATCH') && file.size - this.#zerosFrom <= USUAL_ZEROS) return true;
      throw error;
    }
  }

  /**
   * Damage can make a head claim more bytes than the file has left. What follows it then looks like a torn block,
   * but holds whole ones, which a repair must not drop.
   */
  *#checkTail(): Steps {
    const { scanner } = this;
    const { offset, header } = scanner;
    const tornBytes = Math.max(this.#zerosFrom - offset, 0);
    const end = Math.min(offset + tornBytes + USUAL_ZEROS, this.#file.size);
    const tail = yield* this.#file.read(offset, end);
    try {
      scanner.checkEnding(tail.subarray(0, tornBytes));
    } catch (error) {
      if (!hasCode(error, 'ERR_LATCHPACK_TRUNCATED')) throw error;
      this.cut = error;
    }
    if (tornBytes > 0 && end === this.#file.size) scanner.checkOnlyCut(tail);
    if (!header || scanner.noticedBytes > 0) return;
    if (findHeader(tail).header || (yield* holdsRowOfBlocks(tail, header))) this.doubtfulTail = tail;
    if (holdsSuccessor(tail, scanner.cursor.link) || (yield* this.#hidesWholeBlocks(tail, tornBytes, header)))
      throw corrupt("a block's size is damaged", offset);
    try {
      // This shows that the walk followed real heads.
      yield* this.verify(this.frames.length - 1);
    } catch (error) {
      if (!hasCode(error, 'ERR_LATCHPACK_MISMATCH')) throw error;
      // Without the frame's dictionary, a header that the walk has passed over is the only sign that it did not.
      const start = Math.max(this.frames[this.frames.length - 1].offset + 1, offset - STRAY_BLOCKS * header.blockBytes);
      if (!this.#holdsFrames && findHeader(yield* this.#file.read(start, end)).header)
        throw corrupt('a torn frame has another after it', offset);
    }
  }

  /**
   * A killed writer leaves no end mark to go by, but its blocks reach the end of the file. So a head is damaged if its
   * block is sound once one bit of its sizes is changed. Only a checksum counts, as data can look like any heads.
   */
  *#hidesWholeBlocks(tail: Uint8Array, tornBytes: number, rules: BlockRules): Steps<boolean> {
    for (let bit = 0; rules.hasChecksums && bit < 8 * Math.min(SIZES_BYTES, tail.length); bit++) {
      const mended = tail.with(bit >> 3, tail[bit >> 3] ^ (1 << (bit & 7)));
      const part = parseBlock(mended, rules);
      if (typeof part !== 'object' || part.length > tornBytes || !leadsToEnd(mended, part.length, rules)) continue;
      try {
        const { offset } = this.frames[this.frames.length - 1];
        yield* this.#file.decode(offset, this.scanner.offset, undefined, mended.subarray(0, part.length));
        return true;
      } catch (error) {
        if (!(error instanceof LatchpackError)) throw error;
      }
    }
    return false;
  }
}
