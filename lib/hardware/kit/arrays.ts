// Many registers of one width, up to 32 bits, in the three ways that the circuits write them.
import type { Clock, Part, Signal } from './clock.js';

type Cells = Uint8Array | Uint32Array;

abstract class RegisterArray implements Signal {
  readonly name: string;
  readonly width: number;
  readonly length: number;
  /** As they were at the last edge. Written directly only at reset. */
  cells: Cells;
  readonly #clock: Clock;
  #isScheduled = false;

  constructor(part: Part, name: string, width: number, length: number) {
    this.name = part.prefix + name;
    this.width = width;
    this.length = length;
    this.cells = width <= 8 ? new Uint8Array(length) : new Uint32Array(length);
    this.#clock = part.clock;
    part.clock.signals.push(this);
  }

  at(cell: number): number {
    return this.cells[cell];
  }

  protected abstract onEdge(enable: boolean): void;

  protected schedule(): void {
    if (!this.#isScheduled) this.#clock.scheduled.push(this.#settle);
    this.#isScheduled = true;
  }

  readonly #settle = (enable: boolean): void => {
    this.#isScheduled = false;
    this.onEdge(enable);
  };
}

/** Cells that each have logic of their own, and all load at once. */
export class Row extends RegisterArray {
  #next: Cells = this.cells.slice();

  /** The cells' inputs. The caller drives every one. */
  drive(): Cells {
    this.schedule();
    return this.#next;
  }

  protected onEdge(enable: boolean): void {
    if (!enable) return;
    const old = this.cells;
    this.cells = this.#next;
    this.#next = old;
  }
}

/** Cells that are written by address. */
export class Memory extends RegisterArray {
  /** Addresses and values, in turn. */
  readonly #writes: number[] = [];
  #writeCount = 0;

  write(address: number, value: number): void {
    this.#writes[this.#writeCount++] = address;
    this.#writes[this.#writeCount++] = value;
    this.schedule();
  }

  protected onEdge(enable: boolean): void {
    if (enable) for (let at = 0; at < this.#writeCount; at += 2) this.cells[this.#writes[at]] = this.#writes[at + 1];
    this.#writeCount = 0;
  }
}

/** Cells that each load from a neighbour. Forward is towards cell 0. */
export class ShiftRegister extends RegisterArray {
  #direction = 0;
  #incoming = 0;
  #loadedCell = -1;
  #loadedValue = 0;
  #preset: ArrayLike<number> | undefined;

  get first(): number {
    return this.cells[0];
  }

  get last(): number {
    return this.cells[this.length - 1];
  }

  shiftForward(intoLast: number): void {
    this.#shift(1, intoLast);
  }

  shiftBack(intoFirst: number): void {
    this.#shift(-1, intoFirst);
  }

  /** Loads one cell, in place of what a shift would bring it. */
  load(cell: number, value: number): void {
    this.#loadedCell = cell;
    this.#loadedValue = value;
    this.schedule();
  }

  /** Loads every cell. */
  preset(values: ArrayLike<number>): void {
    this.#preset = values;
    this.schedule();
  }

  #shift(direction: number, incoming: number): void {
    this.#direction = direction;
    this.#incoming = incoming;
    this.schedule();
  }

  protected onEdge(enable: boolean): void {
    const { cells } = this;
    if (enable) {
      if (this.#direction > 0) cells.copyWithin(0, 1)[cells.length - 1] = this.#incoming;
      if (this.#direction < 0) cells.copyWithin(1, 0)[0] = this.#incoming;
      if (this.#loadedCell >= 0) cells[this.#loadedCell] = this.#loadedValue;
      if (this.#preset) cells.set(this.#preset);
    }
    this.#direction = 0;
    this.#loadedCell = -1;
    this.#preset = undefined;
  }
}
