// The layout of `parse: 'circuit'`, which a core can write without buffering. These bytes never change.
//
// All tokens up to the next flush or the end stand in one block with the fixed codes. When that block starts, nobody
// knows whether it will be the last, so it never is, and an empty last block follows it.
import { kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import { ByteQueue } from '../../support/byte-queue.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import { DeflateBitWriter } from './alphabet.js';
import type { Method, StreamWriter } from './encoder.js';
import { MIN_LENGTH, WINDOW_BYTES, type Wrapper } from './wrapper.js';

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

class CircuitRun implements Coder {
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
      this.#writer.write(sink, false, yield* this.#tokens.write(piece, true, bits));
      yield;
    }
    if (boundary === 'more' || (boundary === 'flush' && this.#place === 'after a flush')) return;

    if (this.#place === 'in a block') {
      this.#writer.write(sink, false, yield* this.#tokens.write(NO_BYTES, false, bits));
      bits.put(0, END_OF_BLOCK_BITS);
    }
    if (boundary === 'end') this.#putEmptyLastBlock();
    else this.#putEmptyStoredBlock();
    this.#place = 'after a flush';
    this.#writer.write(sink, boundary === 'end', bits.take());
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

/** `tokensAfter` makes a search whose window starts with the history that it is given. */
export function circuitParseOf(
  wrapper: Wrapper,
  tokensAfter: (history: Uint8Array | undefined) => TokenWriter,
): Method {
  return {
    // The header is the same for every size of the circuit.
    header: ({ dictionary }) => wrapper.header(undefined, { windowSize: WINDOW_BYTES, dictionary }),
    startRun: (writer, _tuning, history) => new CircuitRun(writer, tokensAfter(history)),
  };
}

/** Makes the circuit's choices with the search that lzss uses. */
export class FastTokenWriter implements TokenWriter {
  readonly pieceBytes: number = SEGMENT_BYTES;
  readonly #kernels = kernels();
  readonly #window: Window;
  readonly #settings: ParseSettings;
  readonly #waiting = new ByteQueue();

  constructor(windowSize: number, lookahead: number, history: Uint8Array | undefined) {
    this.#window = new Window(windowSize, undefined, history);
    this.#settings = {
      rules: { minDistance: 1, minLength: MIN_LENGTH, maxLength: lookahead },
      parser: (call, stop) => call.parseGreedy(stop),
    };
  }

  *write(piece: Uint8Array, willFollow: boolean, bits: DeflateBitWriter): Steps<Uint8Array> {
    const waiting = this.#waiting;
    const coded = [bits.take()];
    waiting.append(piece);
    // A token can be chosen once its longest match has arrived.
    const least = willFollow ? SEGMENT_BYTES + this.#settings.rules.maxLength : 1;
    while (waiting.length >= least) coded.push(yield* this.#writeSegment(bits));
    return concat(coded);
  }

  *#writeSegment(bits: DeflateBitWriter): Steps<Uint8Array> {
    const text = this.#waiting.bytes.subarray(0, SEGMENT_BYTES + this.#settings.rules.maxLength);
    const covered = yield* parse(this.#window, text, Math.min(text.length, SEGMENT_BYTES), this.#settings);
    this.#window.append(text.subarray(0, covered));
    this.#waiting.discard(covered);
    const { call, memory, packed, status } = this.#kernels;
    memory[packed] = bits.pending;
    const end = packed + call.writeFixedTokens(bits.pendingBits);
    bits.pendingBits = status[1];
    bits.pending = memory[end] & ((1 << bits.pendingBits) - 1);
    return memory.slice(packed, end);
  }
}
