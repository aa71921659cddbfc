import { Memory } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag, Register, widthFor } from '../kit/register.js';

/** The buffer for a block's symbols, or for one column of its flags. One bank is filled while the other is read. */
export class SeriesBuffer extends Part {
  /** The bits in the bank that is read. */
  readonly size: Register;
  readonly #written: Counter;
  readonly #position: Counter;
  readonly #bank = new Flag(this, 'bank');
  /** Flags fill a byte from the top, and the byte is written again with each. */
  readonly #lastByte = new Register(this, 'last_byte', 8);
  readonly #banks: Memory;
  readonly #itemBits: number;

  constructor(parent: Part, name: string, itemBits: 1 | 8, blockSize: number) {
    super(parent, name);
    const width = widthFor(itemBits * blockSize);
    this.#itemBits = itemBits;
    this.size = new Register(this, 'size', width);
    this.#written = new Counter(this, 'written', width);
    this.#position = new Counter(this, 'position', width);
    this.#banks = new Memory(this, 'banks', 8, 2 * Math.ceil((itemBits * blockSize) / 8));
  }

  /** Appends the top `bits` bits of `byte`. They must fit in the byte that is being filled. */
  append(byte: number, bits: number): void {
    const written = this.#written.value;
    const usedBits = written & 7;
    const filled = (usedBits > 0 ? this.#lastByte.value : 0) | (byte >> usedBits);
    this.#lastByte.set(filled);
    this.#banks.write(2 * (written >> 3) + this.#bank.value, filled);
    this.#written.add(bits);
  }

  /** What was written becomes what is read. */
  swap(): void {
    this.#bank.setTo(!this.#bank.isSet);
    this.size.set(this.#written.value);
    this.#written.set(0);
    this.#position.set(0);
  }

  /** Empties both banks. */
  clear(): void {
    for (const register of [this.size, this.#written, this.#position]) register.set(0);
  }

  byteAt(address: number): number {
    return this.#banks.cells[2 * address + 1 - this.#bank.value];
  }

  /** The next symbol or flag, unless all have been read. */
  get item(): number | undefined {
    const position = this.#position.value;
    if (position === this.size.value) return undefined;
    return ((this.byteAt(position >> 3) << (position & 7)) & 0xff) >> (8 - this.#itemBits);
  }

  get isAtLastItem(): boolean {
    return this.#position.value + this.#itemBits === this.size.value;
  }

  skipItem(): void {
    if (this.#position.value < this.size.value) this.#position.add(this.#itemBits);
  }
}
