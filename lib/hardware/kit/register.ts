import { outOfRange } from '../../support/argument-errors.js';
import { bitsFor } from '../../support/bytes.js';
import type { Part, Signal } from './clock.js';

/** The width that holds every value up to `greatest`. */
export function widthFor(greatest: number): number {
  return Math.max(1, bitsFor(greatest + 1));
}

/** An unsigned register of up to 53 bits. It keeps its value unless it is set. */
export class Register implements Signal {
  readonly name: string;
  readonly width: number;
  readonly length: number = 1;
  readonly #now: Float64Array;
  readonly #next: Float64Array;
  readonly #index: number;
  readonly #limit: number;

  constructor(part: Part, name: string, width: number, resetValue = 0) {
    const [file, index] = part.clock.allocate();
    this.name = part.prefix + name;
    this.width = width;
    this.#now = file.now;
    this.#next = file.next;
    this.#index = index;
    this.#limit = 2 ** width;
    this.reset(resetValue);
    part.clock.signals.push(this);
  }

  /** As it was at the last edge. */
  get value(): number {
    return this.#now[this.#index];
  }

  at(): number {
    return this.value;
  }

  /** A value that does not fit throws, so a stated width is a checked one. */
  set(next: number): void {
    if (!(next >= 0 && next < this.#limit)) throw outOfRange(this.name, `${this.width} bits wide`, next);
    this.#next[this.#index] = next;
  }

  /** Takes effect at once, while the clock stands still. */
  reset(value: number): void {
    this.#now[this.#index] = this.#next[this.#index] = value;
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
export function wire(part: Part, name: string, width: number, read: () => number): () => number {
  part.clock.signals.push({ name: part.prefix + name, width, length: 1, at: read });
  return read;
}
