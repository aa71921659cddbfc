import type { Column, Stage, StageOutput } from '../../support/pair-table.js';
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
