// PAHL-C, the LZ77 encoder.
//
//        oldest                         newest
//      ┌────────┬────────┬─────┬────────┐   ┌──────┐
//   ◀──┤ cell 0 │ cell 1 │  …  │  N − 1 │◀──┤ head │◀── input
//      └───┬────┴───┬────┴─────┴───┬────┘   └──┬───┘
//        cell1    cell1     …    cell1 ◀───────┤      each latches its first mismatch
//          ├────────┼──────────────┼──▶ all-match ──▶ ends the search
//          ▼        ▼              ▼           │
//        cell2 tree, log2 N levels         counter and byte, delayed log2 N
//                   ▼                          ▼
//                position                 length, byte
//
// In each clock, every cell1 compares its byte with the head, and the window shifts by one. A cell1 that has met a
// mismatch drops out, and the search ends when none is left. The cells that matched until that last comparison hold
// the longest match, and the tree of cell2s picks the oldest. "ababbababaa" with N = M = 4 and a fill of "a" takes:
//
//   clock    0     1      2  3  4      5      6  7  8      9      10 11 12     13     14 15 16 17
//   search   load  clear  a  b  clear  a      b  b  clear  a      b  a  clear  b      a  a
//   output                             0,1,b               2,2,b               1,2,a           0,2,a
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
