import { MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit } from '../kit/circuit.js';
import { areDecompressorsReady, Decompressor, stepDecompressors } from './decompressor.js';
import { NO_STAGE } from './table.js';

/** A block comes as the bytes of its columns, then one `swap`, and then its symbols. */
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
    super('pair_decoder', { ...BYTE_INPUT, flagCount: 4, stage: 3, swap: 1 }, BYTE_OUTPUT);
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
