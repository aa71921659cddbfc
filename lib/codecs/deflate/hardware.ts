// The hardware engine: PAHL-LZSS-C chooses the tokens, and PAHL-LZSS-D obeys them.
import type { ByteInput } from '../../hardware/kit/circuit.js';
import { EmptyWindowLzssC, PahlLzssD } from '../../hardware/pahl/one-way.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import type { Coder } from '../codec.js';
import { ByteFeeder, RUN_BYTES } from '../lz/circuit-coders.js';
import { Simulation } from '../simulation.js';
import {
  type Code,
  type DeflateBitWriter,
  DISTANCE_SPANS,
  FIRST_LENGTH_SYMBOL,
  fixedCodes,
  LENGTH_SPANS,
  type Span,
} from './alphabet.js';
import { circuitParseOf, type TokenWriter } from './circuit-encoder.js';
import { decoderOf } from './decoder.js';
import type { Settings } from './definition.js';
import { DeflateEncoder } from './encoder.js';
import { HardwareInflater } from './hardware-inflater.js';
import { MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES, type Wrapper } from './wrapper.js';

const THRESHOLD = MIN_LENGTH - 1;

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
class HardwareTokenWriter implements TokenWriter {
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

export function hardwareEncoderOf(wrapper: Wrapper, settings: Settings, hardware: Hardware): Coder {
  const { windowSize, lookahead } = settings;
  const method = circuitParseOf(wrapper, (dictionary) => {
    const circuit = new EmptyWindowLzssC({ windowSize, lookahead, threshold: THRESHOLD, fill: 0, dictionary });
    return new HardwareTokenWriter(new Simulation(circuit, hardware), windowSize);
  });
  return new DeflateEncoder(wrapper, settings, method);
}

/** The circuit has the greatest sizes, so that it reads any encoder's stream. */
export function hardwareDecoderOf(wrapper: Wrapper, settings: Settings, hardware: Hardware): Coder {
  const sizes = { windowSize: WINDOW_BYTES, lookahead: MAX_LENGTH, threshold: THRESHOLD };
  const build = (): PahlLzssD => new PahlLzssD({ ...sizes, dictionary: settings.dictionary?.tail });
  return decoderOf(wrapper, settings, new HardwareInflater(build, hardware));
}
