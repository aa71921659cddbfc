// PAHL-LZSS-C, the LZSS encoder. It searches as PAHL-C does, and gives a pointer if L > T.
//
//   stock, T bytes ◀──▶ window, N cells ◀──▶ head, and T places behind it ◀── input
//
// The stock keeps the last T bytes that left the window, so that a backward shift can return them. A token takes a
// clock to clear and L + 1 to compare. A pointer then shifts back for one clock, and a literal for L.
import { ShiftRegister } from '../kit/arrays.js';
import type { ByteInput } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Flag, Register } from '../kit/register.js';
import { Cell1Row } from './cell1-row.js';
import type { Control, Datapath } from './datapath.js';
import { InputBuffer } from './input-buffer.js';
import { type Outcome, Selector } from './selector.js';
import { cellBits, type LzssSettings } from './settings.js';
import type { LzssToken } from './tokens.js';

const INITIALISE = 0;
const SEARCH = 1;
const SHIFT_BACK = 2;

/**
 * PAHL-LZSS-C (4.3.1). A search shifts L + 1 bytes in, but a pointer codes only L of them and a
 * literal one. The window shifts back by the difference, a byte a clock.
 */
export class LzssEncoderControl implements Control<ByteInput, LzssToken> {
  readonly #path: Datapath<LzssSettings>;
  readonly #input: InputBuffer;
  readonly #cells: Cell1Row;
  readonly #selector: Selector;
  /** The last T bytes that left the window. */
  readonly #stock: ShiftRegister;
  readonly #phase: Register;
  /** The byte that the search began with. */
  readonly #literal: Register;
  /** The last comparison was past the input's end and shifted nothing, so neither does the first way back. */
  readonly #overran: Flag;

  constructor(path: Datapath<LzssSettings>) {
    const control = new Part(path.top, 'encoder');
    this.#path = path;
    this.#phase = new Register(control, 'phase', 2);
    this.#literal = new Register(control, 'literal', 8);
    this.#overran = new Flag(control, 'overran');
    this.#input = new InputBuffer(path.top, path.settings.threshold);
    this.#stock = new ShiftRegister(path.top, 'stock', cellBits(path.settings), path.settings.threshold);
    this.#cells = new Cell1Row(path.window);
    this.#selector = new Selector(path.top, path.counterModule, this.#cells, path.settings);
  }

  get inputReady(): boolean {
    return this.#phase.value !== SHIFT_BACK && this.#input.hasRoom(this.#phase.value === SEARCH);
  }

  get isBusy(): boolean {
    return this.#phase.value !== INITIALISE || !this.#input.isEmpty;
  }

  get isStarved(): boolean {
    return this.#phase.value === SEARCH && this.#input.isEmpty && !this.#input.isPastEnd;
  }

  get idle(): boolean {
    return !this.isBusy && this.#selector.isEmpty;
  }

  evaluate(input: ByteInput | undefined): LzssToken | undefined {
    let outcome: Outcome | undefined;
    if (this.#phase.value === INITIALISE) this.#initialise(input);
    else if (this.#phase.value === SEARCH) outcome = this.#search(input);
    else this.#shiftBack();

    const chosen = this.#selector.step(outcome);
    if (!chosen) return undefined;
    const { position, length, byte } = chosen;
    return length > this.#path.settings.threshold ? { flag: 1, position, length } : { flag: 0, byte };
  }

  #initialise(input: ByteInput | undefined): void {
    if (this.#input.isPastEnd) this.#input.reopen();
    this.#input.advance(false, input);
    if (this.#input.isEmpty) return;
    this.#cells.clear();
    this.#path.counter.set(0);
    this.#literal.set(this.#input.head);
    this.#phase.set(SEARCH);
  }

  #search(input: ByteInput | undefined): Outcome | undefined {
    const { window, counter, settings } = this.#path;
    const { head, isEmpty, isPastEnd } = this.#input;
    this.#input.advance(!isEmpty, input);
    if (isEmpty && !isPastEnd) return undefined;
    if (!isPastEnd) {
      window.shiftForward(head);
      this.#stock.shiftForward(window.oldest);
    }
    const length = counter.value;
    if (!(isPastEnd || this.#cells.compare(head) || length === settings.lookahead)) {
      counter.add(1);
      return undefined;
    }
    // The counter now counts the way back.
    if (length > settings.threshold) counter.set(1);
    this.#overran.setTo(isPastEnd);
    this.#phase.set(length > 0 ? SHIFT_BACK : INITIALISE);
    return { length, byte: this.#literal.value };
  }

  #shiftBack(): void {
    const { window, counter } = this.#path;
    if (!this.#overran.isSet) {
      this.#input.takeBack(window.newest);
      window.shiftBack(this.#stock.last);
      this.#stock.shiftBack(0);
    }
    this.#overran.setTo(false);
    counter.add(-1);
    if (counter.value === 1) this.#phase.set(INITIALISE);
  }
}
