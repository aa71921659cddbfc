import { Circuit } from '../kit/circuit.js';
import { Counter, Flag, Register } from '../kit/register.js';
import { Aligner } from './aligner.js';
import { DigitBuffer } from './digit-buffer.js';
import { Pipeline } from './pipeline.js';
import { COUNT_BITS, INTERVAL_DIGITS, type RangeSettings } from './settings.js';

/** A block begins with its direction and each model's count of symbols. Then come symbols, or digits. */
export interface RangeInput {
  readonly decode?: boolean;
  readonly [count: `count${number}`]: number;
  readonly symbol?: number;
  readonly digits?: number;
  readonly size?: number;
  readonly last?: boolean;
}

export type RangeOutput = { readonly symbol: number } | { readonly digits: number; readonly size: number };

const IDLE = 0;
const OPEN = 1;
const RUN = 2;
const CLOSE = 3;
const DRAIN = 4;
const FAULT = 5;

/** The paper's figure 3. One set of parts encodes or decodes, as each block asks. */
export class RangeCircuit extends Circuit<RangeInput, RangeOutput> {
  readonly pipeline: Pipeline;
  readonly #settings: RangeSettings;
  readonly #phase = new Register(this.top, 'phase', 3, IDLE);
  readonly #decoding = new Flag(this.top, 'decoding');
  /** The lanes that get a symbol in this block, and the one that is being opened or closed. */
  readonly #lanesUsed = new Register(this.top, 'lanes_used', 6);
  readonly #lane = new Counter(this.top, 'lane', 6);
  readonly #digits = new DigitBuffer(this.top, 'digit_buffer');
  readonly #aligner: Aligner;

  constructor(settings: RangeSettings) {
    const counts = Object.fromEntries(
      Array.from({ length: settings.models }, (_, model) => [`count${model}`, COUNT_BITS]),
    );
    const data = { symbol: 8, digits: 32, size: 3 };
    super('range_coder', { decode: 1, ...counts, ...data, last: 1 }, data);
    this.#settings = settings;
    this.pipeline = new Pipeline(this.top, settings);
    this.#aligner = new Aligner(this.top, settings);
    this.totals.stalls = this.pipeline.stalls;
    Object.assign(this.peaks, {
      maxIndexQueueDepth: this.#aligner.indexPeak,
      maxDataQueueDepth: this.#aligner.dataPeak,
    });
  }

  /** The digits were not an encoder's. Only a reset ends this. */
  get hasFault(): boolean {
    return this.#phase.value === FAULT;
  }

  get idle(): boolean {
    return this.#phase.value === IDLE;
  }

  get inputReady(): boolean {
    if (this.idle) return true;
    if (this.#decoding.isSet) return this.#digits.hasRoom;
    return this.#phase.value === RUN && this.pipeline.hasSymbolsLeft && !this.pipeline.isBlocked;
  }

  protected evaluate(input: RangeInput | undefined): RangeOutput | undefined {
    if (this.idle) return input && this.#start(input);
    return this.#decoding.isSet ? this.#decode(input) : this.#encode(input);
  }

  #start(input: RangeInput): undefined {
    const counts = Array.from({ length: this.#settings.models }, (_, model) => input[`count${model}`]);
    const symbols = counts.reduce((sum, count) => sum + count);
    this.pipeline.start(counts);
    this.#lanesUsed.set(Math.min(this.#settings.lanes, symbols));
    this.#decoding.setTo(Boolean(input.decode));
    this.#digits.ended.setTo(false);
    this.#phase.set(OPEN);
  }

  /** Opening and closing take a clock a lane. */
  #nextLane(thenPhase: number): void {
    const isLast = this.#lane.value + 1 === this.#lanesUsed.value;
    this.#lane.set(isLast ? 0 : this.#lane.value + 1);
    if (isLast) this.#phase.set(thenPhase);
  }

  #encode(input: RangeInput | undefined): RangeOutput | undefined {
    const { pipeline } = this;
    const aligner = this.#aligner;
    const phase = this.#phase.value;
    const lane = phase === RUN ? pipeline.finishingLane : this.#lane.value;
    const coder = pipeline.coders[lane];
    if (phase === OPEN) {
      coder.open(0);
      aligner.reserve(lane, INTERVAL_DIGITS);
      this.#nextLane(RUN);
    } else if (phase === RUN) {
      if (coder) {
        const narrowing = coder.narrow();
        coder.finish(narrowing, undefined);
        aligner.put(lane, narrowing.low, narrowing.digits);
        aligner.reserve(lane, narrowing.digits);
      }
      pipeline.step(input?.symbol, false);
      if (pipeline.isEmpty) this.#phase.set(CLOSE);
    } else if (phase === CLOSE) {
      aligner.put(lane, coder.low.value, INTERVAL_DIGITS);
      this.#nextLane(DRAIN);
    } else if (aligner.isEmpty) {
      this.#phase.set(IDLE);
    }
    return aligner.drain();
  }

  #decode(input: RangeInput | undefined): RangeOutput | undefined {
    const { pipeline } = this;
    const digits = this.#digits;
    const phase = this.#phase.value;
    if (input) digits.put(input.digits ?? 0, input.size ?? 0, Boolean(input.last));
    if (phase === OPEN && this.#has(INTERVAL_DIGITS)) {
      pipeline.coders[this.#lane.value].open(digits.take(INTERVAL_DIGITS));
      this.#nextLane(RUN);
    } else if (phase === CLOSE) {
      // An encoder ends each lane on the low end of its interval, with no digit to spare.
      const isExact = pipeline.coders[this.#lane.value].gap.value === 0 && digits.depth === 0 && digits.ended.isSet;
      if (isExact) this.#nextLane(IDLE);
      else this.#phase.set(FAULT);
    }
    if (phase !== RUN) return undefined;

    const coder: (typeof pipeline.coders)[number] | undefined = pipeline.coders[pipeline.finishingLane];
    const narrowing = coder?.narrow();
    if (narrowing && !this.#has(narrowing.digits)) return undefined;
    const isValid =
      !(narrowing && narrowing.gap >= narrowing.size) && pipeline.step(pipeline.hasSymbolsLeft ? 0 : undefined, true);
    if (!isValid || pipeline.isEmpty) this.#phase.set(isValid ? CLOSE : FAULT);
    if (!coder || !narrowing || !isValid) return undefined;
    coder.finish(narrowing, digits.take(narrowing.digits));
    return { symbol: coder.symbol.value };
  }

  /** Everything waits for digits that are late. Those that will never come are a fault. */
  #has(size: number): boolean {
    if (this.#digits.depth >= size) return true;
    if (this.#digits.ended.isSet) this.#phase.set(FAULT);
    return false;
  }
}
