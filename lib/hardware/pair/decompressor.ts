import { bitAt, type Column, MAX_SYMBOLS, type Stage } from '../../support/pair-table.js';
import { Memory } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag, Register } from '../kit/register.js';
import { Table } from './table.js';

/** One stage of the decoder (figures 5, 9 and 13). A symbol's first byte leaves one clock after it came in. */
export class Decompressor extends Part {
  /** A flagged symbol was no code, or the column ran out. */
  readonly fault: Flag = new Flag(this, 'fault');
  readonly symbolsRead: Counter = new Counter(this, 'symbols_read');
  readonly hits: Counter = new Counter(this, 'hits');
  readonly #stage: Stage;
  readonly #table: Table;
  /** The demultiplexer's latches: the symbols that are still to leave, the next one lowest. */
  readonly #group = new Register(this, 'demultiplexer', 32);
  readonly #left = new Counter(this, 'serializer_left', 3);
  readonly #column = new Memory(this, 'column', 8, MAX_SYMBOLS / 8);
  readonly #columnCount = new Register(this, 'column_count', 17);

  constructor(parent: Part, name: string, stage: Stage) {
    super(parent, name);
    this.#stage = stage;
    this.#table = new Table(this, 'table', stage);
  }

  /** Between blocks, the header parser fills the flag buffer. */
  loadColumn(column: Column | undefined): void {
    this.#column.cells.fill(0).set(column?.bits ?? []);
    this.#columnCount.reset(column?.count ?? 0);
    this.symbolsRead.reset(0);
    this.hits.reset(0);
  }

  get isColumnSpent(): boolean {
    return !this.#stage.hasFlags || this.symbolsRead.value === this.#columnCount.value;
  }

  get output(): number | undefined {
    return this.#left.value > 0 ? this.#group.value & 0xff : undefined;
  }

  isReady(outputIsTaken: boolean): boolean {
    return this.#left.value <= Number(outputIsTaken);
  }

  step(symbol: number | undefined, outputIsTaken: boolean): void {
    if (symbol === undefined) {
      if (!outputIsTaken || this.#left.value === 0) return;
      this.#group.set(this.#group.value >>> 8);
      this.#left.add(-1);
      return;
    }
    const { hasFlags, groupSize } = this.#stage;
    const index = this.symbolsRead.value;
    const isMarked = bitAt(this.#column.cells as Uint8Array, index) === 1;
    const group = isMarked === hasFlags ? this.#table.read(symbol) : undefined;
    if (hasFlags && (index >= this.#columnCount.value || (isMarked && group === undefined))) this.fault.setTo(true);
    this.symbolsRead.add(1);
    if (group !== undefined) this.hits.add(1);
    this.#group.set(group ?? symbol);
    this.#left.set(group === undefined ? 1 : groupSize);
  }
}
