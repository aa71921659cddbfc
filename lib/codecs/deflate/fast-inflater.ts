import { kernels } from '../../kernels/instance.js';
import { copyPieces, NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import { HAS_ENDED, type Inflated, type Inflater } from './inflater.js';
import { WINDOW_BYTES } from './wrapper.js';

/** Keeps a stream's window and its place within a block, and lends them to the kernel for each call. */
export class FastInflater implements Inflater {
  readonly #kernels = kernels();
  #window = new Window(WINDOW_BYTES, undefined);
  /** Empty before a stream's first call. */
  #state = NO_BYTES;

  start(window: Uint8Array): void {
    this.#window = new Window(WINDOW_BYTES, undefined, window);
    this.#state = NO_BYTES;
  }

  *read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated> {
    const { call, memory, packed, status } = this.#kernels;
    const inflated = call.INFLATED.value;
    const state = call.INFLATE_STATE.value;
    const stateEnd = state + call.INFLATE_STATE_BYTES.value;
    memory.fill(0, state, stateEnd).set(this.#state, state);
    const windowBytes = inflated - this.#window.copyTo(memory, inflated);
    const plainBytes = call.inflate(copyPieces(pieces, memory, packed) - packed, firstBit, windowBytes);
    const output = memory.subarray(inflated, inflated + plainBytes);
    const outcome = status[2];
    if (outcome < HAS_ENDED) {
      this.#window.append(output);
      this.#state = memory.slice(state, stateEnd);
    }
    return { output, doneBytes: status[0], doneBits: status[1], outcome };
  }
}
