// The decoder of RFC 1951's blocks. Both engines have one, and they stop at the same bit for the same reason.
import type { KernelExports } from '../../kernels/exports.js';
import { kernels } from '../../kernels/instance.js';
import { copyPieces, NO_BYTES } from '../../support/bytes.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import { BLOCK_FAULTS, type BlockFault } from './faults.js';
import { WINDOW_BYTES } from './wrapper.js';

/** Why an inflater stopped. */
export type Outcome = 'needs input' | 'is full' | 'has ended' | BlockFault;

/** By the kernel's numbers, which start at 1. */
const OUTCOMES = [undefined, 'needs input', 'is full', 'has ended', ...Object.keys(BLOCK_FAULTS)] as Outcome[];

export interface Inflated {
  /** May be a view of the kernels' memory. */
  readonly output: Uint8Array;
  /** The input before the first header or token that was not decoded: whole bytes, and bits of the next one. */
  readonly doneBytes: number;
  readonly doneBits: number;
  readonly outcome: Outcome;
}

export interface Inflater {
  /** Begins a stream of blocks. */
  start(window: Uint8Array): void;
  /** Decodes whole headers and tokens from the pieces, which follow one another and hold little more than 64 KiB. */
  read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated>;
  /** Decodes and verifies as many of the whole gzip members that `piece` begins with as it can do quickly. */
  readMembers?(piece: Uint8Array): Pick<Inflated, 'output' | 'doneBytes'>;
}

interface Addresses {
  readonly inflated: number;
  readonly state: number;
  readonly stateEnd: number;
}

/** Reading an exported number takes a call into the host's runtime, so it is done once. */
let addresses: Addresses | undefined;

function addressesOf(call: KernelExports): Addresses {
  addresses ??= {
    inflated: call.INFLATED.value,
    state: call.INFLATE_STATE.value,
    stateEnd: call.INFLATE_STATE.value + call.INFLATE_STATE_BYTES.value,
  };
  return addresses;
}

/** Keeps a stream's window and its place within a block, and lends them to the kernel for each call. */
export class FastInflater implements Inflater {
  readonly #kernels = kernels();
  #dictionary = NO_BYTES;
  /** Undefined until a stream needs a second call, which a short one never does. */
  #saved: { readonly window: Window; readonly state: Uint8Array } | undefined;

  start(window: Uint8Array): void {
    this.#dictionary = window;
    this.#forget();
  }

  *read(pieces: readonly Uint8Array[], firstBit: number): Steps<Inflated> {
    const { call, memory, packed, status } = this.#kernels;
    const { inflated, state, stateEnd } = addressesOf(call);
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
    const outcome = OUTCOMES[status[2]];
    if (outcome === 'needs input' || outcome === 'is full') this.#save(output, memory.subarray(state, stateEnd));
    else this.#forget();
    return { output, doneBytes: status[0], doneBits: status[1], outcome };
  }

  readMembers(piece: Uint8Array): Pick<Inflated, 'output' | 'doneBytes'> {
    const { call, memory, packed, status } = this.#kernels;
    const { inflated } = addressesOf(call);
    memory.set(piece, packed);
    const output = memory.subarray(inflated, inflated + call.inflateMembers(piece.length));
    return { output, doneBytes: status[0] };
  }

  #save(output: Uint8Array, state: Uint8Array): void {
    this.#saved ??= {
      window: new Window(WINDOW_BYTES, undefined, this.#dictionary),
      state: new Uint8Array(state.length),
    };
    this.#saved.window.append(output);
    this.#saved.state.set(state);
  }

  #forget(): void {
    this.#saved?.window.release();
    this.#saved = undefined;
  }
}
