import type { Window } from '../support/window.js';
import { type Kernels, kernels, SEGMENT_BYTES } from './instance.js';

const MAX_TEXT_BYTES = 8 * 2 ** 20;

/** Whose text is in each direction's buffer, and how much of it. A number, so that no dropped stream is kept alive. */
const tenancy = { encode: { tenant: 0, bytes: 0 }, decode: { tenant: 0, bytes: 0 } };
let tenants = 0;

/**
 * A window too long to copy for every block. The stream's own `Window` is the truth; the kernels'
 * buffer is a cache of it, which is filled again when another stream has used it or it is full.
 */
export class FarWindow {
  /** The address of the oldest byte in the buffer. */
  readonly oldest: number;
  readonly #kernels: Kernels = kernels();
  readonly #window: Window;
  readonly #buffer: { tenant: number; bytes: number };
  readonly #id = ++tenants;

  constructor(window: Window, direction: 'encode' | 'decode') {
    const { call } = this.#kernels;
    this.oldest = (direction === 'encode' ? call.FAR_ENCODER_TEXT : call.FAR_DECODER_TEXT).value;
    this.#window = window;
    this.#buffer = tenancy[direction];
  }

  /** Returns the address for the next block, which has at least `reach` bytes of history before it, or all. */
  claim(reach: number, onRefill?: () => void): number {
    const buffer = this.#buffer;
    const history = Math.min(this.#window.storedBytes, reach);
    const capacity = Math.min(3 * Math.max(this.#window.size, SEGMENT_BYTES), MAX_TEXT_BYTES);
    if (buffer.tenant !== this.#id || buffer.bytes < history || buffer.bytes > capacity) {
      this.#window.copyNewest(this.#kernels.memory, this.oldest + history, history);
      buffer.tenant = this.#id;
      buffer.bytes = history;
      onRefill?.();
    }
    return this.oldest + buffer.bytes;
  }

  /** Adds the block that now stands at the claimed address. */
  keep(block: Uint8Array): void {
    this.#window.append(block);
    this.#buffer.bytes += block.length;
  }
}
