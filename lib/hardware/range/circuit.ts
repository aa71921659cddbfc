// The range circuit: a frequency tree of nine processing elements, and coders that take the symbols in turn.
//
//   encoding:  byte ──▶ PE0 ──▶ PE1 … PE8 ──▶ coder: divide, narrow ──▶ index and data queues ──▶ digits
//                       total   a bit each
//
//   decoding:  PE0 ──▶ coder: divide twice ──▶ PE1 … PE8 ──▶ coder: narrow ──▶ byte
//              total          ▲                                 │  ▲
//                             └──── the lane's next symbol ─────┘  └── digit buffer ◀── digits
//
// In encoding, the tree stops while the symbol at its end finds its lane busy. In decoding, a lane spends about three
// quarters of its latency on the divisions, before its symbol enters the tree. It can know the total that early,
// because the total does not depend on the symbols. The queues merge the lanes' digits in the order in which a decoder
// asks for them, and have room for a whole block at 3 digits a symbol.
import { type ByteOutput, Circuit } from '../kit/circuit.js';
import { Decoding } from './decoding.js';
import { DIGITS_PORT, type RangeDigits } from './digits.js';
import { Encoding, type ModelledByte } from './encoding.js';
import { Pipeline } from './pipeline.js';
import { COUNT_BITS, type RangeSettings } from './settings.js';

/** Each model's count of symbols. */
type Counts = Readonly<Record<`count${number}`, number>>;

/** A block to encode is bytes. A block to decode is its counts, and then its digits. */
export type RangeInput = ModelledByte | Counts | RangeDigits;
export type RangeOutput = ByteOutput | RangeDigits;

/** The paper's figure 3. One tree and one set of coders encode or decode, as each block asks. */
export class RangeCircuit extends Circuit<RangeInput, RangeOutput> {
  readonly pipeline: Pipeline;
  readonly #encoding: Encoding;
  readonly #decoding: Decoding;
  readonly #countNames: readonly (keyof Counts)[];

  constructor(settings: RangeSettings) {
    const countNames = Array.from({ length: settings.models }, (_, model) => `count${model}` as const);
    const counts = Object.fromEntries(countNames.map((name) => [name, COUNT_BITS]));
    super('range_coder', { byte: 8, model: 3, ...counts, ...DIGITS_PORT }, { byte: 8, ...DIGITS_PORT });
    this.#countNames = countNames;
    this.pipeline = new Pipeline(this.top, settings);
    this.#encoding = new Encoding(this.top, this.pipeline, settings);
    this.#decoding = new Decoding(this.top, this.pipeline, settings);
    const { indexPeak, dataPeak } = this.#encoding.aligner;
    this.totals.stalls = this.pipeline.stalls;
    Object.assign(this.peaks, { maxIndexQueueDepth: indexPeak, maxDataQueueDepth: dataPeak });
  }

  get hasFault(): boolean {
    return this.#decoding.hasFault;
  }

  get idle(): boolean {
    return this.#encoding.idle && this.#decoding.idle;
  }

  get inputReady(): boolean {
    return this.#encoding.inputReady && this.#decoding.inputReady;
  }

  protected evaluate(input: RangeInput | undefined): RangeOutput | undefined {
    if (!this.#decoding.idle) return this.#decoding.evaluate(input as RangeDigits | undefined);
    if (input && 'count0' in input) return this.#decoding.start(this.#countNames.map((name) => input[name]));
    return this.#encoding.evaluate(input as ModelledByte | undefined);
  }
}
