import type { Window } from '../support/window.js';
import { FarArena } from './far-arena.js';
import { FarWindow } from './far-window.js';
import { type HistorySource, withHistory } from './instance.js';

/** Decodes a block to the address `start`, with resident history from `oldest` on. Returns 0 if it is not valid. */
export type FarReader = (start: number, oldest: number) => number;

/** A stream that comes to the arena brings this much history for each byte of its block. Most matches are near. */
const HISTORY_PER_BYTE = 16;
/** Fetching one match from the host takes about as long as copying this many bytes. */
const FETCH_COST_BYTES = 1024;

const arena = new FarArena();

/**
 * A decoder's long window. A match that starts before the resident part is fetched from the host, and
 * the whole window is loaded only once those fetches have cost as much. So a block costs in proportion
 * to its own size, however many streams take turns.
 */
export class FarDecoderWindow extends FarWindow {
  #fetches = 0;

  constructor(window: Window) {
    super(window, arena);
  }

  /** Returns a view of the kernels' memory, or undefined if the block is not valid. */
  decode(plainBytes: number, read: FarReader): Uint8Array | undefined {
    const start = this.claim(this.#affordableReach(plainBytes));
    if (!withHistory(this.#fetch, () => read(start, this.oldest))) return undefined;
    this.keep(plainBytes);
    return this.kernels.memory.subarray(start, start + plainBytes);
  }

  noteStored(plain: Uint8Array): void {
    const start = this.claim(0);
    this.kernels.memory.set(plain, start);
    this.keep(plain.length);
  }

  protected override onLoad(): void {
    this.#fetches = 0;
  }

  #affordableReach(plainBytes: number): number {
    if (!this.isResident) return HISTORY_PER_BYTE * plainBytes;
    return this.#fetches * FETCH_COST_BYTES >= this.historyBytes ? this.window.size : 0;
  }

  readonly #fetch: HistorySource = (to, back, count) => {
    this.#fetches++;
    return this.window.copyMatch(this.kernels.memory, to, this.loadedBytes + back, count);
  };
}
