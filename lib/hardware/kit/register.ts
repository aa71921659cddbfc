import { outOfRange } from '../../support/argument-errors.js';
import { bitsFor } from '../../support/bytes.js';
import { type Part, Storage } from './clock.js';

/** The width that holds every value up to `greatest`. */
export function widthFor(greatest: number): number {
  return Math.max(1, bitsFor(greatest + 1));
}

/** An unsigned register of up to 53 bits. It keeps its value unless it is set. */
export class Register extends Storage {
  value: number;
  #next = 0;
  readonly #limit: number;

  constructor(part: Part, name: string, width: number, reset = 0) {
    super(part, name, width, 1);
    this.value = reset;
    this.#limit = 2 ** width;
  }

  at(): number {
    return this.value;
  }

  /** A value that does not fit throws, so a stated width is a checked one. */
  set(next: number): void {
    if (!(next >= 0 && next < this.#limit)) throw outOfRange(this.name, `${this.width} bits wide`, next);
    this.#next = next;
    this.schedule();
  }

  protected onEdge(enable: boolean): void {
    if (enable) this.value = this.#next;
  }
}

/** A one-bit register. */
export class Flag extends Register {
  constructor(part: Part, name: string, reset = false) {
    super(part, name, 1, Number(reset));
  }

  get isSet(): boolean {
    return this.value === 1;
  }

  setTo(condition: boolean): void {
    this.set(condition ? 1 : 0);
  }
}

/** A register with an adder. The default width is for totals, which never overflow it. */
export class Counter extends Register {
  constructor(part: Part, name: string, width = 53) {
    super(part, name, width);
  }

  add(amount: number): void {
    this.set(this.value + amount);
  }
}

/** Not a register: a named signal that follows from them, for waveforms. */
export class Wire extends Storage {
  readonly at: () => number;

  constructor(part: Part, name: string, width: number, read: () => number) {
    super(part, name, width, 1);
    this.at = read;
  }

  protected onEdge(): void {}
}
