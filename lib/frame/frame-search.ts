// Finds the frame from which to go on after damage. The data may itself hold `.lpk` files, which are stored as they
// are, so a valid header alone proves nothing. A header is taken at once if it continues the damaged stream, or if
// the damaged frame plainly ends before it. Any other is taken unless what follows shows that the frame goes on.
import { rereadLimitAt } from '../codecs/codec.js';
import { LONG_BLOCK_BYTES } from '../support/block-size.js';
import { ByteCursor } from '../support/byte-cursor.js';
import { beginAlike } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';
import { type BlockPart, type BlockRules, holdsUncoded, parseBlock } from './block-head.js';
import { CHECK_BYTES } from './checksum.js';
import { findHeader, type Header, holdsMagic, MAGIC, MAX_HEADER_BYTES } from './header.js';
import { type HeldInput, STARVED } from './held-input.js';
import { endsLikeFrame, type FrameScanner } from './scanner.js';
import { continuesFrom } from './stream-cursor.js';

/** A coded block cannot be checked after damage, but other bytes seldom pass for this many heads in a row. */
const CONVINCING_HEADS = 16;
/** How far a search looks past a header. If the frames there still do not follow one another, they are data. */
const MOST_AHEAD_BYTES = 2 ** 25;
/** Less than this before a header, with no sign of another header, is noise on a link and not the start of a frame. */
const CHATTER_BYTES = 256;
/** The two end marks, without their checksums. */
const END_MARKS: readonly (readonly number[])[] = [
  [0x00, 0x00],
  [0x00, 0x80, 0x40],
];
const SHORTEST_MARK_BYTES = 6;
const LONGEST_MARK_BYTES = 7;

/** Without a header, `at` is where the search stopped. */
interface Found {
  readonly at: number;
  readonly header?: Header | undefined;
}

/** A place between two blocks of a frame. */
interface Place {
  readonly at: number;
  readonly check: number;
  /** Whether the block before was the end mark. */
  readonly hasEnded?: boolean;
}

/** What is known of the damage that a search started from. */
interface Gap {
  readonly offset: number;
  /** Set if the damage is inside a frame. */
  readonly rules: BlockRules | undefined;
  readonly stream: number | undefined;
  readonly plainOffset: number;
  readonly expectsMore: boolean;
  /** Whether it could be a frame whose header is lost. */
  readonly beginsLikeHeader: boolean;
  /** Whether the input ends inside the block that failed. */
  readonly isCut: boolean;
  /** Whether the data before it or in it is known to hold frames. */
  holdsFrames: boolean;
  /** Where the heads lead from the block that failed, for as long as they are possible. */
  trail: Place | undefined;
}

function beginsLikeHeader(bytes: Uint8Array): boolean {
  return MAGIC.filter((byte, index) => bytes[index] === byte).length >= 2;
}

export class FrameSearch {
  readonly #input: HeldInput;
  readonly #blockSize: number;
  #gap!: Gap;
  #rereadBytes = 0;
  #holdsFrames = false;
  /** A look ahead has found nothing against the headers before this offset. */
  #clearedTo = 0;
  #inputEndsLikeFrame: boolean | undefined;

  constructor(input: HeldInput, blockSize = Infinity) {
    this.#input = input;
    this.#blockSize = blockSize;
  }

  get isOverBudget(): boolean {
    return this.#rereadBytes > rereadLimitAt(this.#input.end);
  }

  notePlain(plain: Uint8Array): void {
    this.#holdsFrames ||= holdsMagic(plain);
  }

  /** `scanner` stands at the fault. `failed` is the block there, if its head is possible. */
  *nextFrame(scanner: FrameScanner, failed: BlockPart | undefined): Steps<Found> {
    const input = this.#input;
    const { offset } = scanner;
    yield* input.need(offset + MAGIC.length);
    this.#gap = this.#gapAt(scanner, failed);
    this.#rereadBytes += failed?.length ?? 0;
    // A notice vouches for the size of a block that is cut short.
    if (this.#gap.isCut && scanner.noticedBytes > 0) return { at: input.end };
    for (let from = Math.max(input.start, offset - MAX_HEADER_BYTES); ; yield) {
      const found = yield* this.#nextHeader(from);
      const { at, header } = found;
      if (!header) return found;
      const dataEnd = at + header.length <= offset ? at + 1 : yield* this.#dataEnd(at, header);
      if (dataEnd === undefined) return found;
      this.#gap.holdsFrames = true;
      from = dataEnd;
    }
  }

  #gapAt({ offset, header: rules, cursor, expectsMore }: FrameScanner, failed: BlockPart | undefined): Gap {
    const bytes = this.#input.from(offset);
    const check = failed?.head.check;
    const hasTrail = failed && check !== undefined && failed.kind !== 'end';
    return {
      offset,
      rules,
      stream: cursor.link?.stream ?? check,
      plainOffset: cursor.plainOffset,
      expectsMore,
      beginsLikeHeader: beginsLikeHeader(bytes),
      isCut: failed !== undefined && failed.length > bytes.length,
      holdsFrames: this.#holdsFrames,
      trail: hasTrail ? { at: offset + failed.length, check } : undefined,
    };
  }

  /** Gives undefined if the header is to be taken. Otherwise it gives an offset up to which no header is. */
  *#dataEnd(at: number, header: Header): Steps<number | undefined> {
    const gap = this.#gap;
    if (continuesFrom(header.follows, gap)) return undefined;
    // This frame is repeated or late. After a stream's end, it could be from another stream that begins alike.
    const isInStream = gap.rules !== undefined || gap.expectsMore || at === gap.offset;
    if (isInStream && header.follows && header.follows.stream === gap.stream) return at + 1;
    if (at < this.#clearedTo) return undefined;
    if (this.#frameEndsAt(at) && (at <= gap.offset || (yield* this.#confirmTrail(at)) === undefined)) return undefined;
    if (gap.isCut && this.#isInputCut(at)) return at + 1;
    return yield* this.#lookAhead(at, header);
  }

  /** Frames that were appended to a torn block reach the end of the input. Frames that are its data do not. */
  #isInputCut(from: number): boolean {
    this.#inputEndsLikeFrame ??= endsLikeFrame(this.#input.from(from));
    return !this.#inputEndsLikeFrame;
  }

  /** Whether the bytes before `at` show that the damaged frame is over, so that a live link need not wait for more. */
  #frameEndsAt(at: number): boolean {
    const { offset, rules, trail, expectsMore, beginsLikeHeader, holdsFrames, plainOffset } = this.#gap;
    if (at <= offset) return !expectsMore;
    if (rules?.hasChecksums === false || (trail?.hasEnded && trail.at === at)) return true;
    if (holdsFrames) return false;
    if (this.#followsEndMark(offset, at)) return true;
    // The gap is a damaged end mark, or it is noise between two streams.
    if (rules) return at - offset <= SHORTEST_MARK_BYTES && plainOffset > 0;
    return at - offset < CHATTER_BYTES && !beginsLikeHeader && !expectsMore;
  }

  /** Whether the bytes from `start` to `end` finish with something in the shape of an end mark. */
  #followsEndMark(start: number, end: number): boolean {
    const tail = this.#input
      .from(Math.max(start, end - LONGEST_MARK_BYTES))
      .subarray(0, Math.min(end - start, LONGEST_MARK_BYTES));
    const [mark, check] = [tail.subarray(0, -CHECK_BYTES), tail.subarray(-CHECK_BYTES)];
    const isMark = (sizes: readonly number[]): boolean =>
      mark.length >= sizes.length && beginAlike(mark.subarray(-sizes.length), sizes);
    return END_MARKS.some(isMark) && check.some((byte) => byte !== 0);
  }

  /**
   * Walks the frames from a doubtful header. If they follow one another for longer than a block can be, no block holds
   * them. They are data if the damaged frame's heads, its end mark or its successor turn up first.
   */
  *#lookAhead(start: number, first: Header): Steps<number | undefined> {
    const gap = this.#gap;
    const blockBytes = Math.min(gap.rules?.blockBytes ?? LONG_BLOCK_BYTES, this.#blockSize);
    const farthest = start + MOST_AHEAD_BYTES;
    for (let [at, header, unbrokenFrom] = [start, first, start]; ; yield) {
      const enough = unbrokenFrom + blockBytes;
      const { heldTo } = yield* this.#follow({ at: at + header.length, check: header.check }, header, enough, true);
      if (heldTo > enough) return this.#clear(at);
      // A frame that holds across the trail's next head shows that the trail is false.
      if (gap.trail && at < gap.trail.at && gap.trail.at < heldTo) gap.trail = undefined;
      const next = yield* this.#nextHeader(heldTo, farthest);
      // Two streams can begin alike, so a successor of the frame just walked is no sign.
      if (continuesFrom(next.header?.follows, gap) && !(next.at === heldTo && this.#followsItsMark(next)))
        return next.at;
      if (next.at > heldTo || next.at === farthest) {
        // Every header before the trail's next head must first have had its chance to show that.
        const isTrailDue = !next.header || next.at >= (gap.trail?.at ?? 0);
        const trailAt = isTrailDue ? yield* this.#confirmTrail(start) : undefined;
        if (trailAt !== undefined) return trailAt;
        // After the remains of another header, an end mark belongs to that frame, and not to the damaged one.
        const endsGap = this.#followsEndMark(heldTo, next.at) && !beginsLikeHeader(this.#input.from(heldTo));
        if (next.at === farthest || endsGap) return next.at;
        unbrokenFrom = next.at;
      }
      if (!next.header) return this.#clear(at);
      [at, header] = [next.at, next.header];
    }
  }

  #followsItsMark({ at, header }: Found): boolean {
    return new ByteCursor(this.#input.from(at - CHECK_BYTES)).uint32() === header?.follows?.previous;
  }

  #clear(lastHeaderAt: number): undefined {
    this.#clearedTo = lastHeaderAt + 1;
  }

  /** Gives the trail's next head, if that lies after `start` and the heads from there are real or hold up to a cut. */
  *#confirmTrail(start: number): Steps<number | undefined> {
    const { trail, rules } = this.#gap;
    if (!trail || !rules || trail.hasEnded || trail.at <= start) return undefined;
    const { heldTo, isCut } = yield* this.#follow(trail, rules, trail.at);
    if (heldTo > trail.at || (isCut && this.#isInputCut(start))) return Math.min(trail.at, this.#input.end);
    this.#gap.trail = undefined;
    return undefined;
  }

  /**
   * Follows one frame's heads until they are known to be real past `enough`, and gives how far they are.
   * If `isStrict`, a checksum that fails ends the walk.
   */
  *#follow(
    from: Place,
    rules: BlockRules,
    enough: number,
    isStrict = false,
  ): Steps<{ heldTo: number; isCut?: boolean }> {
    const input = this.#input;
    const unconfirmedEnds: number[] = [];
    let heldTo = from.at;
    for (let { at, check } = from; heldTo <= enough; yield) {
      const bytes = input.from(at);
      const part = parseBlock(bytes, rules);
      if (part === 'impossible' || (part && part.head.plainBytes > this.#blockSize)) break;
      if (!part || part.length > bytes.length) {
        if (input.isEnded) return { heldTo, isCut: true };
        yield* input.need(at + (part?.length ?? bytes.length + 1));
        continue;
      }
      at += part.length;
      unconfirmedEnds.push(at);
      const holds = this.#holds(part, bytes, check);
      // Where an outer head stands between two blocks of an inner frame, the walk would go on along the outer heads.
      if (holds === false && isStrict) break;
      if (holds || unconfirmedEnds.length === CONVINCING_HEADS) {
        const end = holds ? at : unconfirmedEnds[0];
        if (unconfirmedEnds.length > 2 && this.#hasStrayed(heldTo, end, unconfirmedEnds)) break;
        heldTo = end;
        unconfirmedEnds.splice(0, holds ? CONVINCING_HEADS : 1);
      }
      if (part.kind === 'end') break;
      check = part.head.check ?? check;
    }
    return { heldTo };
  }

  /** A walk that has lost its way can land on a later frame's heads. That frame's header then lies in what it skipped. */
  #hasStrayed(start: number, end: number, landings: readonly number[]): boolean {
    const last = landings[landings.length - 1];
    const bytes = this.#input.from(start).subarray(0, last - start);
    if (!this.isOverBudget) this.#rereadBytes += end - start;
    for (let from = 0; !this.isOverBudget; ) {
      const found = findHeader(bytes.subarray(from, end - start));
      const { header } = found;
      if (!header) break;
      from += found.at + header.length;
      for (let at = from; at < bytes.length; ) {
        if (landings.includes(start + at)) return true;
        const part = parseBlock(bytes.subarray(at), header);
        if (typeof part !== 'object' || part.kind === 'end') break;
        at += part.length;
        this.#rereadBytes += part.bodyAt;
      }
    }
    return false;
  }

  /** Undefined for a block that cannot be checked. */
  #holds(part: BlockPart, bytes: Uint8Array, before: number): boolean | undefined {
    if (part.kind === 'end') return holdsUncoded(part, bytes, before);
    if (part.kind === 'coded' || part.head.check === undefined || this.isOverBudget) return undefined;
    const holds = holdsUncoded(part, bytes, before);
    if (!holds) this.#rereadBytes += part.length;
    return holds;
  }

  /** With `farthest`, it stops there and keeps the bytes that it passes. Without, it moves the trail over them. */
  *#nextHeader(from: number, farthest = Infinity): Steps<Found> {
    const input = this.#input;
    for (let at = from; ; yield STARVED) {
      const found = findHeader(input.from(at), !input.isEnded);
      at += found.at;
      if (at >= farthest) return { at: farthest };
      if (farthest === Infinity) this.#leaveBehind(at);
      if (found.header || input.isEnded) return { at, header: found.header };
    }
  }

  #leaveBehind(offset: number): void {
    const gap = this.#gap;
    while (gap.trail && gap.rules && !gap.trail.hasEnded && gap.trail.at < offset) {
      const { at, check } = gap.trail;
      const part = parseBlock(this.#input.from(at), gap.rules);
      if (!part) break;
      gap.trail =
        part === 'impossible'
          ? undefined
          : { at: at + part.length, check: part.head.check ?? check, hasEnded: part.kind === 'end' };
    }
    const unreadHeadAt = gap.trail && !gap.trail.hasEnded ? gap.trail.at : Infinity;
    this.#input.discardBefore(Math.min(offset - LONGEST_MARK_BYTES, unreadHeadAt));
  }
}
