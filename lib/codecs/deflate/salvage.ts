// Reads the sound members of a damaged gzip file. A member's checksum comes at its end, so its compressed bytes are
// held until it has been decoded once without output, and only then is it decoded for the reader.
//
// The data may itself hold gzip files, which lie unchanged in stored blocks and would pass for members. So the search
// for the next member also looks for the heads of stored blocks. A row of members that starts within such a block
// counts only if it goes on past the block's end, which inner members cannot do, or right up to the end of the input.
import { ByteQueue } from '../../support/byte-queue.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { type Boundary, type Coder, type Damage, NOWHERE, rereadLimitAt, type Sink } from '../codec.js';
import { DeflateDecoder, type ReadingRules } from './decoder.js';
import { DeflateError } from './faults.js';
import { GZIP, notGzip, startsMember, WINDOW_BYTES } from './wrapper.js';

const ONE_MEMBER: ReadingRules = { dictionary: undefined, windowSize: WINDOW_BYTES, afterMember: 'nothing' };
/** A member is fed in pieces that double from the first size to the second, so that a short one costs little. */
const FIRST_PIECE_BYTES = 1024;
const PIECE_BYTES = 65536;
/** The start of a gzip header, or a stored block's length and its complement. */
const MARK_BYTES = 4;
const SIZE_FIELD_BYTES = 4;

/** It yields true when it needs more input. */
type Search<Result = void> = Generator<boolean, Result, void>;

/** Where a member ends, or where its fault was met. */
interface Trial {
  readonly end: number;
  readonly fault?: DeflateError['fault'];
}

/** Where a member ends whose blocks all held, and whose trailer did not. */
function endOfWhole({ end, fault }: Trial): number | undefined {
  if (fault === 'incorrect data check') return end + SIZE_FIELD_BYTES;
  return fault === 'incorrect length check' ? end : undefined;
}

export class MemberSalvager implements Coder {
  /** Also where the waiting bytes start. All offsets here count from the start of the input. */
  bytesIn = 0;
  readonly #report: (damage: Damage) => void;
  readonly #waiting = new ByteQueue();
  readonly #search = this.#readMembers();
  #sink = NOWHERE;
  #isAllHere = false;
  #failedBytes = 0;
  /** The end of the last stored block whose head the search has passed. */
  #storedEnd = 0;
  /** Where a stored block's length was refused. The length and its complement are within two bytes of it. */
  #badStoredAt = -Infinity;

  constructor(report: (damage: Damage) => void) {
    this.#report = report;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#sink = sink;
    for (let at = 0; at < input.length; at += PIECE_BYTES) {
      this.#waiting.append(input.subarray(at, at + PIECE_BYTES));
      while (this.#search.next().value === false) yield;
    }
    this.#isAllHere = boundary === 'end';
    if (this.#isAllHere) while (!this.#search.next().done) yield;
    if (this.#waiting.length === 0) this.#waiting.recycle();
  }

  *#readMembers(): Search {
    yield* this.#has(MARK_BYTES);
    let isGzip = startsMember(this.#waiting.bytes, 0);
    while (yield* this.#has(this.bytesIn + 1)) {
      const trial = yield* this.#decode(this.bytesIn, NOWHERE);
      if (!trial.fault) {
        yield* this.#deliver(trial.end);
        continue;
      }
      const offset = this.bytesIn;
      const isPadding = (yield* this.#skipZeros()) && offset > 0;
      if (isPadding) return;
      const soundEnd = yield* this.#findMembers(this.bytesIn === offset ? trial : undefined);
      isGzip ||= soundEnd > this.bytesIn;
      if (isGzip) this.#report({ offset, length: this.bytesIn - offset });
      yield* this.#deliver(soundEnd);
    }
    if (!isGzip) throw notGzip(0);
  }

  /** Skips to the next members that are sound and the file's own, or to the input's end. Returns where they end. */
  *#findMembers(failed: Trial | undefined): Search<number> {
    const failedEnd = failed && endOfWhole(failed);
    for (let trial = failed; ; ) {
      if (trial) this.#pass(trial);
      if (!(yield* this.#seekHeader())) return this.bytesIn;
      // No block reaches past its member, so what looked like the head of one was chance.
      if (this.bytesIn === failedEnd) this.#storedEnd = 0;
      let soundEnd = this.bytesIn;
      for (
        trial = yield* this.#decode(soundEnd, NOWHERE);
        !trial.fault;
        trial = yield* this.#decode(soundEnd, NOWHERE)
      ) {
        soundEnd = trial.end;
        if (soundEnd > this.#storedEnd || !(yield* this.#has(soundEnd + 1))) return soundEnd;
      }
      this.#discardTo(soundEnd);
    }
  }

  /** Steps into a failed member. A torn one claims the start of whatever was appended, so its bytes are searched too. */
  #pass({ end, fault }: Trial): void {
    if (fault === 'invalid stored block lengths') this.#badStoredAt = end;
    this.#failedBytes += end - this.bytesIn;
    const isOverBudget = this.#failedBytes > rereadLimitAt(end);
    if (isOverBudget) this.#discardTo(end);
    // What failed at its first byte may be the head of a stored block, and the search must see that.
    else if (startsMember(this.#waiting.bytes, 0)) this.#discardTo(this.bytesIn + 1);
  }

  /** Discards all before the next gzip header. False if there is none. */
  *#seekHeader(): Search<boolean> {
    while (yield* this.#has(this.bytesIn + MARK_BYTES)) {
      const bytes = this.#waiting.bytes.subarray(0, PIECE_BYTES);
      let at = 0;
      for (; at + MARK_BYTES <= bytes.length && !startsMember(bytes, at); at++) this.#noteStoredHead(bytes, at);
      this.#discardTo(this.bytesIn + at);
      if (at + MARK_BYTES <= bytes.length) return true;
      yield false;
    }
    this.#discardTo(this.bytesIn + this.#waiting.length);
    return false;
  }

  #noteStoredHead(bytes: Uint8Array, at: number): void {
    const offset = this.bytesIn + at;
    const agreeingBytes =
      Number((bytes[at] ^ bytes[at + 2]) === 0xff) + Number((bytes[at + 1] ^ bytes[at + 3]) === 0xff);
    const mayBeDamaged = offset > this.#badStoredAt && offset <= this.#badStoredAt + 2;
    if (agreeingBytes < (mayBeDamaged ? 1 : 2)) return;
    const length = Math.max(bytes[at] | (bytes[at + 1] << 8), 0xffff ^ (bytes[at + 2] | (bytes[at + 3] << 8)));
    this.#storedEnd = Math.max(this.#storedEnd, offset + MARK_BYTES + length);
  }

  /** Gives true if nothing else follows them. */
  *#skipZeros(): Search<boolean> {
    while (yield* this.#has(this.bytesIn + 1)) {
      const bytes = this.#waiting.bytes.subarray(0, PIECE_BYTES);
      const other = bytes.findIndex((byte) => byte !== 0);
      this.#discardTo(this.bytesIn + (other < 0 ? bytes.length : other));
      if (other >= 0) return false;
      yield false;
    }
    return true;
  }

  *#deliver(end: number): Search {
    while (this.bytesIn < end) this.#discardTo((yield* this.#decode(this.bytesIn, this.#sink)).end);
  }

  *#decode(start: number, sink: Sink): Search<Trial> {
    const decoder = new DeflateDecoder(GZIP, ONE_MEMBER);
    try {
      for (let at = start, size = FIRST_PIECE_BYTES; !decoder.hasEnded; size = Math.min(2 * size, PIECE_BYTES)) {
        const hasMore = yield* this.#has(at + 1);
        const piece = hasMore ? this.#waiting.bytes.subarray(at - this.bytesIn, at - this.bytesIn + size) : NO_BYTES;
        for (const _ of decoder.code(piece, hasMore ? 'more' : 'end', sink)) yield false;
        at += piece.length;
      }
    } catch (error) {
      if (!(error instanceof DeflateError)) throw error;
      return { end: start + decoder.bytesTaken, fault: error.fault };
    }
    return { end: start + decoder.bytesIn };
  }

  /** Waits until the input reaches this offset. False if it has ended before. */
  *#has(end: number): Search<boolean> {
    while (this.bytesIn + this.#waiting.length < end && !this.#isAllHere) yield true;
    return this.bytesIn + this.#waiting.length >= end;
  }

  #discardTo(offset: number): void {
    this.#waiting.discard(offset - this.bytesIn);
    this.bytesIn = offset;
  }
}
