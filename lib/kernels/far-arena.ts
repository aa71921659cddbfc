// Decides which streams have their long window in the kernels' memory, and where.
import { NO_BYTES } from '../support/bytes.js';
import { addArenas, kernels, reserve } from './instance.js';

/** The arena's measures, as assembly/far.ts has them. */
export const FAR_UNITS: number = 16;
export const FAR_HISTORY_BYTES: number = 2 ** 20;
export const FAR_UNIT_BYTES: number = FAR_HISTORY_BYTES + 65536 + 1024;
/** Vector loads may start this far before a text. */
const SLACK = 256;
/** An arena that is too small is left for one this many times as large. */
const GROWTH = 4;

/** A kernel that reserves its tables for so many units, whose text starts at the given address. */
export type TableReserver = (units: number, text: number) => void;

/**
 * A stream's text in the arena. This is all that the arena knows of a stream, and it holds none of
 * the stream's own memory, so a dropped stream is freed.
 */
export class Residence {
  /** The first of its units, or undefined while it has none. */
  unit: number | undefined;
  readonly units: number;
  /** The address after the newest byte. */
  end: number = 0;
  /** How many of the newest bytes exist only here. */
  unsavedBytes: number = 0;
  /** Those bytes, once another stream has taken their place. */
  rescued: Uint8Array = NO_BYTES;
  /** The arena's count of turns when the stream last had one. 0 is never. */
  lastTurn: number = 0;

  constructor(units: number) {
    this.units = units;
  }

  rescue(): void {
    if (this.unsavedBytes > 0) this.rescued = kernels().memory.slice(this.end - this.unsavedBytes, this.end);
    this.unsavedBytes = 0;
  }
}

/** It starts with room for one stream, and grows to `FAR_UNITS` when streams take turns. */
export class FarArena {
  /** The address of the first unit. */
  text: number = 0;
  #units = 0;
  /** Those that have their tables for this many units. */
  #reservers: (TableReserver | undefined)[] = [];
  /** For each unit. */
  readonly #tenants: (Residence | undefined)[] = [];
  #turns = 0;

  noteTurn(residence: Residence): void {
    residence.lastTurn = ++this.#turns;
  }

  /** Gives it units, and evicts whoever had them. The memory may grow. */
  admit(residence: Residence, reserveTables?: TableReserver): void {
    const first = this.#choose(residence);
    this.#provide(first + residence.units, reserveTables);
    for (let unit = first; unit < first + residence.units; unit++) {
      const tenant = this.#tenants[unit];
      if (tenant) this.evict(tenant);
      this.#tenants[unit] = residence;
    }
    residence.unit = first;
  }

  evict(residence: Residence): void {
    const { unit, units } = residence;
    if (unit === undefined) return;
    residence.rescue();
    residence.unit = undefined;
    for (let each = unit; each < unit + units; each++) this.#tenants[each] = undefined;
  }

  #provide(wantedUnits: number, reserveTables: TableReserver | undefined): void {
    const isTooSmall = wantedUnits > this.#units;
    if (!isTooSmall && this.#reservers.includes(reserveTables)) return;
    let [units, text] = [this.#units, this.text];
    if (isTooSmall) {
      for (const tenant of this.#tenants) if (tenant) this.evict(tenant);
      units = Math.min(Math.max(wantedUnits, GROWTH * units), FAR_UNITS);
      this.#reservers = [];
    }
    addArenas(() => {
      if (isTooSmall) text = reserve(SLACK + units * FAR_UNIT_BYTES) + SLACK;
      reserveTables?.(units, text);
    });
    [this.#units, this.text] = [units, text];
    this.#reservers.push(reserveTables);
  }

  /**
   * A stream gets the place that has been idle longest. If all have been used since its own last turn,
   * it shares the arena's start, so that a crowd of streams does not evict all the others in rotation.
   * New streams start there too, so streams that never overlap touch no more memory than one does.
   */
  #choose({ units, lastTurn }: Residence): number {
    if (lastTurn === 0) return 0;
    let chosen = 0;
    let chosenTurn = lastTurn;
    for (let first = 0; first < FAR_UNITS; first += units) {
      let latest = 0;
      for (let unit = first; unit < first + units; unit++)
        latest = Math.max(latest, this.#tenants[unit]?.lastTurn ?? 0);
      if (latest < chosenTurn) [chosen, chosenTurn] = [first, latest];
    }
    return chosen;
  }
}
