import { Part } from '../kit/clock.js';
import { Queue } from '../kit/queue.js';
import { Flag } from '../kit/register.js';
import { type RangeDigits, unpackDigits } from './digits.js';
import { INTERVAL_DIGITS } from './settings.js';

/** Deep enough that a port of four digits a clock never leaves a coder waiting. */
const CAPACITY = 3 * INTERVAL_DIGITS;

/** A decoder's input, in a few plain registers. Whichever coder asks gets the next digits. */
export class DigitBuffer extends Part {
  /** The block's last digit has come in. */
  readonly ended: Flag = new Flag(this, 'ended');
  readonly #queue = new Queue(this, 'queue', 8, CAPACITY);

  get depth(): number {
    return this.#queue.depth;
  }

  get hasRoom(): boolean {
    return !this.ended.isSet && this.depth + INTERVAL_DIGITS <= CAPACITY;
  }

  put(word: RangeDigits): void {
    this.#queue.push(unpackDigits(word));
    this.ended.setTo(Boolean(word.last));
  }

  take(size: number): number {
    let digits = 0;
    for (let index = 0; index < size; index++) digits = digits * 256 + this.#queue.peek(index);
    this.#queue.pop(size);
    return digits;
  }
}
