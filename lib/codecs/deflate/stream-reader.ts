import { SEGMENT_BYTES } from '../../kernels/instance.js';
import { ByteCursor } from '../../support/byte-cursor.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import { corrupt, truncated } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import { notGzip } from './gzip-wrapper.js';
import { faultOf, HAS_ENDED, type Inflater, NEEDS_INPUT } from './inflater.js';
import { Tally } from './tally.js';
import type { Dictionary, Wrapper } from './wrapper.js';

/** What the next byte is for. */
type Place = 'header' | 'blocks' | 'trailer' | 'after a member' | 'zeros' | 'ignored';

/** Decodes gzip, deflate or deflate-raw. It hands on each token once that has arrived, before any checksum covers it. */
export class StreamReader implements Coder {
  bytesIn = 0;
  readonly #wrapper: Wrapper;
  readonly #inflater: Inflater;
  readonly #layout: Generator<Place, never, number>;
  #place: Place;
  #tally: Tally;
  /** The start of a block's header or of a token that has not arrived whole. `bytesIn` does not count it. */
  #rest = NO_BYTES;
  #usedBits = 0;

  constructor(wrapper: Wrapper, dictionary: Dictionary | undefined, inflater: Inflater) {
    this.#wrapper = wrapper;
    this.#inflater = inflater;
    this.#tally = new Tally(wrapper);
    this.#layout = this.#readLayout(dictionary);
    this.#place = this.#layout.next().value;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // A gzip file ends in its last member's size.
    if (boundary === 'end' && this.bytesIn === 0 && this.#wrapper.hasMembers && input.length > 4) {
      sink.expect?.(new ByteCursor(input, input.length - 4).uint32());
    }
    for (let at = 0; at < input.length && this.#place !== 'ignored'; ) {
      const piece = input.subarray(at, at + SEGMENT_BYTES);
      if (this.#place === 'blocks') at += yield* this.#readBlocks(piece, at + piece.length < input.length, sink);
      else at += this.#readBytes(piece);
      yield;
    }
    if (boundary === 'end') this.#checkEnding();
  }

  /** All that lies around the blocks. It is sent each such byte, and resumed without one after the last block. */
  *#readLayout(dictionary: Dictionary | undefined): Generator<Place, never, number> {
    for (let first: number | undefined; ; ) {
      const header = this.#wrapper.readHeader(first === undefined ? 0 : this.bytesIn - 1, dictionary);
      let step = header.next();
      if (first !== undefined) step = header.next(first);
      while (!step.done) step = header.next(yield 'header');
      this.#inflater.start(step.value);
      yield 'blocks';

      const trailerOffset = this.bytesIn;
      const trailer = this.#tally.trailer();
      for (let at = 0; at < trailer.length; at++) {
        if ((yield 'trailer') === trailer[at]) continue;
        throw corrupt(`the ${at < 4 ? 'checksum' : 'size'} in the trailer does not match`, trailerOffset);
      }
      while (!this.#wrapper.hasMembers) yield 'ignored';

      const endOffset = this.bytesIn;
      first = yield 'after a member';
      while (first === 0) if ((yield 'zeros') !== 0) throw notGzip(endOffset);
      this.#tally = new Tally(this.#wrapper);
    }
  }

  /** Returns how much of `piece` it took. */
  #readBytes(piece: Uint8Array): number {
    let at = 0;
    while (at < piece.length && this.#place !== 'blocks' && this.#place !== 'ignored') {
      this.bytesIn++;
      this.#place = this.#layout.next(piece[at++]).value;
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
    if (hasEnded) this.#place = this.#layout.next().value;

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
