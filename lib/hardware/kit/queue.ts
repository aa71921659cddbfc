import { Memory } from './arrays.js';
import { Part } from './clock.js';
import { Counter } from './register.js';

/** A first-in, first-out ring. In one clock it can take several values and give several. */
export class Queue extends Part {
  readonly #cells: Memory;
  readonly #pushed = new Counter(this, 'pushed');
  readonly #popped = new Counter(this, 'popped');

  constructor(parent: Part, name: string, width: number, capacity: number) {
    super(parent, name);
    this.#cells = new Memory(this, 'cells', width, capacity);
  }

  get depth(): number {
    return this.#pushed.value - this.#popped.value;
  }

  peek(index: number): number {
    return this.#cells.cells[(this.#popped.value + index) % this.#cells.length];
  }

  /** All of this clock's values. */
  push(values: readonly number[]): void {
    const { length } = this.#cells;
    if (this.depth + values.length > length) throw new RangeError(`${this.#cells.name} overflows`);
    for (let index = 0; index < values.length; index++)
      this.#cells.write((this.#pushed.value + index) % length, values[index]);
    this.#pushed.add(values.length);
  }

  /** This clock's whole count. */
  pop(count: number): void {
    this.#popped.add(count);
  }
}
