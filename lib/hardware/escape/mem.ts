import { Memory } from '../kit/arrays.js';
import type { ByteInput } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag } from '../kit/register.js';

/** Room for the window behind SSC and the longest match ahead of it. */
const RING_BYTES = 512;

/** Mem. The thesis loads a whole file before it raises Comp_Start; this ring loads as Out moves on. */
export class Mem extends Part {
  readonly srcSize: Counter = new Counter(this, 'SRCSIZE');
  readonly clocks: Counter = new Counter(this, 'clocks');
  readonly #memory = new Memory(this, 'Memory', 8, RING_BYTES);
  readonly #ended = new Flag(this, 'ended');

  /** Whether the search at `ssc` has all the bytes that it could need. */
  compStart(ssc: number, windowSize: number): boolean {
    return this.srcSize.value - ssc >= (this.#ended.isSet ? 1 : windowSize);
  }

  at(address: number): number {
    return this.#memory.cells[(address + RING_BYTES) % RING_BYTES];
  }

  load({ byte, last }: ByteInput): void {
    this.#memory.write(this.srcSize.value % RING_BYTES, byte);
    this.#ended.setTo(Boolean(last));
    this.srcSize.add(1);
    this.clocks.add(1);
  }
}
