import { type Kernels, kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { loadWindow } from '../../kernels/lz-parser.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import { truncated } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockDecoder, Boundary, Coder, Sink } from '../codec.js';
import { WindowCoder } from '../window-coder.js';
import { badMatch, isPadding, NO_LIMIT, type Reading, type TokenFormat, type TokenReader } from './token-format.js';

export interface Extent {
  /** The plain size. The decoder stops there, and ignores what follows. */
  readonly size?: number | undefined;
  /** Whether a match that passes the size is corrupt, rather than cut. */
  readonly isExact?: boolean;
  /** The length of a header before the tokens. */
  readonly offset?: number;
}

/** The decoder of a bare stream of tokens. It hands on each token as soon as it has arrived. */
export class TokenDecoder implements Coder {
  /** Infinity where no size was given. */
  bytesLeft: number;
  readonly #reader: TokenReader;
  readonly #isExact: boolean;
  /** The start of a token that has not arrived whole. */
  #rest: Uint8Array = NO_BYTES;
  #restOffset: number;
  #carry = 0;

  constructor(reader: TokenReader, { size = Infinity, isExact = false, offset = 0 }: Extent) {
    this.#reader = reader;
    this.bytesLeft = size;
    this.#isExact = isExact;
    this.#restOffset = offset;
  }

  get bytesIn(): number {
    return this.#restOffset + (this.#reader.isBitPacked ? Math.sign(this.#carry) : 0);
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    for (let at = 0; at < input.length && this.bytesLeft > 0; ) {
      at += yield* this.#decodeSegment(input.subarray(at, at + SEGMENT_BYTES - this.#rest.length), sink);
      yield;
    }
    if (boundary !== 'end' || this.bytesLeft === 0) return;
    const end = this.#restOffset + this.#rest.length;
    if (this.bytesLeft !== Infinity) throw truncated(`${this.bytesLeft} bytes short of its size`, end);
    if (!isPadding(this.#reader, this.#rest, this.#carry)) throw truncated('inside a token', end);
  }

  /** Returns how much of `piece` it took. */
  *#decodeSegment(piece: Uint8Array, sink: Sink): Steps<number> {
    const restBytes = this.#rest.length;
    const bytes = restBytes > 0 ? concat([this.#rest, piece]) : piece;
    const wanted = Math.min(this.bytesLeft, SEGMENT_BYTES);
    const limit = this.#isExact ? Math.min(this.bytesLeft, NO_LIMIT) : NO_LIMIT;
    const { output, doneBytes, carry, fault } = yield* this.#reader.read(bytes, this.#carry, wanted, limit);

    // The first token took all of the old rest, so what full output left over can be offered again.
    const kept = output.length >= wanted ? doneBytes : bytes.length;
    this.#rest = bytes.slice(doneBytes, kept);
    this.#restOffset += doneBytes;
    this.#carry = carry;
    const plain = output.length > this.bytesLeft ? output.subarray(0, this.bytesLeft) : output;
    this.bytesLeft -= plain.length;
    sink.write(plain);
    if (fault) throw badMatch(fault, this.#restOffset);
    return kept - restBytes;
  }
}

/** For a frame whose payloads are bare tokens. */
export class TokenBlockDecoder implements BlockDecoder {
  readonly #reader: TokenReader;

  constructor(reader: TokenReader) {
    this.#reader = reader;
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const reader = this.#reader;
    const { output, doneBytes, carry, fault } = yield* reader.read(payload, 0, plainBytes, plainBytes);
    const isWhole = !fault && output.length === plainBytes && isPadding(reader, payload.subarray(doneBytes), carry);
    return isWhole ? output : undefined;
  }

  noteStored(plain: Uint8Array): Steps {
    return this.#reader.noteStored(plain);
  }

  save(): unknown {
    return this.#reader.save?.();
  }

  restore(history: Uint8Array): void {
    this.#reader.restore?.(history);
  }
}

const BIT_PACKED: readonly string[] = ['Arduino', 'Heatshrink', 'Lz77', 'Lzss'];

export class FastReader extends WindowCoder<Window> implements TokenReader {
  readonly isBitPacked: boolean;
  readonly #kernels: Kernels = kernels();
  readonly #format: TokenFormat;
  #plainBytes = 0;

  constructor(window: Window, format: TokenFormat) {
    super(window);
    this.isBitPacked = BIT_PACKED.includes(format.code);
    this.#format = format;
  }

  *read(bytes: Uint8Array, carry: number, wanted: number, limit: number): Steps<Reading> {
    const { call, memory, packed, plain, status } = this.#kernels;
    const { code, rules, positionAt } = this.#format;
    memory.set(bytes, packed);
    loadWindow(this.#kernels, this.window, rules, 0);
    this.#format.prepare?.(call);
    const produced = call[`read${code}`](bytes.length, carry, positionAt?.(this.#plainBytes) ?? 0, wanted, limit);
    const output = memory.subarray(plain, plain + produced);
    this.window.append(output);
    this.#plainBytes += produced;
    return { output, doneBytes: status[0], carry: status[1], fault: status[2] };
  }

  *noteStored(plain: Uint8Array): Steps {
    this.window.append(plain);
  }
}
