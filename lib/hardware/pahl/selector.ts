import { Part } from '../kit/clock.js';
import { Flag, Register, widthFor } from '../kit/register.js';
import type { Cell1Row } from './cell1-row.js';
import { Cell2Tree } from './cell2-tree.js';
import { type PahlSettings, positionBits } from './settings.js';

/** How a search ended. */
export interface Outcome {
  readonly length: number;
  readonly byte: number;
}

interface Delay {
  readonly valid: Flag;
  readonly length: Register;
  readonly byte: Register;
}

/**
 * Picks a finished search's position while the next search runs: a cell2 tree for each module, a
 * top tree over those, and the delay line that keeps the length and the byte beside it.
 */
export class Selector {
  readonly #cells: Pick<Cell1Row, 'decided'>;
  readonly #trees: readonly Cell2Tree[];
  readonly #topTree: Cell2Tree | undefined;
  readonly #delays: readonly Delay[];
  readonly #signal: number;
  /** The wires into one tree's first level. */
  readonly #leaves: Uint32Array;

  constructor(top: Part, counterModule: Part, cells: Pick<Cell1Row, 'decided'>, settings: PahlSettings) {
    const bits = positionBits(settings);
    const modules = cells.decided.length;
    this.#cells = cells;
    this.#signal = 1 << bits;
    this.#leaves = new Uint32Array(settings.windowSize / modules);
    this.#trees = cells.decided.map(
      (row, index) => new Cell2Tree(top, modules > 1 ? `cell2_${index}` : 'cell2', row.length, bits),
    );
    this.#topTree = modules > 1 ? new Cell2Tree(top, 'cell2_top', modules, bits) : undefined;
    this.#delays = Array.from({ length: bits }, (_, stage) => {
      const part = new Part(counterModule, `delay${stage}`);
      const length = new Register(part, 'length', widthFor(settings.lookahead));
      return { valid: new Flag(part, 'valid'), length, byte: new Register(part, 'byte', 8) };
    });
  }

  get isEmpty(): boolean {
    return this.#delays.every(({ valid }) => !valid.isSet);
  }

  /** Takes the outcome of a search that ends in this clock. Gives that of log2 N clocks ago, with its position. */
  step(outcome: Outcome | undefined): (Outcome & { readonly position: number }) | undefined {
    const trees = this.#trees;
    for (let module = 0; module < trees.length; module++) trees[module].step(outcome && this.#signalsOf(module));
    this.#topTree?.step(trees[0].hasResult ? trees.map((tree) => tree.root) : undefined);

    let passing = outcome;
    for (const { valid, length, byte } of this.#delays) {
      if (passing) {
        length.set(passing.length);
        byte.set(passing.byte);
      }
      if (passing || valid.isSet) valid.setTo(passing !== undefined);
      passing = valid.isSet ? { length: length.value, byte: byte.value } : undefined;
    }
    const position = (this.#topTree ?? trees[0]).root & (this.#signal - 1);
    return passing && { position, length: passing.length, byte: passing.byte };
  }

  /** The cells that were still undecided before the last comparison hold the longest match. */
  #signalsOf(module: number): Uint32Array {
    const decided = this.#cells.decided[module].cells;
    const leaves = this.#leaves;
    const first = module * leaves.length;
    for (let cell = 0; cell < leaves.length; cell++)
      leaves[cell] = (this.#signal & (decided[cell] - 1)) | (first + cell);
    return leaves;
  }
}
