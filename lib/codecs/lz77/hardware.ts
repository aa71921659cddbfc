import { PahlC, PahlD } from '../../hardware/pahl/one-way.js';
import { type PahlSettings, positionBits } from '../../hardware/pahl/settings.js';
import type { Lz77Token } from '../../hardware/pahl/tokens.js';
import { bitsFor } from '../../support/bytes.js';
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
import type { Sized } from '../lz/settings.js';
import { checkingSize } from '../lz/sized-encoder.js';
import { TokenBlockDecoder, TokenDecoder } from '../lz/token-decoder.js';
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

function circuitReader(settings: PahlSettings, hardware: Hardware): TokenReader {
  return new CircuitReader(new Simulation(new PahlD(settings), hardware), syntaxOf(settings));
}

export function blockEncoder(settings: PahlSettings, hardware: Hardware): BlockEncoder {
  return circuitBlockEncoder(new Simulation(new PahlC(settings), hardware), packAll(packerOf(settings)));
}

export function blockDecoder(settings: PahlSettings, hardware: Hardware): BlockDecoder {
  return new TokenBlockDecoder(circuitReader(settings, hardware));
}

export function rawEncoder({ size, ...settings }: Sized<PahlSettings>, hardware: Hardware): Coder {
  return checkingSize(new CircuitEncoder(new Simulation(new PahlC(settings), hardware), packerOf(settings)), size);
}

export function rawDecoder({ size, ...settings }: Sized<PahlSettings>, hardware: Hardware): Coder {
  return new TokenDecoder(circuitReader(settings, hardware), { size });
}
