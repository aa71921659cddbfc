// The four circuits that have one direction each.
import type { OptionReader } from '../../support/option-reader.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit, type PortWidths } from '../kit/circuit.js';
import { readCircuitOptions } from '../kit/options.js';
import { type Control, Datapath } from './datapath.js';
import { Lz77DecoderControl, LzssDecoderControl } from './decoders.js';
import { Lz77EncoderControl } from './lz77-encoder.js';
import { LzssEncoderControl } from './lzss-encoder.js';
import {
  type LzssSettings,
  type PahlLzssOptions,
  type PahlOptions,
  type PahlSettings,
  readLz77Settings,
  readLzssSettings,
} from './settings.js';
import { type Lz77Token, type LzssToken, lz77Widths, lzssWidths } from './tokens.js';

/** @internal */
export function settingsOf<Settings extends PahlSettings>(
  values: unknown,
  read: (options: OptionReader) => Settings,
): Settings {
  return readCircuitOptions(values, (options) => {
    const settings = read(options);
    return { ...settings, moduleCells: options.powerOfTwo('moduleCells', 2, settings.windowSize) };
  });
}

abstract class OneWay<Input, Output, Settings extends PahlSettings = PahlSettings> extends Circuit<Input, Output> {
  readonly #control: Control<Input, Output>;

  /** @internal */
  constructor(
    name: string,
    widths: readonly [input: PortWidths, output: PortWidths],
    settings: Settings,
    Direction: new (path: Datapath<Settings>) => Control<Input, Output>,
  ) {
    super(name, ...widths);
    this.#control = new Direction(new Datapath(this.top, settings));
  }

  get inputReady(): boolean {
    return this.#control.inputReady;
  }

  get idle(): boolean {
    return this.#control.idle;
  }

  /** @internal */
  protected evaluate(input: Input | undefined): Output | undefined {
    return this.#control.evaluate(input);
  }
}

/** PAHL-C, the LZ77 encoder: L + 2 clocks a token, which appears log2 N clocks after its search. */
export class PahlC extends OneWay<ByteInput, Lz77Token> {
  constructor(options?: PahlOptions) {
    const settings = settingsOf(options, readLz77Settings);
    super('pahl_c', [BYTE_INPUT, lz77Widths(settings)], settings, Lz77EncoderControl);
  }
}

/** PAHL-D, the LZ77 decoder: L + 2 clocks a token. */
export class PahlD extends OneWay<Lz77Token, ByteOutput> {
  constructor(options?: PahlOptions) {
    const settings = settingsOf(options, readLz77Settings);
    super('pahl_d', [lz77Widths(settings), BYTE_OUTPUT], settings, Lz77DecoderControl);
  }
}

/** PAHL-LZSS-C, the LZSS encoder: L + 3 clocks a pointer, and 2L + 2 a literal whose search matched L bytes. */
export class PahlLzssC extends OneWay<ByteInput, LzssToken, LzssSettings> {
  constructor(options?: PahlLzssOptions) {
    const settings = settingsOf(options, readLzssSettings);
    super('pahl_lzss_c', [BYTE_INPUT, lzssWidths(settings)], settings, LzssEncoderControl);
  }
}

/**
 * PAHL-LZSS-C with a window that starts empty, for formats that have no fill.
 * @internal
 */
export class EmptyWindowLzssC extends OneWay<ByteInput, LzssToken, LzssSettings> {
  constructor(settings: LzssSettings) {
    super('pahl_lzss_c', [BYTE_INPUT, lzssWidths(settings)], { ...settings, startsEmpty: true }, LzssEncoderControl);
  }
}

/** PAHL-LZSS-D, the LZSS decoder: L + 1 clocks a pointer, and one a literal. */
export class PahlLzssD extends OneWay<LzssToken, ByteOutput, LzssSettings> {
  constructor(options?: PahlLzssOptions) {
    const settings = settingsOf(options, readLzssSettings);
    super('pahl_lzss_d', [lzssWidths(settings), BYTE_OUTPUT], settings, LzssDecoderControl);
  }
}
