import { EscapeDecoder } from '../../hardware/escape/decoder.js';
import { EscapeEncoder } from '../../hardware/escape/encoder.js';
import type { EscapeToken } from '../../hardware/escape/out.js';
import { type EscapeSettings, MIN_LENGTH, toOptions } from '../../hardware/escape/settings.js';
import type { ByteInput } from '../../hardware/kit/circuit.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BlockDecoder, BlockEncoder, Coder } from '../codec.js';
import {
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  packAll,
  type TokenPacker,
  type TokenSyntax,
} from '../lz/circuit-coders.js';
import { TokenBlockDecoder } from '../lz/token-decoder.js';
import { BAD_DISTANCE, BAD_LENGTH, type TokenReader } from '../lz/token-format.js';
import { Simulation } from '../simulation.js';
import { fileDecoder, fileEncoder } from './raw.js';

const pack: TokenPacker<EscapeToken> = (bits, { size, bytes }) => bits.put(bytes, 8 * size);

/** The decoding circuit parses the bytes itself. This only finds how many of them are whole, valid tokens. */
function syntaxOf({ windowSize, escapeByte }: EscapeSettings): TokenSyntax<ByteInput> {
  return {
    isBitPacked: false,
    literal: (byte) => (byte === escapeByte ? [{ byte }, { byte }] : [{ byte }]),
    unpack(bits, inputs, plainOffset) {
      const take = (): number => inputs[inputs.push({ byte: bits.get(8) }) - 1].byte;
      const second = take() === escapeByte ? take() : escapeByte;
      if (second === escapeByte) return 1;
      const distance = second > escapeByte ? second - 1 : second;
      const length = take();
      if (distance > Math.min(windowSize, plainOffset)) return -BAD_DISTANCE;
      return length >= MIN_LENGTH && length <= distance ? length : -BAD_LENGTH;
    },
  };
}

function circuitReader(settings: EscapeSettings, hardware: Hardware): TokenReader {
  return new CircuitReader(new Simulation(new EscapeDecoder(toOptions(settings)), hardware), syntaxOf(settings));
}

export function blockEncoder(settings: EscapeSettings, hardware: Hardware): BlockEncoder {
  return circuitBlockEncoder(new Simulation(new EscapeEncoder(toOptions(settings)), hardware), packAll(pack));
}

export function blockDecoder(settings: EscapeSettings, hardware: Hardware): BlockDecoder {
  return new TokenBlockDecoder(circuitReader(settings, hardware));
}

export function rawEncoder(settings: EscapeSettings, hardware: Hardware): Coder {
  return fileEncoder(
    settings,
    new CircuitEncoder(new Simulation(new EscapeEncoder(toOptions(settings)), hardware), pack),
  );
}

export function rawDecoder(settings: EscapeSettings, hardware: Hardware): Coder {
  return fileDecoder(settings, (declared) => circuitReader(declared, hardware));
}
