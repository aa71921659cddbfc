import { invalidType, invalidValue, outOfRange } from '../../support/argument-errors.js';
import { Part } from './clock.js';

/** A byte on its way into an encoder. `last` marks the end of the input, or of a block. */
export interface ByteInput {
  readonly byte: number;
  readonly last?: boolean | undefined;
}

/** A byte on its way out of a decoder. */
export interface ByteOutput {
  readonly byte: number;
}

/** A register, or an array of `length` of them. */
export interface RegisterInfo {
  readonly name: string;
  readonly width: number;
  readonly length: number;
}

/** What crossed a circuit's two ports in one clock. */
export interface Tick<Output> {
  /** Whether the input was valid and the circuit ready. If not, offer the same input again. */
  readonly taken: boolean;
  /** Defined where the output was valid. It has left only if the reader was ready. */
  readonly output: Output | undefined;
}

/** The width of each field that a port carries. */
export type PortWidths = Readonly<Record<string, number>>;

export const BYTE_INPUT: PortWidths = { byte: 8, last: 1 };
export const BYTE_OUTPUT: PortWidths = { byte: 8 };

/** The width of all of a port's fields together. @internal */
export function bitsOf(widths: PortWidths): number {
  return Object.values(widths).reduce((sum, width) => sum + width, 0);
}

/** Refuses an input that lacks a field. @internal */
export function requireFields(input: object, ...fields: string[]): void {
  const missing = fields.find((field) => (input as Record<string, unknown>)[field] === undefined);
  if (missing) throw invalidType(`input.${missing}`, 'a number', undefined);
}

/** Registers, a clock, and a valid/ready port on each side. */
export abstract class Circuit<Input, Output> {
  /** @internal */
  readonly name: string;
  /** @internal */
  readonly inputWidths: PortWidths;
  /** @internal */
  readonly outputWidths: PortWidths;
  /** @internal */
  readonly top: Part = new Part();
  /**
   * Registers that a stream's stats add up, by their names there.
   * @internal
   */
  readonly totals: Record<string, { readonly value: number }> = {};
  /**
   * Registers whose greatest value a stream's stats keep.
   * @internal
   */
  readonly peaks: Record<string, { readonly value: number }> = {};
  #cycles = 0;

  /** @internal */
  constructor(name: string, inputWidths: PortWidths, outputWidths: PortWidths) {
    this.name = name;
    this.inputWidths = inputWidths;
    this.outputWidths = outputWidths;
  }

  /** The input's ready signal for the coming clock, if the output is not held up. */
  abstract get inputReady(): boolean;

  /** Whether all that went in has come out. */
  abstract get idle(): boolean;

  /** The clocks so far. */
  get cycles(): number {
    return this.#cycles;
  }

  /** Every register, for `read`. */
  get registers(): RegisterInfo[] {
    return this.top.clock.signals.map(({ name, width, length }) => ({ name, width, length }));
  }

  /** A register's value since the last clock, or that of one cell of an array. */
  read(name: string, cell = 0): number {
    const signal = this.top.clock.signals.find((each) => each.name === name);
    if (!signal) throw invalidValue('name', 'one of the names in "registers"', name);
    if (!(Number.isInteger(cell) && cell >= 0 && cell < signal.length)) {
      throw outOfRange('cell', `an integer from 0 to ${signal.length - 1}`, cell);
    }
    return signal.at(cell);
  }

  /**
   * One clock. Without an `input`, valid is low. While the output is valid and `outputReady` is low,
   * every register holds its value.
   */
  tick(input?: Input, outputReady = true): Tick<Output> {
    const accepted = input !== undefined && this.accepts(input) ? input : undefined;
    if (accepted !== undefined) this.#checkWidths(accepted as Record<string, unknown>);
    let enable = false;
    try {
      const output = this.evaluate(accepted);
      enable = outputReady || output === undefined;
      this.#cycles++;
      return { taken: enable && accepted !== undefined, output };
    } finally {
      this.top.clock.edge(enable);
    }
  }

  /** @internal */
  protected accepts(_input: Input): boolean {
    return this.inputReady;
  }

  /**
   * The logic between two edges: it reads registers, sets their next values and drives the output.
   * @internal
   */
  protected abstract evaluate(input: Input | undefined): Output | undefined;

  #checkWidths(input: Record<string, unknown>): void {
    if (typeof input !== 'object' || input === null)
      throw invalidValue('input', "an object of the port's fields", input);
    for (const field in input) {
      const value = Number(input[field] ?? 0);
      const width = this.inputWidths[field];
      if (width === undefined)
        throw invalidValue('input', `made of ${Object.keys(this.inputWidths).join(', ')}`, field);
      const fits = typeof input[field] !== 'string' && value === value >>> 0 && 32 - Math.clz32(value) <= width;
      if (!fits) throw outOfRange(`input.${field}`, `an integer of ${width} bits`, input[field]);
    }
  }
}
