// LZ77 in its classic triples, on both engines.

import { PahlC, PahlD } from '../hardware/pahl/one-way.js';
import { LZ77_LOOKAHEAD, type PahlSettings, positionBits, readLz77Settings } from '../hardware/pahl/settings.js';
import type { Lz77Token } from '../hardware/pahl/tokens.js';
import type { Parser } from '../kernels/lz-parser.js';
import { bitsFor } from '../support/bytes.js';
import { DICTIONARY, FILL, WINDOW_SIZE } from '../support/window-options.js';
import type { Hardware } from './circuit-monitor.js';
import type { BareFormat, BlockDecoder, BlockEncoder, Codec, Coder } from './codec.js';
import { recording } from './header-layout.js';
import {
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  packAll,
  type TokenPacker,
  type TokenSyntax,
} from './lz/circuit-coders.js';
import { SHARED_DICTIONARY, SIZE, type Sized, shortStretch, windowOf } from './lz/settings.js';
import { checkingSize } from './lz/size-header.js';
import { FastReader, TokenBlockDecoder, TokenDecoder } from './lz/token-decoder.js';
import { TokenEncoder, tokenBlockEncoder } from './lz/token-encoder.js';
import { BAD_LENGTH, type TokenFormat, type TokenReader } from './lz/token-format.js';
import { Simulation } from './simulation.js';

const LZ77: Codec<PahlSettings> = {
  name: 'lz77',
  id: 2,
  options: [WINDOW_SIZE, LZ77_LOOKAHEAD, FILL, DICTIONARY],
  header: recording([WINDOW_SIZE, 13], [LZ77_LOOKAHEAD, 32], [FILL, 0]),
  stretchBytes: shortStretch,
  shared: SHARED_DICTIONARY,
  readSettings: readLz77Settings,
};

const RAW_LZ77: BareFormat<Sized<PahlSettings>> = {
  name: 'raw',
  options: [...LZ77.options, SIZE],
  readSettings: (options) => Object.assign(readLz77Settings(options), { size: options.read(SIZE) }),
};

function tokensOf({ lookahead }: PahlSettings): TokenFormat {
  return { code: 'Lz77', rules: { minDistance: 1, minLength: 1, maxLength: lookahead - 1 } };
}

const parser: Parser = (call, stop) => call.parseTriples(stop);

function blockEncoder(settings: PahlSettings): BlockEncoder {
  return tokenBlockEncoder(windowOf(settings), tokensOf(settings), parser);
}

function rawEncoder(settings: Sized<PahlSettings>): Coder {
  return checkingSize(new TokenEncoder(windowOf(settings), tokensOf(settings), parser), settings.size);
}

function blockDecoder(settings: PahlSettings): BlockDecoder {
  return new TokenBlockDecoder(new FastReader(windowOf(settings), tokensOf(settings)));
}

function rawDecoder(settings: Sized<PahlSettings>): Coder {
  return new TokenDecoder(new FastReader(windowOf(settings), tokensOf(settings)), { size: settings.size });
}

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

function hardwareBlockEncoder(settings: PahlSettings, hardware: Hardware): BlockEncoder {
  return circuitBlockEncoder(new Simulation(new PahlC(settings), hardware), packAll(packerOf(settings)));
}

function hardwareBlockDecoder(settings: PahlSettings, hardware: Hardware): BlockDecoder {
  return new TokenBlockDecoder(circuitReader(settings, hardware));
}

function hardwareRawEncoder({ size, ...settings }: Sized<PahlSettings>, hardware: Hardware): Coder {
  return checkingSize(new CircuitEncoder(new Simulation(new PahlC(settings), hardware), packerOf(settings)), size);
}

function hardwareRawDecoder({ size, ...settings }: Sized<PahlSettings>, hardware: Hardware): Coder {
  return new TokenDecoder(circuitReader(settings, hardware), { size });
}

const raw: BareFormat<Sized<PahlSettings>> = {
  ...RAW_LZ77,
  encoder: { fast: rawEncoder, hardware: hardwareRawEncoder },
  decoder: { fast: rawDecoder, hardware: hardwareRawDecoder },
};

export const lz77: Codec<PahlSettings> = {
  ...LZ77,
  encoder: { fast: blockEncoder, hardware: hardwareBlockEncoder },
  decoder: { fast: blockDecoder, hardware: hardwareBlockDecoder },
  raw,
};
