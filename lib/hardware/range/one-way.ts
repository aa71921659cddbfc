// The range circuit's two directions, each alone and with one model.
import { outOfRange } from '../../support/argument-errors.js';
import { BLOCK_BYTES, BLOCK_SIZE } from '../../support/block-size.js';
import { LatchpackError } from '../../support/errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import { BYTE_INPUT, BYTE_OUTPUT, type ByteInput, type ByteOutput, Circuit, requireFields } from '../kit/circuit.js';
import { readCircuitOptions } from '../kit/options.js';
import { Decoding } from './decoding.js';
import { DIGITS_PORT, type RangeDigits } from './digits.js';
import { Encoding } from './encoding.js';
import { Pipeline } from './pipeline.js';
import { CODER_LATENCY, COUNT_BITS, INTERVAL_DIGITS, LANES, type RangeSettings } from './settings.js';

/** The sizes of a range circuit. */
export interface RangeCircuitOptions {
  /** M, the coders: 1 to 32. Default 8. */
  lanes?: number | undefined;
  /** The clocks that a coder's arithmetic takes for one symbol: 1 to 64. Default 8. */
  coderLatency?: number | undefined;
  /** The most symbols in an encoder's block, which sizes its queues: 16 to 65536. Default 65536. */
  blockSize?: number | undefined;
}

/** Begins a block for a range decoder. */
export interface RangeCount {
  /** The block's symbols: 1 to 65536. */
  readonly count: number;
}

/** @internal */
export function readRangeSettings(options: OptionReader): RangeSettings {
  const [lanes, coderLatency] = [options.read(LANES), options.read(CODER_LATENCY)];
  return { lanes, coderLatency, models: 1, maxSymbols: options.read(BLOCK_SIZE) };
}

/** The range encoder. A block ends with `last` or when it is full, and the model lives on into the next. */
export class RangeEncoder extends Circuit<ByteInput, RangeDigits> {
  readonly #control: Encoding;

  constructor(options?: RangeCircuitOptions) {
    const settings = readCircuitOptions(options, readRangeSettings);
    super('range_encoder', BYTE_INPUT, DIGITS_PORT);
    this.#control = new Encoding(this.top, new Pipeline(this.top, settings), settings);
  }

  get inputReady(): boolean {
    return this.#control.inputReady;
  }

  /** Between the first byte of a block and its last, the circuit is not idle. */
  get idle(): boolean {
    return this.#control.idle;
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): RangeDigits | undefined {
    if (input) requireFields(input, 'byte');
    return this.#control.evaluate(input);
  }
}

function requireFrom1(field: string, value: number, greatest: number): number {
  if (value >= 1 && value <= greatest) return Number(value);
  throw outOfRange(`input.${field}`, `from 1 to ${greatest}`, value);
}

/** The range decoder. It takes a block's count and then its digits. Once it has found them damaged, `tick` throws. */
export class RangeDecoder extends Circuit<RangeCount | RangeDigits, ByteOutput> {
  readonly #control: Decoding;

  constructor(options?: RangeCircuitOptions) {
    const settings = { ...readCircuitOptions(options, readRangeSettings), maxSymbols: BLOCK_BYTES };
    super('range_decoder', { count: COUNT_BITS, ...DIGITS_PORT }, BYTE_OUTPUT);
    this.#control = new Decoding(this.top, new Pipeline(this.top, settings), settings);
  }

  get inputReady(): boolean {
    return this.#control.inputReady;
  }

  get idle(): boolean {
    return this.#control.idle;
  }

  /** Whether it has found the digits damaged. Only a new circuit can go on. */
  get hasFault(): boolean {
    return this.#control.hasFault;
  }

  /** @internal */
  protected evaluate(input: RangeCount | RangeDigits | undefined): ByteOutput | undefined {
    const control = this.#control;
    if (control.hasFault) {
      throw new LatchpackError('ERR_LATCHPACK_CORRUPT', 'Corrupt data: no encoder with these lanes wrote the digits');
    }
    if (!input) return control.evaluate(undefined);
    if (control.idle) {
      requireFields(input, 'count');
      return control.start([requireFrom1('count', (input as RangeCount).count, BLOCK_BYTES)]);
    }
    requireFields(input, 'digits', 'size');
    const word = input as RangeDigits;
    const size = requireFrom1('size', word.size, INTERVAL_DIGITS);
    if (word.digits >= 256 ** size) throw outOfRange('input.digits', `an integer of ${8 * size} bits`, word.digits);
    return control.evaluate(word);
  }
}
