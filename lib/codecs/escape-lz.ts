// Escape-coded LZ, on both engines.

import { EscapeDecoder } from '../hardware/escape/decoder.js';
import { EscapeEncoder } from '../hardware/escape/encoder.js';
import type { EscapeToken } from '../hardware/escape/out.js';
import {
  ESCAPE,
  type EscapeSettings,
  MIN_LENGTH,
  readEscapeSettings,
  toOptions,
  WINDOW_SIZE,
} from '../hardware/escape/settings.js';
import type { ByteInput } from '../hardware/kit/circuit.js';
import type { Parser } from '../kernels/lz-parser.js';
import { ByteCursor, pushUint32 } from '../support/byte-cursor.js';
import { corrupt, wrongFormat } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import type { Hardware } from './circuit-monitor.js';
import type { BareFormat, BlockDecoder, BlockEncoder, Codec, Coder, Format } from './codec.js';
import { type HeaderLayout, recording } from './header-layout.js';
import {
  CircuitEncoder,
  CircuitReader,
  circuitBlockEncoder,
  packAll,
  type TokenPacker,
  type TokenSyntax,
} from './lz/circuit-coders.js';
import { shortStretch, windowOf } from './lz/settings.js';
import { SizeHeaderDecoder, SizeHeaderEncoder } from './lz/size-header.js';
import { FastReader, TokenBlockDecoder, TokenDecoder } from './lz/token-decoder.js';
import { TokenEncoder, tokenBlockEncoder } from './lz/token-encoder.js';
import { BAD_DISTANCE, BAD_LENGTH, type TokenFormat, type TokenReader } from './lz/token-format.js';
import { Simulation } from './simulation.js';

const RECORDED = recording([WINDOW_SIZE, 254], [ESCAPE, 0]);

const header: HeaderLayout<EscapeSettings> = {
  ...RECORDED,
  write: (settings) => RECORDED.write(toOptions(settings)),
};

const RAW_ESCAPE_LZ: Format<EscapeSettings, never, never> = {
  name: 'raw',
  options: [WINDOW_SIZE, ESCAPE],
  readSettings: readEscapeSettings,
};

const ESCAPE_LZ: Codec<EscapeSettings> = {
  ...RAW_ESCAPE_LZ,
  name: 'escapeLz',
  id: 7,
  header,
  stretchBytes: shortStretch,
};

function tokensOf({ windowSize, escapeByte }: EscapeSettings): TokenFormat {
  const rules = { minDistance: MIN_LENGTH, minLength: MIN_LENGTH, maxLength: windowSize };
  return { code: 'Escape', rules, prepare: (call) => call.setEscapeByte(escapeByte) };
}

// The thesis's file: the plain size, the packed size and the escape, each in 32 bits, and then the tokens.

const HEADER_BYTES = 12;

/** The tokens must end where both sizes say. */
function checkingPackedSize(body: TokenDecoder, packedBytes: number): Coder {
  let received = HEADER_BYTES;
  return {
    get bytesIn(): number {
      return body.bytesIn;
    },
    *code(input, boundary, sink): Steps {
      yield* body.code(input.subarray(0, packedBytes - received), 'more', sink);
      received += input.length;
      const disagrees = body.bytesLeft === 0 ? body.bytesIn !== packedBytes : received >= packedBytes;
      if (disagrees) throw corrupt("the header's sizes disagree with the tokens", body.bytesIn);
      if (received > packedBytes) throw corrupt("more bytes follow than the header's packed size", packedBytes);
      yield* body.code(input.subarray(0, 0), boundary, sink);
    },
  };
}

function fileEncoder({ escapeByte }: EscapeSettings, tokens: Coder): Coder {
  function header(plainBytes: number, bodyBytes: number): Uint8Array {
    const bytes: number[] = [];
    for (const word of [plainBytes, HEADER_BYTES + bodyBytes, escapeByte]) pushUint32(bytes, word);
    return new Uint8Array(bytes);
  }
  return new SizeHeaderEncoder(tokens, { header, needsBodySize: true });
}

/** The reader is made once the header has said which byte is the escape. */
function fileDecoder(settings: EscapeSettings, readerOf: (declared: EscapeSettings) => TokenReader): Coder {
  return new SizeHeaderDecoder((bytes) => {
    if (bytes.length < HEADER_BYTES) return undefined;
    const cursor = new ByteCursor(bytes);
    const [size, packedBytes, escapeByte] = [cursor.uint32(), cursor.uint32(), cursor.uint32()];
    if (escapeByte > 255) throw wrongFormat('The input is not escape-coded LZ: its escape is no byte', 8);
    if (packedBytes < HEADER_BYTES) throw corrupt('the packed size is less than the header', 4);
    const reader = readerOf({ ...settings, escapeByte });
    return checkingPackedSize(new TokenDecoder(reader, { size, isExact: true, offset: HEADER_BYTES }), packedBytes);
  });
}

const parser: Parser = (call, stop) => call.parseEscape(stop);

function blockEncoder(settings: EscapeSettings): BlockEncoder {
  return tokenBlockEncoder(windowOf(settings), tokensOf(settings), parser);
}

/** The tokens alone, as the Verilog core writes them. */
export function bodyEncoder(settings: EscapeSettings): Coder {
  return new TokenEncoder(windowOf(settings), tokensOf(settings), parser);
}

function rawEncoder(settings: EscapeSettings): Coder {
  return fileEncoder(settings, bodyEncoder(settings));
}

function fastReader(settings: EscapeSettings): TokenReader {
  return new FastReader(windowOf(settings), tokensOf(settings));
}

function blockDecoder(settings: EscapeSettings): BlockDecoder {
  return new TokenBlockDecoder(fastReader(settings));
}

/** Reads tokens that have no header. */
export function bodyDecoder(settings: EscapeSettings): Coder {
  return new TokenDecoder(fastReader(settings), {});
}

function rawDecoder(settings: EscapeSettings): Coder {
  return fileDecoder(settings, fastReader);
}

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

function hardwareBlockEncoder(settings: EscapeSettings, hardware: Hardware): BlockEncoder {
  return circuitBlockEncoder(new Simulation(new EscapeEncoder(toOptions(settings)), hardware), packAll(pack));
}

function hardwareBlockDecoder(settings: EscapeSettings, hardware: Hardware): BlockDecoder {
  return new TokenBlockDecoder(circuitReader(settings, hardware));
}

function hardwareRawEncoder(settings: EscapeSettings, hardware: Hardware): Coder {
  return fileEncoder(
    settings,
    new CircuitEncoder(new Simulation(new EscapeEncoder(toOptions(settings)), hardware), pack),
  );
}

function hardwareRawDecoder(settings: EscapeSettings, hardware: Hardware): Coder {
  return fileDecoder(settings, (declared) => circuitReader(declared, hardware));
}

const raw: BareFormat<EscapeSettings> = {
  ...RAW_ESCAPE_LZ,
  encoder: { fast: rawEncoder, hardware: hardwareRawEncoder },
  decoder: { fast: rawDecoder, hardware: hardwareRawDecoder },
};

export const escapeLz: Codec<EscapeSettings> = {
  ...ESCAPE_LZ,
  encoder: { fast: blockEncoder, hardware: hardwareBlockEncoder },
  decoder: { fast: blockDecoder, hardware: hardwareBlockDecoder },
  raw,
};
