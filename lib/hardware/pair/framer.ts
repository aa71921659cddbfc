import { MAX_SYMBOLS } from '../../support/pair-table.js';
import { Memory } from '../kit/arrays.js';
import { BYTE_OUTPUT, type ByteOutput, Circuit } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag } from '../kit/register.js';

/** Bit 0 of `strobes` brings a symbol. Bit c brings that bit of `flags`, for column c. */
export interface FramerInput {
  readonly strobes: number;
  readonly flags: number;
  readonly symbol: number;
  readonly last: boolean;
}

/** The buffer and the bit counter of one series of data. */
class Series extends Part {
  readonly bits: Counter = new Counter(this, 'bits', 20);
  readonly #buffer: Memory;

  constructor(parent: Part, name: string, capacity: number) {
    super(parent, name);
    this.#buffer = new Memory(this, 'buffer', 8, capacity);
  }

  append(value: number, width: number): void {
    const [address, used] = [this.bits.value >> 3, this.bits.value & 7];
    this.#buffer.write(address, (used > 0 ? this.#buffer.cells[address] : 0) | (value << (8 - used - width)));
    this.bits.add(width);
  }

  at(address: number): number {
    return this.#buffer.cells[address];
  }
}

/** The parallel-to-serial converter of 0114. It gathers a block, then sends its sizes and its series, a byte a clock. */
export class Framer extends Circuit<FramerInput, ByteOutput> {
  readonly #series: readonly Series[];
  readonly #sending = new Flag(this.top, 'sending');
  /** 0 is the header, and each series follows. */
  readonly #section = new Counter(this.top, 'section', 4);
  readonly #address = new Counter(this.top, 'address', 17);

  constructor(columns: number) {
    super('pair_framer', { strobes: 9, flags: 9, symbol: 8, last: 1 }, BYTE_OUTPUT);
    const flagSeries = Array.from(
      { length: columns },
      (_, index) => new Series(this.top, `column${index}`, MAX_SYMBOLS / 8),
    );
    this.#series = [new Series(this.top, 'symbols', MAX_SYMBOLS), ...flagSeries];
  }

  get inputReady(): boolean {
    return !this.#sending.isSet;
  }

  get idle(): boolean {
    return this.inputReady;
  }

  protected evaluate(input: FramerInput | undefined): ByteOutput | undefined {
    if (this.#sending.isSet) return { byte: this.#send() };
    if (!input) return undefined;
    for (const [index, series] of this.#series.entries()) {
      if (!((input.strobes >> index) & 1)) continue;
      if (index === 0) series.append(input.symbol, 8);
      else series.append((input.flags >> index) & 1, 1);
    }
    this.#sending.setTo(input.last);
    return undefined;
  }

  #send(): number {
    const all = this.#series;
    const [section, address] = [this.#section.value, this.#address.value];
    const size = section === 0 ? 4 * all.length : Math.ceil(all[section - 1].bits.value / 8);
    const endsSection = address + 1 === size;
    this.#address.set(endsSection ? 0 : address + 1);
    if (endsSection) this.#section.set((section + 1) % (all.length + 1));
    if (endsSection && section === all.length) {
      this.#sending.setTo(false);
      for (const { bits } of all) bits.set(0);
    }
    return section === 0
      ? (all[address >> 2].bits.value >>> (24 - 8 * (address & 3))) & 0xff
      : all[section - 1].at(address);
  }
}
