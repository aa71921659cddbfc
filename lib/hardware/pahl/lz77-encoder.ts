import type { ByteInput } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Flag } from '../kit/register.js';
import { Cell1Row } from './cell1-row.js';
import type { Control, Datapath } from './datapath.js';
import { InputBuffer } from './input-buffer.js';
import { type Outcome, Selector } from './selector.js';
import type { Lz77Token } from './tokens.js';

/** PAHL-C (3.1.2). A token takes one clock to clear the cells, and L + 1 to compare and shift. */
export class Lz77EncoderControl implements Control<ByteInput, Lz77Token> {
  readonly #path: Datapath;
  readonly #input: InputBuffer;
  readonly #cells: Cell1Row;
  readonly #selector: Selector;
  readonly #searching: Flag;

  constructor(path: Datapath) {
    this.#path = path;
    this.#searching = new Flag(new Part(path.top, 'encoder'), 'searching');
    this.#input = new InputBuffer(path.top, 0);
    this.#cells = new Cell1Row(path.window);
    this.#selector = new Selector(path.top, path.counterModule, this.#cells, path.settings);
  }

  get inputReady(): boolean {
    return this.#input.hasRoom(this.#searching.isSet);
  }

  get isBusy(): boolean {
    return this.#searching.isSet || !this.#input.isEmpty;
  }

  get isStarved(): boolean {
    return this.#searching.isSet && this.#input.isEmpty;
  }

  get idle(): boolean {
    return !this.isBusy && this.#selector.isEmpty;
  }

  evaluate(input: ByteInput | undefined): Lz77Token | undefined {
    const hasHead = !this.#input.isEmpty;
    const compares = hasHead && this.#searching.isSet;
    if (hasHead && !compares) this.#initialise();
    if (this.#input.isPastEnd) this.#input.reopen();
    this.#input.advance(compares, input);
    return this.#selector.step(compares ? this.#compare() : undefined);
  }

  #initialise(): void {
    this.#cells.clear();
    this.#path.counter.set(0);
    this.#searching.setTo(true);
  }

  #compare(): Outcome | undefined {
    const { window, counter, settings } = this.#path;
    const { head, headIsLast } = this.#input;
    window.shiftForward(head);
    // The token needs a byte of its own, so the last one of the input never joins a match.
    const ends = this.#cells.compare(head) || counter.value === settings.lookahead - 1 || headIsLast;
    if (!ends) counter.add(1);
    this.#searching.setTo(!ends);
    return ends ? { length: counter.value, byte: head } : undefined;
  }
}
