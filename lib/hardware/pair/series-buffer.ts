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
  /** Flags fill a word from the top, and the word is written again with each. */
  readonly #lastWord: Register;
  readonly #banks: Memory;
  readonly itemBits: number;
  /** A word holds one symbol, or 8 flags. */
  readonly #wordBits: number;

  constructor(parent: Part, name: string, itemBits: number, blockSize: number) {
    super(parent, name);
    const width = widthFor(itemBits * blockSize);
    this.itemBits = itemBits;
    this.#wordBits = Math.max(8, itemBits);
    this.#lastWord = new Register(this, 'last_word', this.#wordBits);
    this.size = new Register(this, 'size', width);
    this.#written = new Counter(this, 'written', width);
    this.#position = new Counter(this, 'position', width);
    this.#banks = new Memory(this, 'banks', this.#wordBits, 2 * Math.ceil((itemBits * blockSize) / this.#wordBits));
  }

  /** Appends the top `bits` bits of `word`. They must fit in the word that is being filled. */
  append(word: number, bits: number): void {
    const written = this.#written.value;
    const usedBits = written % this.#wordBits;
    const filled = (usedBits > 0 ? this.#lastWord.value : 0) | (word >> usedBits);
    this.#lastWord.set(filled);
    this.#banks.write(2 * Math.floor(written / this.#wordBits) + this.#bank.value, filled);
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

  wordAt(address: number): number {
    return this.#banks.cells[2 * address + 1 - this.#bank.value];
  }

  /** The next symbol or flag, unless all have been read. */
  get item(): number | undefined {
    const position = this.#position.value;
    if (position === this.size.value) return undefined;
    const word = this.wordAt(Math.floor(position / this.#wordBits));
    return this.itemBits > 1 ? word : (word >> (7 - (position & 7))) & 1;
  }

  get isAtLastItem(): boolean {
    return this.#position.value + this.itemBits === this.size.value;
  }

  skipItem(): void {
    if (this.#position.value < this.size.value) this.#position.add(this.itemBits);
  }
}
