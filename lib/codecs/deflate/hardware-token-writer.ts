import type { ByteInput } from '../../hardware/kit/circuit.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import type { Steps } from '../../support/steps.js';
import { ByteFeeder, RUN_BYTES } from '../lz/circuit-coders.js';
import type { Simulation } from '../simulation.js';
import { type Code, DISTANCE_SPANS, FIRST_LENGTH_SYMBOL, fixedCodes, LENGTH_SPANS, type Span } from './alphabet.js';
import type { DeflateBitWriter } from './bits.js';
import type { TokenWriter } from './circuit-encoder.js';

function putValue(
  bits: DeflateBitWriter,
  code: Code,
  firstSymbol: number,
  spans: readonly Span[],
  value: number,
): void {
  const rank = spans.findLastIndex(({ least }) => least <= value);
  code.write(bits, firstSymbol + rank);
  bits.put(value - spans[rank].least, spans[rank].extraBits);
}

/** The circuit makes the tokens, and this packs them. */
export class HardwareTokenWriter implements TokenWriter {
  readonly pieceBytes: number = RUN_BYTES;
  readonly #codes = fixedCodes();
  readonly #feeder: ByteFeeder<LzssToken>;
  readonly #windowSize: number;

  constructor(simulation: Simulation<ByteInput, LzssToken>, windowSize: number) {
    this.#feeder = new ByteFeeder(simulation);
    this.#windowSize = windowSize;
  }

  *write(piece: Uint8Array, willFollow: boolean, bits: DeflateBitWriter): Steps<Uint8Array> {
    const pack = (token: LzssToken): void => this.#pack(bits, token);
    yield* this.#feeder.feed(piece, pack);
    if (!willFollow) yield* this.#feeder.finish(pack);
    return bits.take();
  }

  #pack(bits: DeflateBitWriter, token: LzssToken): void {
    const { literals, distances } = this.#codes;
    if (token.flag) {
      putValue(bits, literals, FIRST_LENGTH_SYMBOL, LENGTH_SPANS, token.length);
      putValue(bits, distances, 0, DISTANCE_SPANS, this.#windowSize - token.position);
    } else {
      literals.write(bits, token.byte);
    }
  }
}
