import { EscapeDecoder } from '../../hardware/escape/decoder.js';
import { EscapeEncoder } from '../../hardware/escape/encoder.js';
import type { EscapeToken } from '../../hardware/escape/out.js';
import { type EscapeSettings, MIN_LENGTH } from '../../hardware/escape/settings.js';
import type { ByteInput } from '../../hardware/kit/circuit.js';
import type { Parser } from '../../kernels/lz-parser.js';
import { Window } from '../../support/window.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BlockEncoder, Coder } from '../codec.js';
import {
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  packAll,
  type TokenPacker,
  type TokenSyntax,
} from '../lz/circuit-coders.js';
import { FastReader } from '../lz/fast-reader.js';
import { TokenEncoder, tokenBlockEncoder } from '../lz/token-encoder.js';
import { BAD_DISTANCE, BAD_LENGTH, type TokenFormat, type TokenReader } from '../lz/token-format.js';
import { Simulation } from '../simulation.js';

export interface EscapeEngine {
  blockEncoder(settings: EscapeSettings): BlockEncoder;
  bodyEncoder(settings: EscapeSettings): Coder;
  reader(settings: EscapeSettings): TokenReader;
}

const parser: Parser = (call, stop) => call.parseEscape(stop);

function kernelSetup({ windowSize, escapeByte }: EscapeSettings): [Window, TokenFormat] {
  const rules = { minDistance: MIN_LENGTH, minLength: MIN_LENGTH, maxLength: windowSize };
  return [new Window(windowSize, undefined), { code: 'Escape', rules, positionAt: () => escapeByte }];
}

export const fastEngine: EscapeEngine = {
  blockEncoder: (settings) => tokenBlockEncoder(...kernelSetup(settings), parser),
  bodyEncoder: (settings) => new TokenEncoder(...kernelSetup(settings), parser),
  reader: (settings) => new FastReader(...kernelSetup(settings)),
};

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

export function hardwareEngine(hardware: Hardware): EscapeEngine {
  return {
    blockEncoder: (settings) =>
      circuitBlockEncoder(new Simulation(new EscapeEncoder(settings), hardware), packAll(pack)),
    bodyEncoder: (settings) => new CircuitEncoder(new Simulation(new EscapeEncoder(settings), hardware), pack),
    reader: (settings) => new CircuitReader(new Simulation(new EscapeDecoder(settings), hardware), syntaxOf(settings)),
  };
}
