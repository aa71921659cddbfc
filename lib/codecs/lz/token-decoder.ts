import { kernels, SEGMENT_BYTES } from '../../kernels/instance.js';
import { loadWindow, type MatchRules } from '../../kernels/lz-parser.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import type { Boundary, Coder, Sink } from '../codec.js';
import { checkEnding, impossibleLength } from './token-faults.js';

/** Decodes whole tokens until it has `wanted` bytes or more. Returns their count. */
export type TokenReader = (firstBit: number, packedBytes: number, wanted: number) => number;

/** The fast decoder of a bare stream of tokens. It hands on each token as soon as it has arrived. */
export class TokenDecoder implements Coder {
  readonly #window: Window;
  readonly #rules: MatchRules;
  readonly #readTokens: TokenReader;
  /** Infinity where no size was given. */
  #bytesLeft: number;
  /** The start of a token that has not arrived whole. */
  #rest: Uint8Array = NO_BYTES;
  #restOffset = 0;
  #usedBits = 0;

  constructor(window: Window, rules: MatchRules, readTokens: TokenReader, size: number | undefined) {
    this.#window = window;
    this.#rules = rules;
    this.#readTokens = readTokens;
    this.#bytesLeft = size ?? Infinity;
  }

  get bytesIn(): number {
    return this.#restOffset + Math.sign(this.#usedBits);
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    for (let at = 0; at < input.length && this.#bytesLeft > 0; ) {
      at += this.#decodeSegment(input.subarray(at, at + SEGMENT_BYTES - this.#rest.length), sink);
      yield;
    }
    if (boundary === 'end') checkEnding(this.#rest, this.#usedBits, this.#restOffset, this.#bytesLeft);
  }

  /** Returns how much of `piece` it took. */
  #decodeSegment(piece: Uint8Array, sink: Sink): number {
    const instance = kernels();
    const { call, memory, packed, plain } = instance;
    const restBytes = this.#rest.length;
    memory.set(this.#rest, packed);
    memory.set(piece, packed + restBytes);
    loadWindow(instance, this.#window, this.#rules);
    const wanted = Math.min(this.#bytesLeft, SEGMENT_BYTES);
    const produced = this.#readTokens(this.#usedBits, restBytes + piece.length, wanted);

    const consumedBits = call.consumedBits.value;
    const consumed = consumedBits >> 3;
    // The first token took all of the old rest, so what full output left over can be offered again.
    const kept = produced >= wanted ? consumed : restBytes + piece.length;
    this.#rest = memory.slice(packed + consumed, packed + kept);
    this.#restOffset += consumed;
    this.#usedBits = consumedBits & 7;

    const output = memory.subarray(plain, plain + Math.min(produced, this.#bytesLeft));
    this.#bytesLeft -= output.length;
    this.#window.append(output);
    sink.write(output);
    if (call.metBadToken.value) throw impossibleLength(this.#restOffset);
    return kept - restBytes;
  }
}
