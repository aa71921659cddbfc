// The layout of `parse: 'circuit'`, which a core can write without buffering. These bytes never change.
//
// All tokens up to the next flush or the end stand in one block with the fixed codes. When that block starts, nobody
// knows whether it will be the last, so it never is, and an empty last block follows it.
import { NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import { DeflateBitWriter } from './bits.js';
import type { StreamWriter } from './stream-writer.js';

/** A block starts with three bits: whether it is the last, and above that its type. */
const STORED_BLOCK = 0b000;
const FIXED_BLOCK = 0b010;
const LAST_FIXED_BLOCK = 0b011;
/** The fixed code for the end of a block is this many zeros. */
const END_OF_BLOCK_BITS = 7;

/** One engine's search, with its window. */
export interface TokenWriter {
  /** The most bytes that it takes in one step. */
  readonly pieceBytes: number;
  /**
   * Adds the fixed codes of those tokens that later input cannot change, or of all if no more `willFollow`.
   * Returns all whole bytes so far.
   */
  write(piece: Uint8Array, willFollow: boolean, bits: DeflateBitWriter): Steps<Uint8Array>;
}

export class CircuitParseEncoder implements Coder {
  bytesIn = 0;
  readonly #writer: StreamWriter;
  readonly #tokens: TokenWriter;
  readonly #bits = new DeflateBitWriter();
  #place: 'start' | 'in a block' | 'after a flush' = 'start';

  constructor(writer: StreamWriter, tokens: TokenWriter) {
    this.#writer = writer;
    this.#tokens = tokens;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const bits = this.#bits;
    if (input.length > 0 && this.#place !== 'in a block') {
      bits.put(FIXED_BLOCK, 3);
      this.#place = 'in a block';
    }
    for (let at = 0; at < input.length; at += this.#tokens.pieceBytes) {
      const piece = input.subarray(at, at + this.#tokens.pieceBytes);
      this.bytesIn += piece.length;
      this.#writer.tally.add(piece);
      this.#writer.write(yield* this.#tokens.write(piece, true, bits), false, sink);
      yield;
    }
    if (boundary === 'more' || (boundary === 'flush' && this.#place === 'after a flush')) return;

    if (this.#place === 'in a block') {
      this.#writer.write(yield* this.#tokens.write(NO_BYTES, false, bits), false, sink);
      bits.put(0, END_OF_BLOCK_BITS);
    }
    if (boundary === 'end') this.#putEmptyLastBlock();
    else this.#putEmptyStoredBlock();
    this.#place = 'after a flush';
    this.#writer.write(bits.take(), boundary === 'end', sink);
  }

  #putEmptyLastBlock(): void {
    this.#bits.put(LAST_FIXED_BLOCK, 3);
    this.#bits.put(0, END_OF_BLOCK_BITS);
    this.#bits.padToByte();
  }

  #putEmptyStoredBlock(): void {
    this.#bits.put(STORED_BLOCK, 3);
    this.#bits.padToByte();
    this.#bits.put(0, 16);
    this.#bits.put(0xffff, 16);
  }
}
