import { Part } from '../kit/clock.js';
import { Counter, Flag, Register, widthFor } from '../kit/register.js';
import { Aligner } from './aligner.js';
import type { RangeDigits } from './digits.js';
import type { Pipeline } from './pipeline.js';
import { INTERVAL_DIGITS, type RangeSettings, SYMBOL_BITS } from './settings.js';

const IDLE = 0;
const OPEN = 1;
const RUN = 2;
const CLOSE = 3;
const DRAIN = 4;

/** A byte for one of the models. */
export interface ModelledByte {
  readonly byte: number;
  readonly model?: number | undefined;
  readonly last?: boolean | undefined;
}

/** The control that encodes. A block ends with `last`, or when it is full. */
export class Encoding extends Part {
  readonly aligner: Aligner;
  readonly #pipeline: Pipeline;
  readonly #settings: RangeSettings;
  readonly #phase = new Register(this, 'phase', 3, IDLE);
  /** The lane that is being opened or closed. */
  readonly #lane = new Register(this, 'lane', 5);
  readonly #ended = new Flag(this, 'ended');
  readonly #symbols: Counter;

  constructor(top: Part, pipeline: Pipeline, settings: RangeSettings) {
    super(top, 'encoding');
    this.#pipeline = pipeline;
    this.#settings = settings;
    this.#symbols = new Counter(this, 'symbols', widthFor(settings.maxSymbols));
    this.aligner = new Aligner(top, settings);
  }

  get idle(): boolean {
    return this.#phase.value === IDLE;
  }

  get inputReady(): boolean {
    return this.idle || (this.#phase.value === RUN && !this.#ended.isSet && !this.#isBlocked);
  }

  /** The whole tree stands still while the symbol at its end finds its coder busy. */
  get #isBlocked(): boolean {
    const { latches, coders } = this.#pipeline;
    const last = latches[SYMBOL_BITS - 1];
    return last.valid.isSet && coders[last.lane].narrowing.value > 1;
  }

  evaluate(input: ModelledByte | undefined): RangeDigits | undefined {
    const { aligner } = this;
    const { lanes } = this.#settings;
    const phase = this.#phase.value;
    const lane = this.#lane.value;
    const coder = this.#pipeline.coders[lane];
    const lanesUsed = phase >= CLOSE ? Math.min(lanes, this.#symbols.value) : lanes;
    if (phase === IDLE && input) {
      this.#descend(input);
      this.#phase.set(OPEN);
    } else if (phase === OPEN) {
      coder.open(0);
      aligner.reserve(lane, INTERVAL_DIGITS);
      this.#nextLane(lanes, RUN);
    } else if (phase === RUN) {
      this.#run(input);
    } else if (phase === CLOSE) {
      aligner.put(lane, coder.low.value, INTERVAL_DIGITS);
      this.#nextLane(lanesUsed, DRAIN);
    } else if (phase === DRAIN && aligner.isEmpty) {
      this.#symbols.set(0);
      this.#pipeline.nextLane.set(0);
      this.#phase.set(IDLE);
    }
    return aligner.drain(lanesUsed, phase === DRAIN);
  }

  /** Opening and closing take a clock a lane. */
  #nextLane(lanes: number, thenPhase: number): void {
    const next = (this.#lane.value + 1) % lanes;
    this.#lane.set(next);
    if (next === 0) this.#phase.set(thenPhase);
  }

  #run(input: ModelledByte | undefined): void {
    const pipeline = this.#pipeline;
    const lane = pipeline.finishingLane;
    if (lane >= 0) this.#finish(lane);
    pipeline.countDown();
    if (this.#isBlocked) pipeline.stalls.add(1);
    else this.#descend(input);
    if (this.#ended.isSet && pipeline.isEmpty) this.#phase.set(CLOSE);
  }

  #descend(input: ModelledByte | undefined): void {
    const pipeline = this.#pipeline;
    pipeline.descend(input && pipeline.begin(input.model ?? 0, Number(input.byte)), false, this.#settings.coderLatency);
    if (!input) return;
    this.#symbols.add(1);
    this.#ended.setTo(Boolean(input.last) || this.#symbols.value + 1 === this.#settings.maxSymbols);
  }

  #finish(lane: number): void {
    const coder = this.#pipeline.coders[lane];
    const narrowing = coder.narrow();
    coder.shiftOut(narrowing);
    if (narrowing.digits === 0) return;
    this.aligner.put(lane, narrowing.low, narrowing.digits);
    this.aligner.reserve(lane, narrowing.digits);
  }
}
