import type { Part } from '../kit/clock.js';
import { Counter, Register } from '../kit/register.js';
import { Coder } from './coder.js';
import { type Descent, Element, Latch, RootElement } from './frequency-tree.js';
import { COUNT_BITS, type RangeSettings } from './settings.js';

const SYMBOL_BITS = 8;

/** The frequency tree, the coders that it feeds in turn, and the count of symbols that each model still has to code. */
export class Pipeline {
  readonly coders: readonly Coder[];
  /** Clocks in which a symbol waited for its coder. */
  readonly stalls: Counter;
  readonly #root: RootElement;
  readonly #elements: readonly Element[];
  /** Latch i stands before element i + 1. */
  readonly #latches: readonly Latch[];
  readonly #remaining: readonly Counter[];
  readonly #nextLane: Register;

  constructor(top: Part, { lanes, coderLatency, models }: RangeSettings) {
    this.stalls = new Counter(top, 'stalls');
    this.#nextLane = new Register(top, 'next_lane', 5);
    this.#remaining = Array.from({ length: models }, (_, model) => new Counter(top, `remaining${model}`, COUNT_BITS));
    this.#root = new RootElement(top, models);
    this.#elements = Array.from({ length: SYMBOL_BITS }, (_, index) => new Element(top, index + 1, models));
    this.#latches = this.#elements.map((element) => new Latch(element, 'in'));
    this.coders = Array.from({ length: lanes }, (_, lane) => new Coder(top, lane, coderLatency));
  }

  get #nodes(): (Uint8Array | Uint32Array)[] {
    return [this.#root, ...this.#elements].map(({ nodes }) => nodes.cells);
  }

  /** Gives what puts the models back as they are now, between two blocks. */
  saveModels(): () => void {
    const saved = this.#nodes.map((cells) => cells.slice());
    return () => {
      for (const [index, cells] of this.#nodes.entries()) cells.set(saved[index]);
    };
  }

  start(counts: readonly number[]): void {
    for (const [model, counter] of this.#remaining.entries()) counter.set(counts[model]);
    this.#nextLane.set(0);
  }

  get hasSymbolsLeft(): boolean {
    return this.#remaining.some((counter) => counter.value > 0);
  }

  get isEmpty(): boolean {
    const isBusy =
      this.#latches.some(({ valid }) => valid.isSet) || this.coders.some(({ clocksLeft }) => clocksLeft.value > 0);
    return !isBusy && !this.hasSymbolsLeft;
  }

  /** The lane of the coder that is in its last clock, or -1. They finish in turn, so there is one at most. */
  get finishingLane(): number {
    return this.coders.findIndex(({ clocksLeft }) => clocksLeft.value === 1);
  }

  /** An encoder's whole tree stands still while the symbol at its end finds its coder busy. */
  get isBlocked(): boolean {
    const last = this.#latches[SYMBOL_BITS - 1];
    return last.valid.isSet && this.coders[last.lane].clocksLeft.value > 1;
  }

  /** `symbol` enters the tree, if there is room. Returns false if a decoder's code lies outside every symbol. */
  step(symbol: number | undefined, isDecoding: boolean): boolean {
    for (const { clocksLeft } of this.coders) if (clocksLeft.value > 0) clocksLeft.add(-1);
    const first = this.#latches[0].get();
    // A decoder cannot search before the coder has finished its last symbol, and sends a bubble down instead.
    const waits = isDecoding && first !== undefined && this.coders[first.lane].reserved.isSet;
    if (waits || this.isBlocked) this.stalls.add(1);
    if (this.isBlocked) return true;

    if (!waits) this.#latches[0].set(symbol === undefined ? undefined : this.#begin(symbol));
    if (first && isDecoding && !waits) {
      first.target = this.coders[first.lane].targetIn(first.total);
      if (first.target >= first.total) return false;
      this.coders[first.lane].reserved.setTo(true);
    }
    for (let index = 0; index < SYMBOL_BITS; index++) {
      const entering = index > 0 ? this.#latches[index].get() : waits ? undefined : first;
      const leaving = entering && this.#elements[index].step(entering, isDecoding);
      if (index + 1 < SYMBOL_BITS) this.#latches[index + 1].set(leaving);
      else if (leaving) this.coders[leaving.lane].accept(leaving);
    }
    return true;
  }

  #begin(symbol: number): Descent {
    const model = this.#remaining.findIndex((counter) => counter.value > 0);
    const lane = this.#nextLane.value;
    this.#remaining[model].add(-1);
    this.#nextLane.set((lane + 1) % this.coders.length);
    return this.#root.begin(lane, model, symbol);
  }
}
