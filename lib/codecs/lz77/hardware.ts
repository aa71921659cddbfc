import type { ByteInput } from '../../hardware/kit/circuit.js';
import { PahlC, PahlD } from '../../hardware/pahl/one-way.js';
import { type PahlSettings, positionBits } from '../../hardware/pahl/settings.js';
import type { Lz77Token } from '../../hardware/pahl/tokens.js';
import { bitsFor } from '../../support/bytes.js';
import type { Hardware } from '../circuit-monitor.js';
import {
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  packAll,
  type TokenPacker,
  type TokenSyntax,
} from '../lz/circuit-coders.js';
import { circuitOptions, type PahlEngine } from '../lz/pahl-link.js';
import { tokenBlockDecoder } from '../lz/token-decoder.js';
import { BAD_LENGTH, type TokenReader } from '../lz/token-format.js';
import { Simulation } from '../simulation.js';

function packerOf(settings: PahlSettings): TokenPacker<Lz77Token> {
  return (bits, { position, length, byte }) => {
    bits.put(position, positionBits(settings));
    bits.put(length, bitsFor(settings.lookahead));
    bits.put(byte, 8);
  };
}

function syntaxOf(settings: PahlSettings): TokenSyntax<Lz77Token> {
  return {
    isBitPacked: true,
    literal: (byte) => [{ position: 0, length: 0, byte }],
    unpack(bits, tokens) {
      const position = bits.get(positionBits(settings));
      const length = bits.get(bitsFor(settings.lookahead));
      tokens.push({ position, length, byte: bits.get(8) });
      return length < settings.lookahead ? length + 1 : -BAD_LENGTH;
    },
  };
}

export function hardwareEngine(hardware: Hardware): PahlEngine {
  const encoder = (settings: PahlSettings): Simulation<ByteInput, Lz77Token> =>
    new Simulation(new PahlC(circuitOptions(settings)), hardware);
  const rawReader = (settings: PahlSettings): TokenReader =>
    new CircuitReader(new Simulation(new PahlD(circuitOptions(settings)), hardware), syntaxOf(settings));
  return {
    blockEncoder: (settings) => circuitBlockEncoder(encoder(settings), packAll(packerOf(settings))),
    blockDecoder: (settings) => tokenBlockDecoder(rawReader(settings)),
    rawEncoder: (settings) => new CircuitEncoder(encoder(settings), packerOf(settings)),
    rawReader,
  };
}
