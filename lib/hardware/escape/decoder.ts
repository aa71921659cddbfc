import { Memory } from '../kit/arrays.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit } from '../kit/circuit.js';
import { Counter, Register } from '../kit/register.js';
import type { EscapeSettings } from './settings.js';

const LITERAL = 0;
const ESCAPED = 1;
const LENGTH = 2;
const COPY = 3;

/** The thesis has no decoder. This is the obvious one: a ring, and a clock for each byte read or copied. */
export class EscapeDecoder extends Circuit<ByteInput, ByteOutput> {
  readonly #escapeByte: number;
  readonly #state = new Register(this.top, 'state', 2, LITERAL);
  readonly #distance = new Register(this.top, 'distance', 8);
  readonly #left = new Counter(this.top, 'left', 8);
  readonly #address = new Register(this.top, 'address', 8);
  readonly #ring = new Memory(this.top, 'ring', 8, 256);

  constructor({ escapeByte }: EscapeSettings) {
    super('escape_lz_decoder', BYTE_INPUT, BYTE_OUTPUT);
    this.#escapeByte = escapeByte;
  }

  get inputReady(): boolean {
    return this.#state.value !== COPY;
  }

  get idle(): boolean {
    return this.inputReady;
  }

  protected evaluate(input: ByteInput | undefined): ByteOutput | undefined {
    const state = this.#state.value;
    if (state === COPY) {
      this.#left.add(-1);
      const byte = this.#ring.cells[(this.#address.value - this.#distance.value) & 0xff];
      return this.#emit(byte, this.#left.value > 1 ? COPY : LITERAL);
    }
    if (!input) return undefined;
    const { byte } = input;
    const isEscape = byte === this.#escapeByte;
    if (state === LITERAL ? !isEscape : state === ESCAPED && isEscape) return this.#emit(byte, LITERAL);
    if (state === ESCAPED) this.#distance.set(byte > this.#escapeByte ? byte - 1 : byte);
    if (state === LENGTH) this.#left.set(byte);
    this.#state.set(state + 1);
    return undefined;
  }

  #emit(byte: number, nextState: number): ByteOutput {
    this.#ring.write(this.#address.value, byte);
    this.#address.set((this.#address.value + 1) & 0xff);
    this.#state.set(nextState);
    return { byte };
  }
}
