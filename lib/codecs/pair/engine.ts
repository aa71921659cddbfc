// What an engine does with a block, and the fast engine.

import { type Kernels, kernels } from '../../kernels/instance.js';
import { type Column, PAIRINGS, type Stage, type StageOutput } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';

/** The last stage's symbols, and each stage's column if it has one. */
export interface CodedBlock {
  readonly symbols: Uint8Array;
  readonly columns: readonly (Column | undefined)[];
}

export interface Applied extends StageOutput {
  /** Where a flagless stage passed on a symbol that is one of its codes. */
  readonly lookAlikes: readonly number[];
}

/** A block is never empty, and there is at least one stage. */
export interface PairEncoderEngine {
  apply(stages: readonly Stage[], plain: Uint8Array): Steps<Applied[]>;
}

export interface PairDecoderEngine {
  /** Undefined for corrupt data. The result may be a view of the kernels' memory. */
  undo(stages: readonly Stage[], block: CodedBlock): Steps<Uint8Array | undefined>;
}

export function codedBlockOf(stages: readonly Stage[], outputs: readonly StageOutput[]): CodedBlock {
  return {
    symbols: outputs[outputs.length - 1].symbols,
    columns: outputs.map(({ symbols, hits }, index) =>
      stages[index].hasFlags ? { bits: hits, count: symbols.length } : undefined,
    ),
  };
}

export class FastPairEngine implements PairEncoderEngine, PairDecoderEngine {
  readonly #kernels: Kernels = kernels();
  readonly #flags: number = this.#kernels.call.PAIR_FLAGS.value;

  get #entries(): Uint32Array {
    return new Uint32Array(this.#kernels.memory.buffer, this.#kernels.call.ENTRIES.value, 2 * 256);
  }

  *apply(stages: readonly Stage[], input: Uint8Array): Steps<Applied[]> {
    const { call, memory, plain, packed } = this.#kernels;
    let count = input.length;
    memory.set(input, plain);
    return stages.map(({ entries, hasFlags, groupSize, pairing }) => {
      this.#entries.set(entries);
      count = call.applyStage(count, entries.length / 2, groupSize, PAIRINGS.indexOf(pairing));
      const hits = memory.slice(this.#flags, this.#flags + Math.ceil(count / 8));
      const listed = hasFlags ? 0 : call.listLookAlikes(count, entries.length / 2);
      const lookAlikes = [...new Uint16Array(memory.buffer, packed, listed)];
      return { symbols: memory.slice(plain, plain + count), hits, lookAlikes };
    });
  }

  *undo(stages: readonly Stage[], { symbols, columns }: CodedBlock): Steps<Uint8Array | undefined> {
    const { call, memory, plain } = this.#kernels;
    let count = symbols.length;
    memory.set(symbols, plain);
    for (let index = stages.length - 1; index >= 0; index--) {
      const { entries, hasFlags, groupSize } = stages[index];
      const column = columns[index];
      if (hasFlags && column?.count !== count) return undefined;
      if (!hasFlags) memory.fill(0, this.#flags, this.#flags + Math.ceil(count / 8));
      if (column) memory.set(column.bits, this.#flags);
      this.#entries.set(entries);
      count = call.undoStage(count, entries.length / 2, groupSize, Number(hasFlags));
      if (count < 0) return undefined;
    }
    return memory.subarray(plain, plain + count);
  }
}
