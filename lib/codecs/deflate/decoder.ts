// Decodes gzip, deflate or deflate-raw. It hands on each token once that has arrived, before any checksum covers it.
import { SEGMENT_BYTES } from '../../kernels/instance.js';
import { ByteCursor } from '../../support/byte-cursor.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { type Boundary, type Coder, type Command, type Sink, Z_FINISH } from '../codec.js';
import { BLOCK_FAULTS, DeflateError } from './faults.js';
import { FastInflater, type Inflater } from './inflater.js';
import {
  type Dictionary,
  type FieldReader,
  GZIP_MAGIC,
  type HeaderSettings,
  notGzip,
  type Opening,
  Tally,
  WINDOW_BYTES,
  type Wrapper,
} from './wrapper.js';

export interface ReadingRules extends HeaderSettings {
  /**
   * What may follow a gzip member: more members and then zeros to the end, or more members until a zero ends the data,
   * as in node:zlib, or nothing.
   */
  readonly afterMember: 'members or padding' | 'members or a zero' | 'nothing';
}

/** What the next byte is for. */
type Place = 'header' | 'blocks' | 'trailer' | 'after a member' | 'padding' | 'ended';

/** After a member of fewer compressed bytes, more such are likely, and the inflater is given them in bulk. */
const SMALL_MEMBER_BYTES = 16384;

export class DeflateDecoder implements Coder {
  bytesIn = 0;
  extraAt: number | undefined;
  readonly #wrapper: Wrapper;
  readonly #rules: ReadingRules;
  readonly #inflater: Inflater;
  #layout!: FieldReader<void>;
  #place!: Place;
  /** The field that the layout waits for, as far as it has arrived. */
  #field = 0;
  #fieldBytes = 0;
  #wantedBytes = 0;
  #tally!: Tally;
  /** The start of a block's header or of a token that has not arrived whole. `bytesIn` does not count it. */
  #rest = NO_BYTES;
  #usedBits = 0;
  #wasMemberSmall = false;

  constructor(wrapper: Wrapper, rules: ReadingRules, inflater: Inflater = new FastInflater()) {
    this.#wrapper = wrapper;
    this.#rules = rules;
    this.#inflater = inflater;
    this.#start();
  }

  get hasEnded(): boolean {
    return this.#place === 'ended';
  }

  /** The input so far that belongs to the data, decoded or not. */
  get bytesTaken(): number {
    return this.bytesIn + this.#rest.length;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // A gzip file ends in its last member's size.
    if (boundary === 'end' && this.bytesIn === 0 && input[0] === (GZIP_MAGIC & 0xff) && input.length > 4) {
      sink.expect?.(new ByteCursor(input, input.length - 4).uint32());
    }
    let at = 0;
    while (at < input.length && !this.hasEnded) {
      const end = Math.min(at + SEGMENT_BYTES, input.length);
      const before = at;
      if (this.#place === 'after a member' && this.#wasMemberSmall)
        at += this.#readMembers(input.subarray(at, end), sink);
      if (at === before) at = this.#readFields(input, at, end);
      if (at < end && this.#place === 'blocks') {
        at += yield* this.#readBlocks(input.subarray(at, end), end < input.length, sink);
        at = this.#readFields(input, at, end);
      }
      yield;
    }
    if (at < input.length) this.extraAt ??= this.bytesIn;
    if (boundary === 'end') this.#checkEnding();
  }

  *obey(command: Command): Steps {
    if (command.kind === 'reset') this.#start();
    else if (command.kind === 'flush' && command.flush === Z_FINISH) this.#checkEnding();
  }

  #start(): void {
    this.bytesIn = this.bytesTaken;
    this.extraAt = undefined;
    this.#rest = NO_BYTES;
    this.#usedBits = 0;
    this.#layout = this.#readLayout();
    this.#advance();
  }

  /** Reads all that lies around the blocks, and sets the place. */
  *#readLayout(): FieldReader<void> {
    let hasMembers = false;
    for (let start: number | undefined = this.bytesIn; start !== undefined; ) {
      this.#place = 'header';
      const { wrapper, window }: Opening = yield* this.#wrapper.readHeader(start, this.#rules);
      this.#inflater.start(window);
      this.#tally = new Tally(wrapper);
      this.#place = 'blocks';
      yield 0;

      this.#place = 'trailer';
      const offset = this.bytesIn;
      const trailer = this.#tally.trailer();
      for (let field = 0; field < trailer.length; field++) {
        if ((yield 4) === trailer[field]) continue;
        const fault = field === 0 ? 'incorrect data check' : 'incorrect length check';
        throw new DeflateError(fault, `the ${field === 0 ? 'checksum' : 'size'} in the trailer does not match`, offset);
      }
      hasMembers ||= wrapper.hasMembers && this.#rules.afterMember !== 'nothing';
      this.#wasMemberSmall = this.bytesIn - start < SMALL_MEMBER_BYTES;
      start = hasMembers ? yield* this.#findNextMember() : undefined;
    }
    this.#place = 'ended';
  }

  /** Returns its offset, or undefined if the data has ended. */
  *#findNextMember(): FieldReader<number | undefined> {
    this.#place = 'after a member';
    const first = yield 1;
    const offset = this.bytesIn - 1;
    if (first === 0) this.extraAt = offset;
    if (this.#rules.afterMember === 'members or padding' && first !== (GZIP_MAGIC & 0xff)) {
      this.#place = 'padding';
      if (first === 0) while ((yield 1) === 0);
      throw notGzip(offset);
    }
    if (first === 0) {
      this.bytesIn = offset;
      return undefined;
    }
    // That byte is part of the next header's first field.
    this.#field = first;
    this.#fieldBytes = 1;
    return offset;
  }

  #advance(): void {
    const field = this.#field;
    this.#field = this.#fieldBytes = 0;
    this.#wantedBytes = this.#layout.next(field).value ?? 0;
  }

  /** Returns where it stopped, which is before `end` if blocks begin, or if a member or the data has ended. */
  #readFields(input: Uint8Array, start: number, end: number): number {
    let at = start;
    while (at < end && this.#wantedBytes > 0) {
      this.bytesIn++;
      this.#field |= input[at++] << (8 * this.#fieldBytes++);
      if (this.#fieldBytes === this.#wantedBytes) this.#advance();
      if (this.#place === 'after a member') break;
    }
    return at;
  }

  /** Returns how much of `piece` it took. */
  #readMembers(piece: Uint8Array, sink: Sink): number {
    const members = this.#inflater.readMembers?.(piece);
    if (!members) return 0;
    this.bytesIn += members.doneBytes;
    sink.write(members.output);
    return members.doneBytes;
  }

  /** Returns how much of `piece` it took. */
  *#readBlocks(piece: Uint8Array, isMoreAtHand: boolean, sink: Sink): Steps<number> {
    const rest = this.#rest;
    const { output, doneBytes, doneBits, outcome } = yield* this.#inflater.read([rest, piece], this.#usedBits);
    const hasEnded = outcome === 'has ended';
    const consumed = doneBytes + (hasEnded ? Math.sign(doneBits) : 0);
    // Once one header or token has been read, the old rest is used up, and the caller can offer the new one again.
    this.#rest = NO_BYTES;
    this.bytesIn += consumed;
    this.#usedBits = hasEnded ? 0 : doneBits;
    this.#tally.add(output);
    sink.write(output);
    if (hasEnded) this.#advance();
    else if (outcome !== 'needs input' && outcome !== 'is full')
      throw new DeflateError(outcome, BLOCK_FAULTS[outcome], this.bytesIn);

    if (outcome !== 'needs input' || isMoreAtHand) return consumed - rest.length;
    if (consumed < rest.length + piece.length)
      this.#rest = concat([rest.subarray(consumed), piece.subarray(Math.max(consumed - rest.length, 0))]);
    return piece.length;
  }

  #checkEnding(): void {
    const place = this.#place;
    if (place !== 'header' && place !== 'blocks' && place !== 'trailer') return;
    const end = this.bytesTaken;
    const where =
      place === 'blocks'
        ? 'before the end of its last block'
        : end === 0
          ? 'before a header begins'
          : `inside a ${place}`;
    throw new DeflateError('unexpected end of file', `The input ends ${where}`, end);
  }
}

/** The decoder of `format: 'gzip'` and the deflate formats. It reads a stream of any window. */
export function decoderOf(
  wrapper: Wrapper,
  { dictionary }: { readonly dictionary: Dictionary | undefined },
  inflater?: Inflater,
): Coder {
  return new DeflateDecoder(
    wrapper,
    { dictionary, windowSize: WINDOW_BYTES, afterMember: 'members or padding' },
    inflater,
  );
}
