import type { Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit } from '../kit/circuit.js';
import { Decompressor } from './decompressor.js';
import { NO_STAGE } from './table.js';

/** Stages in a row, last one first, on one clock. Once it is full it gives a byte every clock. */
export class PairDecoder extends Circuit<ByteInput, ByteOutput> {
  readonly stages: readonly Decompressor[];

  constructor(stages: readonly Stage[], slots: number) {
    super('pair_decoder', BYTE_INPUT, BYTE_OUTPUT);
    this.stages = Array.from(
      { length: slots },
      (_, slot) => new Decompressor(this.top, `stage${slot}`, stages[slot] ?? NO_STAGE),
    ).slice(0, stages.length);
  }

  get hasFault(): boolean {
    return this.stages.some(({ fault }) => fault.isSet);
  }

  get inputReady(): boolean {
    return this.stages.reduce((isTaken, stage) => stage.isReady(isTaken), true);
  }

  get idle(): boolean {
    return this.stages.every(({ output }) => output === undefined);
  }

  protected evaluate(input: ByteInput | undefined): ByteOutput | undefined {
    let isTaken = true;
    for (const [index, stage] of this.stages.entries()) {
      const offered = index + 1 < this.stages.length ? this.stages[index + 1].output : input?.byte;
      const isReady: boolean = stage.isReady(isTaken);
      stage.step(isReady ? offered : undefined, isTaken);
      isTaken = isReady;
    }
    const byte = this.stages[0].output;
    return byte === undefined ? undefined : { byte };
  }
}
