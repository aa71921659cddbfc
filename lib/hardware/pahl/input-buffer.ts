import { ShiftRegister } from '../kit/arrays.js';
import { type ByteInput, requireFields } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Flag, Register, widthFor } from '../kit/register.js';

/** The head of the lookahead, and behind it room for the bytes that a backward shift returns. */
export class InputBuffer extends Part {
  readonly #bytes: ShiftRegister;
  readonly #held: Register;
  /** The newest byte held is the input's last. */
  readonly #ended: Flag;

  constructor(parent: Part, stockBytes: number) {
    super(parent, 'lookahead');
    this.#bytes = new ShiftRegister(this, 'bytes', 8, 1 + stockBytes);
    this.#held = new Register(this, 'held', widthFor(1 + stockBytes));
    this.#ended = new Flag(this, 'ended');
  }

  get head(): number {
    return this.#bytes.first;
  }

  get isEmpty(): boolean {
    return this.#held.value === 0;
  }

  get headIsLast(): boolean {
    return this.#ended.isSet && this.#held.value === 1;
  }

  /** Empty, and not merely waiting for more. */
  get isPastEnd(): boolean {
    return this.#ended.isSet && this.isEmpty;
  }

  /** Whether the head would be empty after a clock that does or does not use it up. */
  hasRoom(consuming: boolean): boolean {
    return !this.#ended.isSet && this.#held.value <= Number(consuming);
  }

  advance(consuming: boolean, input: ByteInput | undefined): void {
    if (consuming) this.#bytes.shiftForward(0);
    if (input) {
      requireFields(input, 'byte');
      this.#bytes.load(0, input.byte);
      this.#ended.setTo(Boolean(input.last));
    }
    this.#held.set(this.#held.value - Number(consuming) + (input ? 1 : 0));
  }

  takeBack(byte: number): void {
    this.#bytes.shiftBack(byte);
    this.#held.set(this.#held.value + 1);
  }

  /** Lets the next block in. */
  reopen(): void {
    this.#ended.setTo(false);
  }
}
