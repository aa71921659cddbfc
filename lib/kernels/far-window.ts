// The windows of lzRange, lzHuffman and columnar, which are too long to copy for every block. Each direction has an
// arena in the kernels' memory (far-arena.ts). It starts with room for one stream, and grows to hold 16 windows of 512
// KiB, 8 of 1 MiB, or 2 of 4 MiB.
//
// When more streams take turns than fit, some keep their places and the others share one. A block then still costs in
// proportion to its own size:
//
// - A decoder brings only a little history, and fetches older matches from the host one at a time.
// - An encoder must index its history again, so a short block looks back less far (`reachOf`). That limit also applies
//   to a resident stream, so that the bytes do not depend on other streams.
import { NO_BYTES } from '../support/bytes.js';
import type { Window } from '../support/window.js';
import { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FarArena, Residence, type TableReserver } from './far-arena.js';
import { type HistorySource, type Kernels, kernels, SEGMENT_BYTES, withHistory } from './instance.js';

/**
 * A window too long to copy for every block. Its newest part stays in an arena in the kernels' memory,
 * and new blocks are added only there. The stream's own `Window` holds what came before, and catches
 * up when another stream has taken the place.
 */
abstract class FarWindow {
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
    return this.window.save(this.newest);
  }

  /** Makes a window that has seen nothing go on from what another one saved. */
  restore(history: Uint8Array): void {
    this.window.restore(history);
  }

  /** Says that no more blocks will come, which spares saving the resident ones. */
  release(): void {
    this.leave();
    this.window.release();
  }

  protected leave(): void {
    this.#residence.unsavedBytes = 0;
    this.#residence.rescued = NO_BYTES;
    this.#arena.evict(this.#residence);
  }

  /** The bytes that the `Window` lacks. */
  protected get newest(): Uint8Array {
    const { end, unsavedBytes, rescued } = this.#residence;
    return this.isResident ? this.kernels.memory.subarray(end - unsavedBytes, end) : rescued;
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
  protected onMove?(bytes: number): void;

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
    this.onMove?.(bytes);
  }
}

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

/** With a dictionary, even a short block sees all of it, until the stream is as long as the dictionary again. */
export function dictionaryReachOf({
  windowSize,
  dictionaryBytes = 0,
}: {
  windowSize: number;
  dictionaryBytes?: number | undefined;
}): number {
  return Math.min(windowSize, 2 * dictionaryBytes);
}

const encoders = /* @__PURE__ */ new FarArena();

/** An encoder's long window. */
export class FarEncoderWindow extends FarWindow {
  /** The block that was loaded last, where it stands in the kernels' memory. Valid until the next `yield`. */
  loaded: Uint8Array | undefined;
  readonly #index: FarIndex;

  constructor(window: Window, index: FarIndex) {
    super(window, encoders, index.reserve);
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

  /** Writes the whole history so that it ends at this address, and returns its length. */
  copyHistory(address: number): number {
    const { memory } = this.kernels;
    const newest = this.newest;
    memory.set(newest, address - newest.length);
    this.window.copyNewest(memory, address - newest.length, this.historyBytes - newest.length);
    return this.historyBytes;
  }

  /** Adds bytes that were coded in some other way. The window leaves the arena, as no block may need it there. */
  skip(plain: Uint8Array): void {
    if (plain.length < this.window.size) this.window.append(this.newest);
    this.leave();
    this.window.append(plain);
  }

  protected override onLoad(): void {
    this.#index.restart(this.unit);
  }

  protected override onMove(bytes: number): void {
    if (this.#index.move) this.#index.move(this.unit, bytes);
    else this.#index.restart(this.unit);
  }
}

/** Decodes a block to the address `start`, with resident history from `oldest` on. Returns 0 if it is not valid. */
type FarReader = (start: number, oldest: number) => number;

/** A stream that comes to the arena brings this much history for each byte of its block. Most matches are near. */
const HISTORY_PER_BYTE = 16;
/** Fetching one match from the host takes about as long as copying this many bytes. */
const FETCH_COST_BYTES = 1024;

const decoders = /* @__PURE__ */ new FarArena();

/**
 * A decoder's long window. A match that starts before the resident part is fetched from the host, and
 * the whole window is loaded only once those fetches have cost as much. So a block costs in proportion
 * to its own size, however many streams take turns.
 */
export class FarDecoderWindow extends FarWindow {
  #fetches = 0;

  constructor(window: Window) {
    super(window, decoders);
  }

  /** Returns a view of the kernels' memory, or undefined if the block is not valid. */
  decode(plainBytes: number, read: FarReader): Uint8Array | undefined {
    const start = this.claim(this.#affordableReach(plainBytes));
    if (!withHistory(this.#fetch, () => read(start, this.oldest))) return undefined;
    this.keep(plainBytes);
    return this.kernels.memory.subarray(start, start + plainBytes);
  }

  noteStored(plain: Uint8Array): void {
    this.note(plain.length, (start, from, to) => this.kernels.memory.set(plain.subarray(from, to), start));
  }

  /** Adds as much of some bytes as a match can reach, a segment at a time. The memory may grow before each `copy`. */
  note(bytes: number, copy: (start: number, from: number, to: number) => void): void {
    for (let from = Math.max(0, bytes - this.window.size); from < bytes; from += SEGMENT_BYTES) {
      const to = Math.min(from + SEGMENT_BYTES, bytes);
      copy(this.claim(0), from, to);
      this.keep(to - from);
    }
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
