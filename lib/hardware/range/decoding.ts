import type { ByteOutput } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Counter, Register } from '../kit/register.js';
import { type Dividends, targetOf } from './coder.js';
import { DigitBuffer } from './digit-buffer.js';
import type { RangeDigits } from './digits.js';
import type { Descent } from './frequency-tree.js';
import type { Pipeline } from './pipeline.js';
import { COUNT_BITS, INTERVAL_DIGITS, type RangeSettings } from './settings.js';

const IDLE = 0;
const OPEN = 1;
const RUN = 2;
const CLOSE = 3;
const FAULT = 4;

/**
 * The control that decodes. A lane goes round a ring: it takes a total from the root, divides twice,
 * waits while the tree finds its symbol, and narrows its interval. That takes 8 + latency clocks.
 */
export class Decoding extends Part {
  readonly #pipeline: Pipeline;
  readonly #narrowingClocks: number;
  readonly #dividingClocks: number;
  readonly #phase = new Register(this, 'phase', 3, IDLE);
  /** The lanes that get a symbol in this block, and the one that is being opened or closed. */
  readonly #lanesUsed = new Register(this, 'lanes_used', 6);
  readonly #lane = new Register(this, 'lane', 5);
  /** The symbols that each model has not yet begun. */
  readonly #remaining: readonly Counter[];
  readonly #digits = new DigitBuffer(this, 'digit_buffer');

  constructor(top: Part, pipeline: Pipeline, { coderLatency, models }: RangeSettings) {
    super(top, 'decoding');
    this.#pipeline = pipeline;
    // The divisions get three quarters of the latency, as in the Verilog core.
    this.#narrowingClocks = Math.ceil(coderLatency / 4);
    this.#dividingClocks = coderLatency - this.#narrowingClocks;
    this.#remaining = Array.from({ length: models }, (_, model) => new Counter(this, `remaining${model}`, COUNT_BITS));
  }

  get idle(): boolean {
    return this.#phase.value === IDLE;
  }

  /** The digits were not an encoder's. Only a reset ends this. */
  get hasFault(): boolean {
    return this.#phase.value === FAULT;
  }

  get inputReady(): boolean {
    return this.idle || (!this.hasFault && this.#digits.hasRoom);
  }

  /** Begins a block with each model's count of symbols. */
  start(counts: readonly number[]): undefined {
    for (const [model, counter] of this.#remaining.entries()) counter.set(counts[model]);
    const symbols = counts.reduce((sum, count) => sum + count);
    this.#lanesUsed.set(Math.min(this.#pipeline.coders.length, symbols));
    this.#digits.ended.setTo(false);
    this.#phase.set(OPEN);
  }

  evaluate(input: RangeDigits | undefined): ByteOutput | undefined {
    const digits = this.#digits;
    const phase = this.#phase.value;
    const coder = this.#pipeline.coders[this.#lane.value];
    if (input) digits.put(input);
    if (phase === OPEN && this.#has(INTERVAL_DIGITS)) {
      coder.open(digits.take(INTERVAL_DIGITS));
      this.#nextLane(RUN);
    } else if (phase === CLOSE) {
      this.#pipeline.nextLane.set(0);
      // An encoder ends each lane on the low end of its interval, with no digit to spare.
      if (coder.gap.value === 0 && digits.depth === 0 && digits.ended.isSet) this.#nextLane(IDLE);
      else this.#phase.set(FAULT);
    }
    return phase === RUN ? this.#run() : undefined;
  }

  /** Opening and closing take a clock a lane. */
  #nextLane(thenPhase: number): void {
    const next = (this.#lane.value + 1) % this.#lanesUsed.value;
    this.#lane.set(next);
    if (next === 0) this.#phase.set(thenPhase);
  }

  #run(): ByteOutput | undefined {
    const pipeline = this.#pipeline;
    const lane = pipeline.finishingLane;
    const coder = lane >= 0 ? pipeline.coders[lane] : undefined;
    const narrowing = coder?.narrow();
    if (narrowing && narrowing.gap >= narrowing.size) {
      this.#phase.set(FAULT);
      return undefined;
    }
    if (narrowing && !this.#has(narrowing.digits)) return undefined;

    pipeline.countDown();
    const renewed = narrowing && coder?.shiftIn(narrowing, this.#digits.take(narrowing.digits));
    const model = this.#remaining.findIndex((counter) => counter.value > 0);
    const immediate =
      model >= 0 ? this.#begin(model, lane === pipeline.nextLane.value ? renewed : undefined) : undefined;
    const divided = pipeline.coders.find(({ dividing }) => dividing.value === 1)?.search();
    pipeline.descend(divided ?? immediate, true, this.#narrowingClocks);
    if (model < 0 && pipeline.isEmpty) this.#phase.set(CLOSE);
    return coder && { byte: coder.symbol.value };
  }

  /**
   * Starts the next lane's divisions, if it is free or is being `renewed` in this clock. A latency of
   * 1 leaves them no clock of their own, and only then is their result given at once.
   */
  #begin(model: number, renewed: Dividends | undefined): Descent | undefined {
    const pipeline = this.#pipeline;
    const coder = pipeline.coders[pipeline.nextLane.value];
    if (coder.reserved.isSet && !renewed) {
      pipeline.stalls.add(1);
      return undefined;
    }
    this.#remaining[model].add(-1);
    const descent = pipeline.begin(model, 0);
    coder.startDividing(descent, this.#dividingClocks);
    if (this.#dividingClocks > 0) return undefined;
    return { ...descent, target: targetOf(renewed ?? coder.dividends, descent.total) };
  }

  /** Everything waits for digits that are late. Those that will never come are a fault. */
  #has(size: number): boolean {
    if (this.#digits.depth >= size) return true;
    if (this.#digits.ended.isSet) this.#phase.set(FAULT);
    return false;
  }
}
