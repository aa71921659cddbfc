// The search of the Verilog LZSS and gzip encoders. It is not in the thesis, but gives PAHL-LZSS-C's tokens.
import { Row, ShiftRegister } from '../kit/arrays.js';
import { BYTE_INPUT, type ByteInput, Circuit, requireFields } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Flag, Register } from '../kit/register.js';
import { Datapath } from './datapath.js';
import { settingsOf } from './one-way.js';
import { type Outcome, Selector } from './selector.js';
import { type LzssSettings, type PahlLzssOptions, readLzssSettings } from './settings.js';
import { type LzssToken, lzssWidths } from './tokens.js';

/**
 * An LZSS encoder that takes a byte in every clock. Each cell keeps its comparisons with the next T + 1 bytes, and a
 * token starts with only the cells that match them all. So no match is too short, and nothing shifts back.
 * After a byte marked `last`, it finishes its tokens and returns to its starting window.
 */
export class LzssSearch extends Circuit<ByteInput, LzssToken> {
  readonly #settings: LzssSettings;
  readonly #path: Datapath;
  readonly #head: Register;
  readonly #headValid: Flag;
  /** The last byte has come in. Once it has left the head, empty steps push the others through. */
  readonly #closed: Flag;
  /** For each of the T + 1 bytes that are compared and not yet coded, oldest first: the cells that differed from it. */
  readonly #mismatches: readonly Row[];
  readonly #bytes: ShiftRegister;
  readonly #occupied: ShiftRegister;
  readonly #inToken: Flag;
  /** The cells that do not match all of the token in hand. */
  readonly #decided: Row;
  readonly #literal: Register;
  readonly #selector: Selector;

  constructor(options?: Omit<PahlLzssOptions, 'moduleCells'>) {
    const settings = settingsOf(options, (reader) => {
      reader.forbid('moduleCells', "is for the thesis's circuits");
      return readLzssSettings(reader);
    });
    super('lzss_search', BYTE_INPUT, lzssWidths(settings));
    const { windowSize, threshold } = settings;
    const [head, places, token] = ['head', 'places', 'token'].map((name) => new Part(this.top, name));
    this.#settings = settings;
    this.#path = new Datapath(this.top, settings);
    this.#head = new Register(head, 'byte', 8);
    this.#headValid = new Flag(head, 'valid');
    this.#closed = new Flag(head, 'closed');
    this.#mismatches = Array.from({ length: threshold + 1 }, (_, at) => new Row(places, `differs${at}`, 1, windowSize));
    this.#bytes = new ShiftRegister(places, 'bytes', 8, threshold + 1);
    this.#occupied = new ShiftRegister(places, 'occupied', 1, threshold + 1);
    this.#inToken = new Flag(token, 'open');
    this.#decided = new Row(token, 'decided', 1, windowSize);
    this.#literal = new Register(token, 'literal', 8);
    this.#selector = new Selector(this.top, this.#path.counterModule, { decided: [this.#decided] }, settings);
  }

  get inputReady(): boolean {
    return !this.#closed.isSet;
  }

  get idle(): boolean {
    return !this.#closed.isSet && !this.#holdsBytes && this.#selector.isEmpty;
  }

  get #holdsBytes(): boolean {
    return this.#headValid.isSet || this.#inToken.isSet || this.#occupied.cells.includes(1);
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): LzssToken | undefined {
    this.#headValid.setTo(input !== undefined);
    if (input) {
      requireFields(input, 'byte');
      this.#head.set(input.byte);
      this.#closed.setTo(Boolean(input.last));
    }
    let outcome: Outcome | undefined;
    if (this.#closed.isSet && !this.#holdsBytes) {
      this.#closed.setTo(false);
      this.#path.window.reset();
    } else if (this.#headValid.isSet || this.#closed.isSet) {
      this.#compareHead();
      outcome = this.#codeOldest();
    }
    const chosen = this.#selector.step(outcome);
    if (!chosen) return undefined;
    const { position, length, byte } = chosen;
    return length > 1 ? { flag: 1, position, length } : { flag: 0, byte };
  }

  #compareHead(): void {
    const { window } = this.#path;
    const rows = this.#mismatches;
    const head = this.#head.value;
    for (let at = 1; at < rows.length; at++) rows[at - 1].drive().set(rows[at].cells);
    const newest = rows[rows.length - 1].drive();
    if (this.#headValid.isSet) {
      const { cells } = window.slices[0];
      for (let cell = 0; cell < cells.length; cell++) newest[cell] = cells[cell] === head ? 0 : 1;
      window.shiftForward(head);
    } else {
      newest.fill(1);
    }
    this.#bytes.shiftForward(head);
    this.#occupied.shiftForward(this.#headValid.value);
  }

  /** The oldest compared byte joins the token in hand, or ends it and starts the next. */
  #codeOldest(): Outcome | undefined {
    const { counter } = this.#path;
    const decided = this.#decided.drive();
    const addMismatches = ({ cells }: Row): void => {
      for (let cell = 0; cell < cells.length; cell++) decided[cell] |= cells[cell];
    };
    this.#inToken.set(this.#occupied.first);
    this.#literal.set(this.#bytes.first);

    decided.set(this.#decided.cells);
    addMismatches(this.#mismatches[0]);
    if (this.#inToken.isSet && counter.value < this.#settings.lookahead && decided.includes(0)) {
      counter.add(1);
      return undefined;
    }
    decided.fill(0);
    this.#mismatches.forEach(addMismatches);
    counter.set(1);
    return this.#inToken.isSet ? { length: counter.value, byte: this.#literal.value } : undefined;
  }
}
