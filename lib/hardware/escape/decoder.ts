import { outOfRange } from '../../support/argument-errors.js';
import { Memory } from '../kit/arrays.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit, requireFields } from '../kit/circuit.js';
import { readCircuitOptions } from '../kit/options.js';
import { Counter, Register } from '../kit/register.js';
import { type EscapeCircuitOptions, type EscapeSettings, MIN_LENGTH, readEscapeSettings } from './settings.js';

const LITERAL = 0;
const ESCAPED = 1;
const LENGTH = 2;
const COPY = 3;

/** A match is no longer than its distance, so both have the same least value. */
function within(meaning: string, value: number, greatest: number): number {
  if (value >= MIN_LENGTH && value <= greatest) return value;
  throw outOfRange('input.byte', `a ${meaning} of at least ${MIN_LENGTH} and at most ${greatest}`, value);
}

/** The escape-LZ decoder, which the thesis does not have: a ring, and a clock for each byte read or copied. */
export class EscapeDecoder extends Circuit<ByteInput, ByteOutput> {
  readonly #settings: EscapeSettings;
  readonly #state = new Register(this.top, 'state', 2, LITERAL);
  readonly #distance = new Register(this.top, 'distance', 8);
  readonly #left = new Counter(this.top, 'left', 8);
  readonly #address = new Register(this.top, 'address', 8);
  /** The plain bytes so far, up to the window's size. */
  readonly #reach = new Register(this.top, 'reach', 8);
  readonly #ring = new Memory(this.top, 'ring', 8, 256);

  constructor(options?: EscapeCircuitOptions) {
    super('escape_lz_decoder', BYTE_INPUT, BYTE_OUTPUT);
    this.#settings = readCircuitOptions(options, readEscapeSettings);
  }

  get inputReady(): boolean {
    return this.#state.value !== COPY;
  }

  get idle(): boolean {
    return this.inputReady;
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): ByteOutput | undefined {
    const state = this.#state.value;
    if (state === COPY) {
      this.#left.add(-1);
      const byte = this.#ring.cells[(this.#address.value - this.#distance.value) & 0xff];
      return this.#emit(byte, this.#left.value > 1 ? COPY : LITERAL);
    }
    if (!input) return undefined;
    requireFields(input, 'byte');
    const byte = Number(input.byte);
    const { escapeByte } = this.#settings;
    const isEscape = byte === escapeByte;
    if (state === LITERAL ? !isEscape : state === ESCAPED && isEscape) return this.#emit(byte, LITERAL);
    if (state === ESCAPED)
      this.#distance.set(within('distance', byte > escapeByte ? byte - 1 : byte, this.#reach.value));
    if (state === LENGTH) this.#left.set(within('length', byte, this.#distance.value));
    this.#state.set(state + 1);
    return undefined;
  }

  #emit(byte: number, nextState: number): ByteOutput {
    this.#ring.write(this.#address.value, byte);
    this.#address.set((this.#address.value + 1) & 0xff);
    this.#reach.set(Math.min(this.#reach.value + 1, this.#settings.windowSize));
    this.#state.set(nextState);
    return { byte };
  }
}
