import type { KernelExports } from '../../kernels/exports.js';
import { kernels } from '../../kernels/instance.js';
import { copyPieces, NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import { HAS_ENDED, type Inflated, type Inflater } from './inflater.js';
import { WINDOW_BYTES } from './wrapper.js';

/** Reading an exported number takes a call into the host's runtime, so it is done once. */
let addresses: { readonly inflated: number; readonly state: number; readonly stateEnd: number } | undefined;

function addressesOf({ INFLATED, INFLATE_STATE, INFLATE_STATE_BYTES }: KernelExports): NonNullable<typeof addresses> {
  return {
    inflated: INFLATED.value,
    state: INFLATE_STATE.value,
    stateEnd: INFLATE_STATE.value + INFLATE_STATE_BYTES.value,
  };
}

/** Keeps a stream's window and its place within a block, and lends them to the kernel for each call. */
export class FastInflater implements Inflater {
  readonly #kernels = kernels();
  #dictionary = NO_BYTES;
  /** Undefined until a stream needs a second call, which a short one never does. */
  #saved: { readonly window: Window; readonly state: Uint8Array } | undefined;

  start(window: Uint8Array): void {
    this.#dictionary = window;
    this.#saved = undefined;
  }

  *read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated> {
    const { call, memory, packed, status } = this.#kernels;
    addresses ??= addressesOf(call);
    const { inflated, state, stateEnd } = addresses;
    const packedBytes = copyPieces(pieces, memory, packed) - packed;
    const saved = this.#saved;
    const windowBytes = saved ? saved.window.storedBytes : this.#dictionary.length;
    if (saved) {
      memory.set(saved.state, state);
      saved.window.copyTo(memory, inflated);
    } else if (windowBytes > 0) {
      memory.set(this.#dictionary, inflated - windowBytes);
    }
    const plainBytes = call.inflate(packedBytes, firstBit, windowBytes, Number(!saved));
    const output = memory.subarray(inflated, inflated + plainBytes);
    const outcome = status[2];
    if (outcome < HAS_ENDED) {
      const window = saved?.window ?? new Window(WINDOW_BYTES, undefined, this.#dictionary);
      window.append(output);
      this.#saved = { window, state: memory.slice(state, stateEnd) };
    }
    return { output, doneBytes: status[0], doneBits: status[1], outcome };
  }
}
