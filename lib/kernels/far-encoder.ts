import type { Window } from '../support/window.js';
import { FarArena, type TableReserver } from './far-arena.js';
import { FarWindow } from './far-window.js';

/** A kernel's index of the resident text. It keeps its tables and its state for each unit of the arena. */
export interface FarIndex {
  readonly reserve: TableReserver;
  /** The text has been laid afresh. */
  restart(unit: number): void;
  /** The text has moved down by this many bytes. An index that cannot follow is restarted. */
  move?(unit: number, bytes: number): void;
}

const REACH_PER_BYTE = 64;
const MIN_REACH = 32768;

/** How far a block may look back. A short one gets less, so that indexing its history afresh costs in proportion. */
export function reachOf(windowSize: number, plainBytes: number, reachPerByte: number = REACH_PER_BYTE): number {
  return Math.min(windowSize, Math.max(MIN_REACH, reachPerByte * plainBytes));
}

const arena = new FarArena();

/** An encoder's long window. */
export class FarEncoderWindow extends FarWindow {
  /** The block that was loaded last, where it stands in the kernels' memory. Valid until the next `yield`. */
  loaded: Uint8Array | undefined;
  readonly #index: FarIndex;

  constructor(window: Window, index: FarIndex) {
    super(window, arena, index.reserve);
    this.#index = index;
  }

  /**
   * Makes the block the end of the kernels' text, and returns its position. How much more than `reach`
   * stands before it depends on other streams, so a parse must not look further. The memory may grow.
   */
  load(plain: Uint8Array, reach: number): number {
    const address = this.claim(reach);
    const { call, memory, text } = this.kernels;
    memory.set(plain, address);
    this.loaded = memory.subarray(address, address + plain.length);
    this.keep(plain.length);
    call.setText(this.oldest - text, address + plain.length - text);
    return address - text;
  }

  protected override onLoad(): void {
    this.#index.restart(this.unit);
  }

  protected override onMove(bytes: number): void {
    if (this.#index.move) this.#index.move(this.unit, bytes);
    else this.#index.restart(this.unit);
  }
}
