import { type Kernels, kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { type Parser, parse } from '../../kernels/lz-parser.js';
import { ByteQueue } from '../../support/byte-queue.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { BlockEncoder, Boundary, Coder, Sink } from '../codec.js';
import { FastBlockEncoder } from './block-coders.js';
import type { TokenFormat } from './token-format.js';

/** A priced parse plans this far past the tokens that it keeps, so that the seams cost next to nothing. */
const PLANNING_BYTES = 2048;

/** The fast encoder of a bare stream of tokens. Its segments do not depend on how the input is cut. */
export class TokenEncoder implements Coder {
  bytesIn = 0;
  readonly #kernels: Kernels = kernels();
  readonly #window: Window;
  readonly #format: TokenFormat;
  readonly #parser: Parser;
  readonly #waiting = new ByteQueue();
  /** The last byte or group of the output, which later tokens will change. */
  #held: Uint8Array = NO_BYTES;
  #carry = 0;

  constructor(window: Window, format: TokenFormat, parser: Parser) {
    this.#window = window;
    this.#format = format;
    this.#parser = parser;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const waiting = this.#waiting;
    const full = SEGMENT_BYTES + Math.max(this.#format.rules.maxLength, PLANNING_BYTES);
    for (let at = 0; at < input.length; ) {
      const piece = input.subarray(at, at + full - waiting.length);
      waiting.append(piece);
      at += piece.length;
      this.bytesIn += piece.length;
      if (waiting.length < full) break;
      yield* this.#encodeSegment(sink);
      yield;
    }
    if (boundary !== 'end') return;
    while (waiting.length > 0) {
      yield* this.#encodeSegment(sink);
      yield;
    }
    sink.write(this.#held);
  }

  *#encodeSegment(sink: Sink): Steps {
    const { code, rules, positionAt } = this.#format;
    const text = this.#waiting.bytes;
    const covered = yield* parse(this.#window, text, Math.min(text.length, SEGMENT_BYTES), {
      rules,
      parser: this.#parser,
    });
    const { call, memory, packed, status } = this.#kernels;
    memory.set(this.#held, packed);
    this.#format.prepare?.(call);
    const bytes = call[`write${code}`](this.#held.length, this.#carry, positionAt?.(this.bytesIn - text.length) ?? 0);
    this.#held = memory.slice(packed + status[0], packed + bytes);
    this.#carry = status[1];
    sink.write(memory.subarray(packed, packed + status[0]));
    this.#window.append(text.subarray(0, covered));
    this.#waiting.discard(covered);
  }
}

/** For a frame whose payloads are bare tokens. */
export function tokenBlockEncoder(window: Window, format: TokenFormat, parser: Parser): BlockEncoder {
  const { call } = kernels();
  return new FastBlockEncoder(window, { rules: format.rules, parser }, () => {
    format.prepare?.(call);
    return call[`write${format.code}`](0, 0, 0);
  });
}
