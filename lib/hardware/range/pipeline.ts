import type { Part } from '../kit/clock.js';
import { Counter, Register } from '../kit/register.js';
import { Coder } from './coder.js';
import { type Descent, Element, Latch, RootElement } from './frequency-tree.js';
import { type RangeSettings, SYMBOL_BITS } from './settings.js';

/** What both directions share: the frequency tree, and the coders that it feeds in turn. */
export class Pipeline {
  readonly coders: readonly Coder[];
  /** Clocks in which a symbol waited for its coder. */
  readonly stalls: Counter;
  /** The lane that gets the next symbol. */
  readonly nextLane: Register;
  /** Latch i stands before element i + 1. */
  readonly latches: readonly Latch[];
  readonly #root: RootElement;
  readonly #elements: readonly Element[];

  constructor(top: Part, settings: RangeSettings) {
    this.stalls = new Counter(top, 'stalls');
    this.nextLane = new Register(top, 'next_lane', 5);
    this.#root = new RootElement(top, settings.models);
    this.#elements = Array.from({ length: SYMBOL_BITS }, (_, index) => new Element(top, index + 1, settings));
    this.latches = this.#elements.map((element) => new Latch(element, 'in'));
    this.coders = Array.from({ length: settings.lanes }, (_, lane) => new Coder(top, lane, settings.coderLatency));
  }

  /** Gives what puts the models back as they are now, between two blocks. */
  saveModels(): () => void {
    const restorers = [this.#root.save(), ...this.#elements.map(({ nodes }) => nodes.save())];
    return () => {
      for (const restore of restorers) restore();
    };
  }

  get isEmpty(): boolean {
    return (
      this.latches.every(({ valid }) => !valid.isSet) &&
      this.coders.every(({ dividing, narrowing }) => dividing.value + narrowing.value === 0)
    );
  }

  /** The lane of the coder that is in its last clock, or -1. They finish in turn, so there is one at most. */
  get finishingLane(): number {
    return this.coders.findIndex(({ narrowing }) => narrowing.value === 1);
  }

  countDown(): void {
    for (const coder of this.coders) coder.countDown();
  }

  /** Passes a symbol through the root, and gives it the next lane. */
  begin(model: number, symbol: number): Descent {
    const lane = this.nextLane.value;
    this.nextLane.set((lane + 1) % this.coders.length);
    return this.#root.begin(lane, model, symbol);
  }

  /** Moves every symbol down one element. The one that leaves the tree goes to its coder, for `narrowingClocks`. */
  descend(entering: Descent | undefined, isDecoding: boolean, narrowingClocks: number): void {
    let descent = entering;
    for (let index = 0; index < SYMBOL_BITS; index++) {
      this.latches[index].set(descent);
      descent = this.#elements[index].step(this.latches[index].get(), isDecoding);
    }
    if (descent) this.coders[descent.lane].startNarrowing(descent, narrowingClocks);
  }
}
