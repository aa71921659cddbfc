// A stage of the pair decoder, which turns each code back into its group.
//
//   symbol, flag ──▶ table ──▶ demultiplexer ──▶ serializer ──▶ the stage before
import { FIRST_WIDE_CODE, type Stage } from '../../support/pair-table.js';
import type { ByteInput } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag, Register } from '../kit/register.js';
import { SeriesBuffer } from './series-buffer.js';
import { Table } from './table.js';

/** One stage of the decoder (figures 5, 9 and 13). A symbol's first byte leaves one clock after it came in. */
export class Decompressor extends Part {
  /** A flagged symbol was no code, the column did not end with the symbols, or a wide code was in no stage's table. */
  readonly fault: Flag = new Flag(this, 'fault');
  /** It reads its table for every symbol. */
  readonly lookUps: Counter = new Counter(this, 'symbols_read');
  readonly hits: Counter = new Counter(this, 'hits');
  /** For a stage without flags, a 1 here marks a symbol that only looks like a code. */
  readonly column: SeriesBuffer | undefined;
  readonly #stage: Stage;
  readonly #table: Table;
  /** The demultiplexer's latches: the symbols that are still to leave, the next one lowest. */
  readonly #group: Register;
  /** How many values a symbol has. */
  readonly #values: number;
  readonly #left = new Counter(this, 'serializer_left', 3);
  readonly #endsBlock = new Flag(this, 'serializer_ends_block');

  /** `columnFlags` is the size of its column's buffer, or 0 for none. */
  constructor(parent: Part, name: string, stage: Stage, columnFlags: number) {
    super(parent, name);
    this.#stage = stage;
    this.#values = 2 ** stage.symbolBits;
    this.#group = new Register(this, 'demultiplexer', 4 * stage.symbolBits);
    this.#table = new Table(this, 'table', stage);
    this.column = columnFlags > 0 ? new SeriesBuffer(this, 'column', 1, columnFlags) : undefined;
  }

  /** The symbol on offer. `last` marks the block's last. */
  get output(): ByteInput | undefined {
    const left = this.#left.value;
    return left > 0 ? { byte: this.#group.value % this.#values, last: left === 1 && this.#endsBlock.isSet } : undefined;
  }

  isReady(outputIsTaken: boolean): boolean {
    return this.#left.value <= Number(outputIsTaken);
  }

  step(input: ByteInput | undefined, outputIsTaken: boolean): void {
    if (input) {
      this.#load(input.byte, Boolean(input.last));
    } else if (outputIsTaken && this.#left.value > 0) {
      this.#group.set(Math.floor(this.#group.value / this.#values));
      this.#left.add(-1);
    }
  }

  clear(): void {
    this.#left.set(0);
    this.fault.setTo(false);
  }

  #load(symbol: number, isLast: boolean): void {
    const { hasFlags, groupSize } = this.#stage;
    const isMarked = this.column?.item === 1;
    const group = isMarked === hasFlags ? this.#table.read(symbol) : undefined;
    if (hasFlags && (isLast !== this.column?.isAtLastItem || (isMarked && group === undefined))) this.fault.setTo(true);
    this.column?.skipItem();
    this.lookUps.add(1);
    if (group !== undefined) this.hits.add(1);
    this.#group.set(group ?? symbol);
    this.#left.set(group === undefined ? 1 : groupSize);
    this.#endsBlock.setTo(isLast);
  }
}

/** Whether stages in a row take a symbol in this clock. Symbols enter the last stage, and leave the first. */
export function areDecompressorsReady(stages: readonly Decompressor[]): boolean {
  return stages.reduce((isTaken, stage) => stage.isReady(isTaken), true);
}

/** One clock of stages in a row. Returns the byte that leaves. A wide symbol that is still no byte is a fault. */
export function stepDecompressors(
  stages: readonly Decompressor[],
  input: ByteInput | undefined,
): ByteInput | undefined {
  let isTaken = true;
  for (const [index, stage] of stages.entries()) {
    const isReady: boolean = stage.isReady(isTaken);
    const offered = index + 1 < stages.length ? stages[index + 1].output : input;
    stage.step(isReady ? offered : undefined, isTaken);
    isTaken = isReady;
  }
  const { output, fault } = stages[0];
  if (!output || output.byte < FIRST_WIDE_CODE) return output;
  fault.setTo(true);
  return undefined;
}
