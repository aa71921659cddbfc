import type { Circuit } from '../../hardware/kit/circuit.js';
import { LzssSearch } from '../../hardware/pahl/lzss-search.js';
import { PahlC, PahlD, PahlLzssC, PahlLzssD } from '../../hardware/pahl/one-way.js';
import { type PahlSettings, readLz77Settings, readLzssSettings, startingWindow } from '../../hardware/pahl/settings.js';
import { Pahl, PahlLzss } from '../../hardware/pahl/unified.js';
import { OptionReader, type RawOptions } from '../../support/option-reader.js';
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

export const LZSS_RIGS: Record<string, RigMaker> = {
  ...rigsOf(readLzssSettings, PahlLzssC, PahlLzssD, PahlLzss),
  search: encoderOf(LzssSearch, readLzssSettings),
};

export const LZ77_RIGS: Record<string, RigMaker> = rigsOf(readLz77Settings, PahlC, PahlD, Pahl);
