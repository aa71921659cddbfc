import { SEGMENT_BYTES } from '../../kernels/instance.js';
import { ByteCursor } from '../../support/byte-cursor.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import { corrupt, truncated } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import { GZIP_MAGIC, notGzip } from './gzip-wrapper.js';
import { faultOf, HAS_ENDED, type Inflater, NEEDS_INPUT } from './inflater.js';
import { Tally } from './tally.js';
import type { Dictionary, FieldReader, Wrapper } from './wrapper.js';

/** What the next byte is for. */
type Place = 'header' | 'blocks' | 'trailer' | 'after a member' | 'ignored';

/** Decodes gzip, deflate or deflate-raw. It hands on each token once that has arrived, before any checksum covers it. */
export class StreamReader implements Coder {
  bytesIn = 0;
  readonly #wrapper: Wrapper;
  readonly #inflater: Inflater;
  readonly #layout: FieldReader<void>;
  #place: Place = 'header';
  /** The field that the layout waits for, as far as it has arrived. */
  #field = 0;
  #fieldBytes = 0;
  #wantedBytes = 0;
  #tally: Tally;
  /** The start of a block's header or of a token that has not arrived whole. `bytesIn` does not count it. */
  #rest = NO_BYTES;
  #usedBits = 0;

  constructor(wrapper: Wrapper, dictionary: Dictionary | undefined, inflater: Inflater) {
    this.#wrapper = wrapper;
    this.#inflater = inflater;
    this.#tally = new Tally(wrapper);
    this.#layout = this.#readLayout(dictionary);
    this.#advance();
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // A gzip file ends in its last member's size.
    if (boundary === 'end' && this.bytesIn === 0 && this.#wrapper.hasMembers && input.length > 4) {
      sink.expect?.(new ByteCursor(input, input.length - 4).uint32());
    }
    for (let at = 0; at < input.length && this.#place !== 'ignored'; ) {
      const end = Math.min(at + SEGMENT_BYTES, input.length);
      at = this.#readBytes(input, at, end);
      if (at < end && this.#place === 'blocks') {
        at += yield* this.#readBlocks(input.subarray(at, end), end < input.length, sink);
        at = this.#readBytes(input, at, end);
      }
      yield;
    }
    if (boundary === 'end') this.#checkEnding();
  }

  /** Reads all that lies around the blocks, and sets the place. */
  *#readLayout(dictionary: Dictionary | undefined): FieldReader<void> {
    for (let offset = 0; ; ) {
      this.#inflater.start(yield* this.#wrapper.readHeader(offset, dictionary));
      this.#place = 'blocks';
      yield 0;

      this.#place = 'trailer';
      offset = this.bytesIn;
      const trailer = this.#tally.trailer();
      for (let field = 0; field < trailer.length; field++) {
        if ((yield 4) === trailer[field]) continue;
        throw corrupt(`the ${field === 0 ? 'checksum' : 'size'} in the trailer does not match`, offset);
      }
      if (!this.#wrapper.hasMembers) break;

      this.#place = 'after a member';
      offset = this.bytesIn;
      const first = yield 1;
      if (first === 0) while ((yield 1) === 0);
      if (first !== GZIP_MAGIC[0]) throw notGzip(offset);
      // That byte is part of the next header's first field.
      this.#field = first;
      this.#fieldBytes = 1;
      this.#place = 'header';
      this.#tally = new Tally(this.#wrapper);
    }
    this.#place = 'ignored';
  }

  #advance(): void {
    const field = this.#field;
    this.#field = this.#fieldBytes = 0;
    this.#wantedBytes = this.#layout.next(field).value ?? 0;
  }

  /** Returns where it stopped, which is before `end` if blocks begin or the stream is over. */
  #readBytes(input: Uint8Array, start: number, end: number): number {
    let at = start;
    while (at < end && this.#place !== 'blocks' && this.#place !== 'ignored') {
      this.bytesIn++;
      this.#field |= input[at++] << (8 * this.#fieldBytes++);
      if (this.#fieldBytes === this.#wantedBytes) this.#advance();
    }
    return at;
  }

  /** Returns how much of `piece` it took. */
  *#readBlocks(piece: Uint8Array, isMoreAtHand: boolean, sink: Sink): Steps<number> {
    const rest = this.#rest;
    const { output, doneBytes, doneBits, outcome } = yield* this.#inflater.read([rest, piece], this.#usedBits);
    const hasEnded = outcome === HAS_ENDED;
    const consumed = doneBytes + (hasEnded ? Math.sign(doneBits) : 0);
    this.bytesIn += consumed;
    this.#usedBits = hasEnded ? 0 : doneBits;
    this.#tally.add(output);
    sink.write(output);
    if (outcome > HAS_ENDED) throw faultOf(outcome, this.bytesIn);
    if (hasEnded) this.#advance();

    // Once one header or token has been read, the old rest is used up, and the caller can offer the new one again.
    this.#rest = NO_BYTES;
    if (outcome !== NEEDS_INPUT || isMoreAtHand) return consumed - rest.length;
    this.#rest = concat([rest.subarray(consumed), piece.subarray(Math.max(consumed - rest.length, 0))]);
    return piece.length;
  }

  #checkEnding(): void {
    const end = this.bytesIn + this.#rest.length;
    if (this.#place === 'blocks') throw truncated('before the end of its last block', end);
    if (this.#place === 'header' || this.#place === 'trailer') {
      throw truncated(end === 0 ? 'before a header begins' : `inside a ${this.#place}`, end);
    }
  }
}
