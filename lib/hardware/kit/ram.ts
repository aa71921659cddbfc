import { Memory } from './arrays.js';
import { Part } from './clock.js';
import { Register } from './register.js';

/** A block RAM: one write and one read in a clock, and what is read arrives in the next. A second of either throws. */
export class Ram extends Part {
  /** The word that was read last. */
  readonly output: Register;
  readonly #cells: Memory;
  readonly #isUsed = { read: false, write: false };

  constructor(parent: Part, name: string, width: number, length: number) {
    super(parent, name);
    this.#cells = new Memory(this, 'cells', width, length);
    this.output = new Register(this, 'output', width);
  }

  read(address: number): void {
    this.#use('read');
    this.output.set(this.#cells.at(address));
  }

  write(address: number, value: number): void {
    this.#use('write');
    this.#cells.write(address, value);
  }

  #use(port: 'read' | 'write'): void {
    if (this.#isUsed[port]) throw new RangeError(`${this.#cells.name} has one ${port} port`);
    this.#isUsed[port] = true;
    this.clock.scheduled.push(this.#release);
  }

  readonly #release = (): void => {
    this.#isUsed.read = false;
    this.#isUsed.write = false;
  };
}
