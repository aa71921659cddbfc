// What an engine does with a block, and the fast engine.

import { type Kernels, kernels } from '../../kernels/instance.js';
import { NO_BYTES } from '../../support/bytes.js';
import { type Column, isWide, PAIRINGS, type Stage, type StageOutput, type Symbols } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { applyWideStages, undoWideStages } from './wide.js';

/** The last stage's symbols, and each stage's column if it has one. */
export interface CodedBlock {
  readonly symbols: Symbols;
  readonly symbolBits: number;
  readonly columns: readonly (Column | undefined)[];
}

export interface Applied extends StageOutput {
  /** Where a flagless stage passed on a symbol that is one of its codes. */
  readonly lookAlikes: readonly number[];
}

/** A block is never empty, and there is at least one stage. */
export interface PairEncoderEngine {
  /** Each stage's output. Wide stages leave nothing but the last one's symbols, so an engine may give only that. */
  apply(stages: readonly Stage[], plain: Symbols): Steps<Applied[]>;
}

export interface PairDecoderEngine {
  /** Undefined for corrupt data. The result may be a view of the kernels' memory. */
  undo(stages: readonly Stage[], block: CodedBlock): Steps<Uint8Array | undefined>;
}

export function codedBlockOf(stages: readonly Stage[], outputs: readonly StageOutput[]): CodedBlock {
  return {
    symbols: outputs[outputs.length - 1].symbols,
    symbolBits: stages[0].symbolBits,
    columns: stages.map(({ hasFlags }, index) =>
      hasFlags ? { bits: outputs[index].hits, count: outputs[index].symbols.length } : undefined,
    ),
  };
}

export class FastPairEngine implements PairEncoderEngine, PairDecoderEngine {
  readonly #kernels: Kernels = kernels();
  readonly #flags: number = this.#kernels.call.PAIR_FLAGS.value;

  *apply(stages: readonly Stage[], input: Symbols): Steps<Applied[]> {
    if (isWide(stages[0])) return [{ symbols: applyWideStages(stages, input).slice(), hits: NO_BYTES, lookAlikes: [] }];
    const { call, memory, plain, packed } = this.#kernels;
    let count = input.length;
    memory.set(input, plain);
    return stages.map((stage) => {
      const { codes, hasFlags, groupSize, pairing } = stage;
      this.#load(stage);
      count = call.applyStage(count, codes.length, groupSize, PAIRINGS.indexOf(pairing));
      const hits = memory.slice(this.#flags, this.#flags + Math.ceil(count / 8));
      const listed = hasFlags ? 0 : call.listLookAlikes(count, codes.length);
      const lookAlikes = [...new Uint16Array(memory.buffer, packed, listed)];
      return { symbols: memory.slice(plain, plain + count), hits, lookAlikes };
    });
  }

  *undo(stages: readonly Stage[], { symbols, columns }: CodedBlock): Steps<Uint8Array | undefined> {
    if (isWide(stages[0])) return undoWideStages(stages, symbols);
    const { call, memory, plain } = this.#kernels;
    let count = symbols.length;
    memory.set(symbols, plain);
    for (let index = stages.length - 1; index >= 0; index--) {
      const stage = stages[index];
      const { codes, hasFlags, groupSize } = stage;
      const column = columns[index];
      if (hasFlags && column?.count !== count) return undefined;
      if (!hasFlags) memory.fill(0, this.#flags, this.#flags + Math.ceil(count / 8));
      if (column) memory.set(column.bits, this.#flags);
      this.#load(stage);
      count = call.undoStage(count, codes.length, groupSize, Number(hasFlags));
      if (count < 0) return undefined;
    }
    return memory.subarray(plain, plain + count);
  }

  #load({ codes, groups }: Stage): void {
    const { call, memory } = this.#kernels;
    memory.set(codes, call.ENTRIES.value);
    memory.set(groups, call.ENTRIES.value + 256);
  }
}
