import { Part } from '../kit/clock.js';
import { Queue } from '../kit/queue.js';
import { Register } from '../kit/register.js';
import { digitsOf } from './digits.js';
import { INTERVAL_DIGITS, MAX_SYMBOL_DIGITS, type RangeSettings } from './settings.js';

/** Up to four digits, the first of them highest. */
export interface Digits {
  readonly size: number;
  readonly digits: number;
}

/**
 * The index queue and the data queues of 3.2. A decoder reads each digit K digits before its coder
 * settles it, so the index queue runs K entries a lane ahead of the data. A lane that settles nothing
 * holds up all the others until the block ends, which is what bounds the queues.
 */
export class Aligner extends Part {
  readonly indexPeak: Register = new Register(this, 'index_peak', 20);
  readonly dataPeak: Register = new Register(this, 'data_peak', 20);
  readonly #index: Queue;
  readonly #data: readonly Queue[];

  constructor(parent: Part, { lanes, maxSymbols }: RangeSettings) {
    super(parent, 'aligner');
    const laneDigits = MAX_SYMBOL_DIGITS * Math.ceil(maxSymbols / lanes) + INTERVAL_DIGITS;
    this.#index = new Queue(this, 'index_queue', 5, lanes * laneDigits);
    this.#data = Array.from({ length: lanes }, (_, lane) => new Queue(this, `data_queue${lane}`, 8, laneDigits));
  }

  get isEmpty(): boolean {
    return this.#index.depth === 0;
  }

  /** Keeps places for a lane's next digits. */
  reserve(lane: number, size: number): void {
    this.#index.push(new Array(size).fill(lane));
    this.indexPeak.set(Math.max(this.indexPeak.value, this.#index.depth + size));
  }

  /** Takes the top `size` digits of a coder's word. */
  put(lane: number, word: number, size: number): void {
    const queue = this.#data[lane];
    queue.push(digitsOf(word).slice(0, size));
    this.dataPeak.set(Math.max(this.dataPeak.value, queue.depth + size));
  }

  /** The digits at the head of the index queue that have arrived. */
  drain(): Digits | undefined {
    const lanes: number[] = [];
    let digits = 0;
    while (lanes.length < Math.min(INTERVAL_DIGITS, this.#index.depth)) {
      const lane = this.#index.peek(lanes.length);
      const taken = lanes.filter((each) => each === lane).length;
      if (taken === this.#data[lane].depth) break;
      digits = digits * 256 + this.#data[lane].peek(taken);
      this.#data[lane].pop(taken + 1);
      lanes.push(lane);
    }
    if (lanes.length === 0) return undefined;
    this.#index.pop(lanes.length);
    return { size: lanes.length, digits };
  }
}
