// The circuits of 3.3.4 and 4.5.1, in which one window and one counter serve both directions.
import { refused } from '../../support/argument-errors.js';
import { BYTE_INPUT, type ByteInput, type ByteOutput, Circuit, type PortWidths } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag, widthFor } from '../kit/register.js';
import { type Control, Datapath } from './datapath.js';
import { Lz77DecoderControl, LzssDecoderControl } from './decoders.js';
import { Lz77EncoderControl } from './lz77-encoder.js';
import { LzssEncoderControl } from './lzss-encoder.js';
import { settingsOf } from './one-way.js';
import {
  type LzssSettings,
  type PahlLzssOptions,
  type PahlOptions,
  type PahlSettings,
  positionBits,
  readLz77Settings,
  readLzssSettings,
} from './settings.js';
import { type Lz77Token, type LzssToken, lz77Widths, lzssWidths } from './tokens.js';

/** Asks a unified circuit for its other direction. It is taken once the token in hand is finished. */
export interface SwitchInput {
  readonly switch: true;
}

abstract class Unified<Token extends object, Settings extends PahlSettings> extends Circuit<
  ByteInput | Token | SwitchInput,
  Token | ByteOutput
> {
  readonly #path: Datapath<Settings>;
  readonly #encoder: Control<ByteInput, Token>;
  readonly #decoder: Control<Token, ByteOutput>;
  readonly #decoding: Flag;
  /** The clocks of a switch that have passed. */
  readonly #drained: Counter;

  /** @internal */
  constructor(
    name: string,
    tokenWidths: PortWidths,
    settings: Settings,
    Encoder: new (path: Datapath<Settings>) => Control<ByteInput, Token>,
    Decoder: new (path: Datapath<Settings>) => Control<Token, ByteOutput>,
  ) {
    super(name, { ...BYTE_INPUT, ...tokenWidths, switch: 1 }, tokenWidths);
    const mode = new Part(this.top, 'mode');
    this.#decoding = new Flag(mode, 'decoding');
    this.#drained = new Counter(mode, 'drained', widthFor(positionBits(settings)));
    this.#path = new Datapath(this.top, settings);
    this.#encoder = new Encoder(this.#path);
    this.#decoder = new Decoder(this.#path);
  }

  /** It starts as an encoder. Each switch sets the window back to its starting contents. */
  get mode(): 'encode' | 'decode' | 'switching' {
    if (this.#drained.value > 0) return 'switching';
    return this.#decoding.isSet ? 'decode' : 'encode';
  }

  get inputReady(): boolean {
    return this.mode !== 'switching' && this.#control.inputReady;
  }

  get idle(): boolean {
    return this.mode !== 'switching' && this.#control.idle;
  }

  get #control(): Control<never, Token | ByteOutput> {
    return this.#decoding.isSet ? this.#decoder : this.#encoder;
  }

  /** @internal */
  protected override accepts(input: ByteInput | Token | SwitchInput): boolean {
    if (!(input as Partial<SwitchInput>)?.switch) return this.inputReady;
    if (this.#control.isStarved)
      throw refused('A search is waiting for more bytes; mark one as "last" before the switch');
    return this.mode !== 'switching' && !this.#control.isBusy;
  }

  /** @internal */
  protected evaluate(input: ByteInput | Token | SwitchInput | undefined): Token | ByteOutput | undefined {
    if (!(input as Partial<SwitchInput>)?.switch && this.mode !== 'switching')
      return this.#control.evaluate(input as never);
    // A decoder turns in one clock. An encoder first runs its tree empty, which takes log2 N.
    const isDone = this.#decoding.isSet || this.#drained.value + 1 === positionBits(this.#path.settings);
    this.#drained.set(isDone ? 0 : this.#drained.value + 1);
    if (isDone) {
      this.#decoding.setTo(!this.#decoding.isSet);
      this.#path.window.reset();
    }
    return this.#control.evaluate(undefined);
  }
}

/** PAHL: PAHL-C and PAHL-D in one. It takes bytes as an encoder and tokens as a decoder. */
export class Pahl extends Unified<Lz77Token, PahlSettings> {
  constructor(options?: PahlOptions) {
    const settings = settingsOf(options, readLz77Settings);
    super('pahl', lz77Widths(settings), settings, Lz77EncoderControl, Lz77DecoderControl);
  }
}

/** PAHL-LZSS: PAHL-LZSS-C and PAHL-LZSS-D in one. It takes bytes as an encoder and tokens as a decoder. */
export class PahlLzss extends Unified<LzssToken, LzssSettings> {
  constructor(options?: PahlLzssOptions) {
    const settings = settingsOf(options, readLzssSettings);
    super('pahl_lzss', lzssWidths(settings), settings, LzssEncoderControl, LzssDecoderControl);
  }
}
