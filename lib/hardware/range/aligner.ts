import { Part } from '../kit/clock.js';
import { Ram } from '../kit/ram.js';
import { Counter, Flag, Register, widthFor } from '../kit/register.js';
import { digitsOf, type RangeDigits } from './digits.js';
import { INTERVAL_DIGITS, MAX_SYMBOL_DIGITS, type RangeSettings } from './settings.js';

const BANKS = INTERVAL_DIGITS;

/** The two ends of a queue whose cells are in RAM. One cell stays free, so that full differs from empty. */
class Pointers extends Part {
  readonly head: Register;
  readonly tail: Register;
  readonly length: number;

  constructor(parent: Part, name: string, length: number) {
    super(parent, name);
    this.length = length;
    this.head = new Register(this, 'head', widthFor(length - 1));
    this.tail = new Register(this, 'tail', widthFor(length - 1));
  }

  get depth(): number {
    return (this.tail.value - this.head.value + this.length) % this.length;
  }

  push(count: number): void {
    if (this.depth + count >= this.length) throw new RangeError(`${this.tail.name} overtakes the head`);
    this.tail.set((this.tail.value + count) % this.length);
  }

  /** Gives the new head. */
  pop(count: number): number {
    const head = (this.head.value + count) % this.length;
    this.head.set(head);
    return head;
  }
}

/**
 * The index queue and the data queues of 3.2. A decoder reads each digit K digits before its coder
 * settles it, so the index queue runs K places a lane ahead of the data. A lane that settles nothing
 * holds up all the others until the block ends, which is what bounds the queues.
 *
 * A coder settles several digits at once, but a RAM takes and gives one word a clock. So an index
 * entry is a lane and a count of places, and the data queues deal their digits over four RAMs.
 */
export class Aligner extends Part {
  readonly indexPeak: Register = new Register(this, 'index_peak', 20);
  readonly dataPeak: Register = new Register(this, 'data_peak', 20);
  readonly #index: Pointers;
  readonly #entries: Ram;
  readonly #hasEntry = new Flag(this, 'has_entry');
  readonly #data: readonly Pointers[];
  readonly #banks: readonly Ram[];
  /** Running counts of digits: those that have a place, have arrived, and have been read. */
  readonly #reserved = new Counter(this, 'reserved');
  readonly #arrived = new Counter(this, 'arrived');
  readonly #drained = new Counter(this, 'drained');
  /** Which of the banks' outputs make up the word that leaves in this clock. */
  readonly #firstBank = new Register(this, 'first_bank', 2);
  readonly #size = new Register(this, 'size', 3);

  constructor(parent: Part, { lanes, maxSymbols }: RangeSettings) {
    super(parent, 'aligner');
    const laneDigits = MAX_SYMBOL_DIGITS * Math.ceil(maxSymbols / lanes) + INTERVAL_DIGITS;
    const laneRows = Math.ceil((laneDigits + 1) / BANKS);
    this.#index = new Pointers(this, 'index_queue', lanes + maxSymbols + 1);
    this.#entries = new Ram(this, 'entries', 7, this.#index.length);
    this.#data = Array.from({ length: lanes }, (_, lane) => new Pointers(this, `data_queue${lane}`, BANKS * laneRows));
    this.#banks = Array.from({ length: BANKS }, (_, bank) => new Ram(this, `bank${bank}`, 8, lanes * laneRows));
  }

  get isEmpty(): boolean {
    return this.#index.depth === 0;
  }

  /** Keeps places for a lane's next digits. */
  reserve(lane: number, size: number): void {
    this.#entries.write(this.#index.tail.value, 4 * lane + size - 1);
    this.#index.push(1);
    this.#reserved.add(size);
    this.indexPeak.set(Math.max(this.indexPeak.value, this.#reserved.value + size - this.#drained.value));
  }

  /** Takes the top `size` digits of a coder's word. */
  put(lane: number, word: number, size: number): void {
    const queue = this.#data[lane];
    const digits = digitsOf(word);
    for (let index = 0; index < size; index++) {
      const cell = queue.tail.value + index;
      this.#banks[cell % BANKS].write(this.#rowOf(lane, cell), digits[index]);
    }
    queue.push(size);
    this.#arrived.add(size);
    this.dataPeak.set(Math.max(this.dataPeak.value, queue.depth + size));
  }

  /**
   * Reads the digits of the first index entry, if they have arrived, and gives those that were read
   * a clock ago. Lanes from `lanesUsed` on got no symbol, so their places are dropped.
   */
  drain(lanesUsed: number, isClosed: boolean): RangeDigits | undefined {
    const entry = this.#entries.output.value;
    const [lane, size] = [entry >> 2, (entry & 3) + 1];
    const queue = this.#data[lane];
    const isRead = this.#hasEntry.isSet && queue.depth >= size;
    const isDropped = this.#hasEntry.isSet && lane >= lanesUsed;
    if (isRead) this.#read(lane, size);
    if (isDropped) this.#reserved.add(-size);
    this.#size.set(isRead ? size : 0);

    const popped = Number(isRead || isDropped);
    this.#entries.read(this.#index.pop(popped));
    this.#hasEntry.setTo(this.#index.depth > popped);
    return this.#output(isClosed);
  }

  #read(lane: number, size: number): void {
    const queue = this.#data[lane];
    const head = queue.head.value;
    for (let cell = head; cell < head + size; cell++) this.#banks[cell % BANKS].read(this.#rowOf(lane, cell));
    queue.pop(size);
    this.#drained.add(size);
    this.#firstBank.set(head % BANKS);
  }

  #output(isClosed: boolean): RangeDigits | undefined {
    const size = this.#size.value;
    if (size === 0) return undefined;
    let digits = 0;
    for (let index = 0; index < size; index++)
      digits = digits * 256 + this.#banks[(this.#firstBank.value + index) % BANKS].output.value;
    return { digits, size, last: isClosed && this.#drained.value === this.#arrived.value };
  }

  #rowOf(lane: number, cell: number): number {
    const { length } = this.#data[lane];
    return Math.floor((lane * length + (cell % length)) / BANKS);
  }
}
