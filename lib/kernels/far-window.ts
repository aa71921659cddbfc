import { NO_BYTES } from '../support/bytes.js';
import type { Window } from '../support/window.js';
import { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, type FarArena, Residence, type TableReserver } from './far-arena.js';
import { type Kernels, kernels, SEGMENT_BYTES } from './instance.js';

/**
 * A window too long to copy for every block. Its newest part stays in an arena in the kernels' memory,
 * and new blocks are added only there. The stream's own `Window` holds what came before, and catches
 * up when another stream has taken the place.
 */
export abstract class FarWindow {
  protected readonly kernels: Kernels = kernels();
  protected readonly window: Window;
  /** The address of the oldest resident byte. */
  protected oldest: number = 0;
  /** How many resident bytes are copies of the `Window`'s newest. */
  protected loadedBytes: number = 0;
  readonly #arena: FarArena;
  readonly #reserveTables: TableReserver | undefined;
  readonly #residence: Residence;
  /** Text moves down once it is longer than this. A short window gets less than its unit, to stay in the cache. */
  readonly #capacity: number;

  /** The `window` now belongs to this object. */
  protected constructor(window: Window, arena: FarArena, reserveTables?: TableReserver) {
    const units = Math.ceil((2 * window.size) / FAR_HISTORY_BYTES);
    this.window = window;
    this.#arena = arena;
    this.#reserveTables = reserveTables;
    this.#residence = new Residence(units);
    this.#capacity = Math.min(3 * Math.max(window.size, SEGMENT_BYTES), units * FAR_HISTORY_BYTES);
  }

  /** The first of its units in the arena, from the start of a block until the next `yield`. */
  get unit(): number {
    return this.#residence.unit ?? 0;
  }

  /** A copy of the whole history. */
  save(): Uint8Array {
    const { end, unsavedBytes, rescued } = this.#residence;
    return this.window.save(this.isResident ? this.kernels.memory.subarray(end - unsavedBytes, end) : rescued);
  }

  /** Makes a window that has seen nothing go on from what another one saved. */
  restore(history: Uint8Array): void {
    this.window.restore(history);
  }

  /** Says that no more blocks will come, which spares saving the resident ones. */
  release(): void {
    this.#residence.unsavedBytes = 0;
    this.#arena.evict(this.#residence);
  }

  protected get isResident(): boolean {
    return this.#residence.unit !== undefined;
  }

  /** The bytes of history that a match may need, wherever they are. */
  protected get historyBytes(): number {
    const { unsavedBytes, rescued } = this.#residence;
    return Math.min(this.window.storedBytes + unsavedBytes + rescued.length, this.window.size);
  }

  /**
   * Returns the address for the next block, which has at least `reach` bytes of history before it, or all.
   * The memory may grow.
   */
  protected claim(reach: number): number {
    const residence = this.#residence;
    const wantedBytes = Math.min(reach, this.historyBytes);
    const residentBytes = residence.end - this.oldest;
    if (!this.isResident || residentBytes < wantedBytes) this.#load(wantedBytes);
    else if (residentBytes > this.#capacity) this.#moveDown(residentBytes - this.window.size);
    this.#arena.noteTurn(residence);
    return residence.end;
  }

  /** Adds the block that now stands at the claimed address. */
  protected keep(blockBytes: number): void {
    const residence = this.#residence;
    residence.end += blockBytes;
    residence.unsavedBytes = Math.min(residence.unsavedBytes + blockBytes, this.window.size);
  }

  /** The resident text has been laid afresh. */
  protected abstract onLoad(): void;

  /** The resident text has lost this many of its oldest bytes, and the rest has moved down to `oldest`. */
  protected onMove(_bytes: number): void {}

  #load(bytes: number): void {
    const residence = this.#residence;
    if (this.isResident) residence.rescue();
    else this.#arena.admit(residence, this.#reserveTables);
    this.window.append(residence.rescued);
    residence.rescued = NO_BYTES;
    this.oldest = this.#arena.text + this.unit * FAR_UNIT_BYTES;
    this.loadedBytes = bytes;
    residence.end = this.oldest + bytes;
    this.window.copyNewest(this.kernels.memory, residence.end, bytes);
    this.onLoad();
  }

  #moveDown(bytes: number): void {
    this.kernels.memory.copyWithin(this.oldest, this.oldest + bytes, this.#residence.end);
    this.#residence.end -= bytes;
    this.loadedBytes = 0;
    this.onMove(bytes);
  }
}
