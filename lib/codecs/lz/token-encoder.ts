import { kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import { ByteQueue } from '../../support/byte-queue.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { Boundary, Coder, Sink } from '../codec.js';

/** Writes the last parse after the first `usedBits` of the packed bytes. Returns the bits in all. */
export type TokenWriter = (usedBits: number) => number;

/** A priced parse plans this far past the tokens that it keeps, so that the seams cost next to nothing. */
const PLANNING_BYTES = 2048;

/** The fast encoder of a bare stream of tokens. Its segments do not depend on how the input is cut. */
export class TokenEncoder implements Coder {
  bytesIn = 0;
  readonly #window: Window;
  readonly #settings: ParseSettings;
  readonly #writeTokens: TokenWriter;
  readonly #waiting = new ByteQueue();
  #openByte = 0;
  #openBits = 0;

  constructor(window: Window, settings: ParseSettings, writeTokens: TokenWriter) {
    this.#window = window;
    this.#settings = settings;
    this.#writeTokens = writeTokens;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const waiting = this.#waiting;
    const full = SEGMENT_BYTES + Math.max(this.#settings.rules.maxLength + 1, PLANNING_BYTES);
    for (let at = 0; at < input.length; ) {
      const piece = input.subarray(at, at + full - waiting.length);
      waiting.append(piece);
      at += piece.length;
      this.bytesIn += piece.length;
      if (waiting.length < full) break;
      this.#encodeSegment(sink);
      yield;
    }
    if (boundary !== 'end') return;
    while (waiting.length > 0) {
      this.#encodeSegment(sink);
      yield;
    }
    if (this.#openBits > 0) sink.write(Uint8Array.of(this.#openByte));
  }

  #encodeSegment(sink: Sink): void {
    const { memory, packed } = kernels();
    const text = this.#waiting.bytes;
    const covered = parse(this.#window, text, Math.min(text.length, SEGMENT_BYTES), this.#settings);
    memory[packed] = this.#openByte;
    const bits = this.#writeTokens(this.#openBits);
    const end = packed + (bits >> 3);
    this.#openByte = memory[end];
    this.#openBits = bits & 7;
    sink.write(memory.subarray(packed, end));
    this.#window.append(text.subarray(0, covered));
    this.#waiting.discard(covered);
  }
}
