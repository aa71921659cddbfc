import { Row } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { Flag } from '../kit/register.js';

/**
 * A pipelined binary tree of cell2s, one level a clock. A node is the longest-match signal above a
 * cell's number, and passes on its left input unless only the right one has the signal.
 */
export class Cell2Tree extends Part {
  readonly #levels: Row[] = [];
  /** A level is clocked only while a search's result is in the one before it. */
  readonly #occupied: Flag[] = [];
  readonly #signal: number;

  constructor(parent: Part, name: string, inputs: number, positionBits: number) {
    super(parent, name);
    this.#signal = 1 << positionBits;
    for (let nodes = inputs >> 1, level = 0; nodes > 0; nodes >>= 1, level++) {
      this.#levels.push(new Row(this, `level${level}`, 1 + positionBits, nodes));
      this.#occupied.push(new Flag(this, `occupied${level}`));
    }
  }

  get hasResult(): boolean {
    return this.#occupied[this.#occupied.length - 1].isSet;
  }

  get root(): number {
    return this.#levels[this.#levels.length - 1].cells[0];
  }

  /** Moves every result a level on. `inputs` is defined in the clock that brings a new one. */
  step(inputs: ArrayLike<number> | undefined): void {
    let below = inputs;
    for (let level = 0; level < this.#levels.length; level++) {
      if (below) this.#choose(below, this.#levels[level]);
      const occupied = this.#occupied[level];
      if (below || occupied.isSet) occupied.setTo(below !== undefined);
      below = occupied.isSet ? this.#levels[level].cells : undefined;
    }
  }

  #choose(below: ArrayLike<number>, level: Row): void {
    const signal = this.#signal;
    const nodes = level.drive();
    for (let node = 0; node < nodes.length; node++) {
      const left = below[2 * node];
      const right = below[2 * node + 1];
      nodes[node] = right & ~left & signal ? right : left;
    }
  }
}
