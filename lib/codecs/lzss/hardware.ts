import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import { PahlLzssC, PahlLzssD } from '../../hardware/pahl/one-way.js';
import { type LzssSettings, positionBits } from '../../hardware/pahl/settings.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import { bitsFor } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import type { Hardware } from '../circuit-monitor.js';
import type { BlockDecoder, BlockEncoder, Coder } from '../codec.js';
import {
  bytesOf,
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  type TokenPacker,
  type TokenSyntax,
} from '../lz/circuit-coders.js';
import type { Sized } from '../lz/settings.js';
import { checkingSize } from '../lz/size-header.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import { BAD_LENGTH } from '../lz/token-format.js';
import { Simulation } from '../simulation.js';
import { readPayload, writePayload } from './payload.js';

function packerOf(settings: LzssSettings): TokenPacker<LzssToken> {
  return (bits, token) => {
    bits.put(token.flag, 1);
    if (!token.flag) return bits.put(token.byte, 8);
    bits.put(token.position, positionBits(settings));
    bits.put(token.length, bitsFor(settings.lookahead));
  };
}

function literal(byte: number): LzssToken {
  return { flag: 0, byte };
}

function syntaxOf(settings: LzssSettings): TokenSyntax<LzssToken> {
  const lengthBits = bitsFor(settings.lookahead);
  return {
    isBitPacked: true,
    literal: (byte) => [literal(byte)],
    unpack(bits, tokens) {
      if (bits.get(1) === 0) {
        tokens.push(literal(bits.get(8)));
        return 1;
      }
      const position = bits.get(positionBits(settings));
      const length = bits.get(lengthBits) || 1 << lengthBits;
      tokens.push({ flag: 1, position, length });
      return length > settings.threshold && length <= settings.lookahead ? length : -BAD_LENGTH;
    },
  };
}

/** A circuit refuses the settings that are not its own, such as the level. */
function sizesOf({ windowSize, lookahead, threshold, fill, dictionary }: LzssSettings): LzssSettings {
  return { windowSize, lookahead, threshold, fill, dictionary };
}

export function simulateEncoder(settings: LzssSettings, hardware: Hardware): Simulation<ByteInput, LzssToken> {
  return new Simulation(new PahlLzssC(sizesOf(settings)), hardware);
}

export function simulateDecoder(settings: LzssSettings, hardware: Hardware): Simulation<LzssToken, ByteOutput> {
  return new Simulation(new PahlLzssD(sizesOf(settings)), hardware);
}

/** A stored block passes through the decoder as literals, and takes their clocks. */
export function* passStored(simulation: Simulation<LzssToken, ByteOutput>, plain: Uint8Array): Steps {
  yield* bytesOf(simulation, Array.from(plain, literal));
}

export function blockEncoder(settings: LzssSettings, hardware: Hardware): BlockEncoder {
  return circuitBlockEncoder(simulateEncoder(settings, hardware), (tokens) => writePayload(tokens, settings));
}

export function blockDecoder(settings: LzssSettings, hardware: Hardware): BlockDecoder {
  const simulation = simulateDecoder(settings, hardware);
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      const tokens = readPayload(payload, plainBytes, settings);
      return tokens && (yield* bytesOf(simulation, tokens));
    },
    noteStored: (plain) => passStored(simulation, plain),
  };
}

export function rawEncoder(settings: Sized<LzssSettings>, hardware: Hardware): Coder {
  return checkingSize(new CircuitEncoder(simulateEncoder(settings, hardware), packerOf(settings)), settings.size);
}

export function rawDecoder(settings: Sized<LzssSettings>, hardware: Hardware): Coder {
  const reader = new CircuitReader(simulateDecoder(settings, hardware), syntaxOf(settings));
  return new TokenDecoder(reader, { size: settings.size });
}
