import type { Stage } from '../../support/pair-table.js';
import { BYTE_INPUT, type ByteInput, Circuit } from '../kit/circuit.js';
import { Flag } from '../kit/register.js';
import { Compressor } from './compressor.js';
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

/** Stages in a row, on one clock. It takes a symbol every clock until a block's last, and then drains. */
export class PairEncoder extends Circuit<ByteInput, StageLines> {
  readonly stages: readonly Compressor[];
  readonly #draining = new Flag(this.top, 'draining');

  constructor(stages: readonly Stage[], slots: number) {
    super('pair_encoder', BYTE_INPUT, { strobes: 8, flags: 8, symbol: 8 });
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
    let symbol = input?.byte;
    let isEnd = Boolean(input?.last);
    let strobes = 0;
    let flags = 0;
    if (isEnd) this.#draining.setTo(true);
    for (const [index, stage] of this.stages.entries()) {
      stage.step(symbol, isEnd);
      symbol = stage.valid.isSet ? stage.symbol.value : undefined;
      isEnd = stage.end.isSet;
      strobes |= stage.valid.value << index;
      flags |= (stage.valid.value & stage.flag.value) << index;
    }
    if (isEnd) this.#draining.setTo(false);
    return strobes === 0
      ? undefined
      : { strobes, flags, symbol: symbol ?? 0, symbols: this.stages.map((stage) => stage.symbol.value) };
  }
}
