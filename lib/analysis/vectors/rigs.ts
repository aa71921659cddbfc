// The table of rigs, and those of PAHL, escape LZ and the range coder.

import { EscapeDecoder } from '../../hardware/escape/decoder.js';
import { EscapeEncoder } from '../../hardware/escape/encoder.js';
import type { EscapeToken } from '../../hardware/escape/out.js';
import { readEscapeSettings } from '../../hardware/escape/settings.js';
import type { Circuit } from '../../hardware/kit/circuit.js';
import { LzssSearch } from '../../hardware/pahl/lzss-search.js';
import { PahlC, PahlD, PahlLzssC, PahlLzssD } from '../../hardware/pahl/one-way.js';
import { type PahlSettings, readLz77Settings, readLzssSettings, startingWindow } from '../../hardware/pahl/settings.js';
import { Pahl, PahlLzss } from '../../hardware/pahl/unified.js';
import { type RangeDigits, unpackDigits } from '../../hardware/range/digits.js';
import { RangeDecoder, RangeEncoder, readRangeSettings } from '../../hardware/range/one-way.js';
import { OptionReader, type RawOptions } from '../../support/option-reader.js';
import { PAIR_RIGS } from './pair.js';
import { byteInputs, hexFile, outputsOf, type Rig, type RigMaker } from './rig.js';

type Kind = new (options: RawOptions) => Circuit<never, object>;
type SettingsReader = (options: OptionReader) => PahlSettings & { readonly threshold?: number };

function rigOf(Model: Kind, read: SettingsReader, options: RawOptions, inputs: readonly object[]): Rig {
  const circuit = new Model(options);
  const settings = read(new OptionReader(options));
  const { position, length } = { ...circuit.inputWidths, ...circuit.outputWidths };
  const { windowSize, lookahead, threshold = 0 } = settings;
  return {
    circuit,
    inputs,
    parameters: { N: windowSize, M: lookahead, T: threshold, POSITION_BITS: position, LENGTH_BITS: length },
    files: { 'window.hex': hexFile('The window at reset, oldest cell first', startingWindow(settings), 8) },
  };
}

function encoderOf(Encoder: Kind, read: SettingsReader): RigMaker {
  return function* (plain, options) {
    return rigOf(Encoder, read, options, byteInputs(plain));
  };
}

function rigsOf(read: SettingsReader, Encoder: Kind, Decoder: Kind, Unified: Kind): Record<string, RigMaker> {
  const encoder = encoderOf(Encoder, read);
  return {
    encoder,
    *decoder(plain, options) {
      return rigOf(Decoder, read, options, yield* outputsOf(yield* encoder(plain, options)));
    },
    // It encodes the data, switches, and decodes its own tokens.
    *unified(plain, options) {
      const tokens = yield* outputsOf(yield* encoder(plain, options));
      return rigOf(Unified, read, options, [...byteInputs(plain), { switch: true }, ...tokens]);
    },
  };
}

const LZSS_RIGS: Record<string, RigMaker> = {
  ...rigsOf(readLzssSettings, PahlLzssC, PahlLzssD, PahlLzss),
  search: encoderOf(LzssSearch, readLzssSettings),
};

const LZ77_RIGS: Record<string, RigMaker> = rigsOf(readLz77Settings, PahlC, PahlD, Pahl);

const escapeEncoder: RigMaker = function* (plain, options) {
  const { windowSize, escapeByte } = readEscapeSettings(new OptionReader(options));
  const parameters = { WINDOW_SIZE: windowSize, ESCAPE: escapeByte };
  return { circuit: new EscapeEncoder(options), inputs: byteInputs(plain), parameters };
};

const escapeDecoder: RigMaker = function* (plain, options) {
  const rig = yield* escapeEncoder(plain, options);
  const tokens = (yield* outputsOf(rig)) as EscapeToken[];
  const packed = tokens.flatMap(({ bytes, size }) => unpackDigits({ digits: bytes, size }));
  return { circuit: new EscapeDecoder(options), inputs: byteInputs(packed), parameters: rig.parameters };
};

const rangeEncoder: RigMaker = function* (plain, options) {
  const { lanes, coderLatency, maxSymbols } = readRangeSettings(new OptionReader(options));
  const parameters = { LANES: lanes, CODER_LATENCY: coderLatency, BLOCK_SIZE: maxSymbols };
  return { circuit: new RangeEncoder(options), inputs: byteInputs(plain), parameters };
};

const rangeDecoder: RigMaker = function* (plain, options) {
  const rig = yield* rangeEncoder(plain, options);
  const { parameters } = rig;
  const inputs: object[] = [];
  let symbolsLeft = plain.length;
  let beginsBlock = true;
  for (const word of (yield* outputsOf(rig)) as RangeDigits[]) {
    if (beginsBlock) {
      inputs.push({ count: Math.min(symbolsLeft, parameters.BLOCK_SIZE) });
      symbolsLeft -= parameters.BLOCK_SIZE;
    }
    inputs.push(word);
    beginsBlock = Boolean(word.last);
  }
  return { circuit: new RangeDecoder(options), inputs, parameters };
};

/** The circuits that have test vectors, by codec and then by their name for `--circuit`. */
export const RIGS: Readonly<Record<string, Readonly<Record<string, RigMaker>>>> = {
  lzss: LZSS_RIGS,
  lz77: LZ77_RIGS,
  pair: PAIR_RIGS,
  range: { encoder: rangeEncoder, decoder: rangeDecoder },
  escapeLz: { encoder: escapeEncoder, decoder: escapeDecoder },
};
