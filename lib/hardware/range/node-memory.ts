// Lazy halving. An element may write one node a clock, so halving a model only counts up its epoch.
// Each node is stamped with the epoch of its last write, and is shifted by the difference when read.
// The epoch wraps round, so every clock without a symbol rewrites one node, before its stamp can be misread.
import { Memory } from '../kit/arrays.js';
import type { Part } from '../kit/clock.js';
import { Register, widthFor } from '../kit/register.js';
import { INCREMENT, MAX_TOTAL, type RangeSettings, SYMBOL_BITS } from './settings.js';

const COUNT_WIDTH = 16;
/** A halved total needs at least this many symbols to reach the limit again. */
const SYMBOLS_PER_HALVING = Math.floor((MAX_TOTAL - 256) / 2 / INCREMENT);
/** The tree empties after each block, so every element has at least this many clocks without a symbol. */
const REFRESHES_PER_BLOCK = SYMBOL_BITS;

/** Gives what puts the memories back as they are now. */
export function saveCells(memories: readonly Memory[]): () => void {
  const saved = memories.map(({ cells }) => cells.slice());
  return () => {
    for (const [index, { cells }] of memories.entries()) cells.set(saved[index]);
  };
}

/** One element's counts, for every model. */
export class NodeMemory {
  readonly #counts: Memory;
  readonly #stamps: Memory;
  readonly #epochs: Memory;
  readonly #nextRefresh: Register;
  readonly #nodesPerModel: number;
  readonly #epochMask: number;

  constructor(element: Part, nodesPerModel: number, { models, maxSymbols }: RangeSettings) {
    const length = models * nodesPerModel;
    // An epoch wraps round, so it must be wide enough for all halvings between two refreshes of a node.
    const blocksPerRound = Math.ceil(length / REFRESHES_PER_BLOCK) + 1;
    const epochWidth = widthFor(Math.ceil((blocksPerRound * maxSymbols) / SYMBOLS_PER_HALVING));
    this.#nodesPerModel = nodesPerModel;
    this.#epochMask = 2 ** epochWidth - 1;
    this.#counts = new Memory(element, 'nodes', COUNT_WIDTH, length);
    this.#stamps = new Memory(element, 'stamps', epochWidth, length);
    this.#epochs = new Memory(element, 'epochs', epochWidth, models);
    this.#nextRefresh = new Register(element, 'next_refresh', widthFor(length - 1));
  }

  read(model: number, node: number): number {
    const address = model * this.#nodesPerModel + node;
    const halvings = (this.#epochs.at(model) - this.#stamps.at(address)) & this.#epochMask;
    return this.#counts.at(address) >> Math.min(halvings, COUNT_WIDTH);
  }

  write(model: number, node: number, count: number): void {
    const address = model * this.#nodesPerModel + node;
    this.#counts.write(address, count);
    this.#stamps.write(address, this.#epochs.at(model));
  }

  /** Applies to a count that is written in this clock, too. */
  halve(model: number): void {
    this.#epochs.write(model, (this.#epochs.at(model) + 1) & this.#epochMask);
  }

  /** Uses a clock without a symbol to bring one node's stamp up to date. */
  refreshNext(): void {
    const address = this.#nextRefresh.value;
    const model = Math.floor(address / this.#nodesPerModel);
    const node = address % this.#nodesPerModel;
    this.write(model, node, this.read(model, node));
    this.#nextRefresh.set((address + 1) % this.#counts.length);
  }

  save(): () => void {
    const restoreCells = saveCells([this.#counts, this.#stamps, this.#epochs]);
    const nextRefresh = this.#nextRefresh.value;
    return () => {
      restoreCells();
      this.#nextRefresh.reset(nextRefresh);
    };
  }
}
