// The circuits for a frame's payload.
import { MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit } from '../kit/circuit.js';
import { Flag } from '../kit/register.js';
import { Compressor, stepCompressors } from './compressor.js';
import { areDecompressorsReady, Decompressor, stepDecompressors } from './decompressor.js';
import { NO_STAGE } from './table.js';

/** The lines of figure 11. Bit s of `strobes` says that stage s has written a symbol, with that bit of `flags`. */
export interface StageLines {
  readonly strobes: number;
  readonly flags: number;
  /** The last stage's. */
  readonly symbol: number;
  /** Every stage's, which shows where a flagless one met its own codes. */
  readonly symbols: readonly number[];
}

/**
 * The stages alone, for a frame, whose container takes the place of the framer. It takes a symbol every clock until a
 * block's last, and then drains.
 */
export class PayloadEncoder extends Circuit<ByteInput, StageLines> {
  readonly stages: readonly Compressor[];
  readonly #draining = new Flag(this.top, 'draining');

  constructor(stages: readonly Stage[], slots: number) {
    super('pair_encoder', BYTE_INPUT, { strobes: 8, flags: 8, symbol: (stages[0] ?? NO_STAGE).symbolBits });
    this.stages = Array.from(
      { length: slots },
      (_, slot) => new Compressor(this.top, `stage${slot}`, stages[slot] ?? NO_STAGE),
    ).slice(0, stages.length);
  }

  get inputReady(): boolean {
    return !this.#draining.isSet;
  }

  get idle(): boolean {
    return this.inputReady;
  }

  protected evaluate(input: ByteInput | undefined): StageLines | undefined {
    if (input?.last) this.#draining.setTo(true);
    if (stepCompressors(this.stages, input?.byte, Boolean(input?.last))) this.#draining.setTo(false);
    let [strobes, flags] = [0, 0];
    for (const [index, { valid, flag }] of this.stages.entries()) {
      strobes |= valid.value << index;
      flags |= (valid.value & flag.value) << index;
    }
    if (strobes === 0) return undefined;
    const symbols = this.stages.map(({ symbol }) => symbol.value);
    return { strobes, flags, symbol: symbols[symbols.length - 1], symbols };
  }
}

/** A block comes as the bytes of its columns, then one `swap`, and then its symbols. `byte` is as wide as they are. */
export interface PayloadInput extends ByteInput {
  /** If it is given, the top `flagCount` bits of `byte` go to the column of `stage`. */
  readonly flagCount?: number;
  readonly stage?: number;
  readonly swap?: boolean;
}

/**
 * The stages alone, for a frame, whose container takes the place of the header parser. There the columns come before
 * the symbols, so the symbols need no buffer.
 */
export class PayloadDecoder extends Circuit<PayloadInput, ByteOutput> {
  readonly stages: readonly Decompressor[];

  constructor(stages: readonly Stage[], slots: number) {
    super(
      'pair_decoder',
      { ...BYTE_INPUT, byte: (stages[0] ?? NO_STAGE).symbolBits, flagCount: 4, stage: 3, swap: 1 },
      BYTE_OUTPUT,
    );
    this.stages = Array.from(
      { length: slots },
      (_, slot) => new Decompressor(this.top, `stage${slot}`, stages[slot] ?? NO_STAGE, MAX_SYMBOLS),
    ).slice(0, stages.length);
  }

  get hasFault(): boolean {
    return this.stages.some(({ fault }) => fault.isSet);
  }

  get inputReady(): boolean {
    return areDecompressorsReady(this.stages);
  }

  get idle(): boolean {
    return this.stages.every(({ output }) => output === undefined);
  }

  protected evaluate(input: PayloadInput | undefined): ByteOutput | undefined {
    if (input?.flagCount) this.stages[input.stage ?? 0].column?.append(input.byte, input.flagCount);
    if (input?.swap) for (const { column } of this.stages) column?.swap();
    const output = stepDecompressors(this.stages, input?.flagCount || input?.swap ? undefined : input);
    return output && { byte: output.byte };
  }
}
