import { kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { type ParseSettings, parse } from '../../kernels/lz-parser.js';
import { ByteQueue } from '../../support/byte-queue.js';
import { concat } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { DeflateBitWriter } from './bits.js';
import type { TokenWriter } from './circuit-encoder.js';
import { MIN_LENGTH } from './wrapper.js';

/** Makes the circuit's choices with the search that lzss uses. */
export class FastTokenWriter implements TokenWriter {
  readonly pieceBytes: number = SEGMENT_BYTES;
  readonly #kernels = kernels();
  readonly #window: Window;
  readonly #settings: ParseSettings;
  readonly #waiting = new ByteQueue();

  constructor(window: Window, lookahead: number) {
    this.#window = window;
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
