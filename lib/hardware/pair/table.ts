import type { Stage } from '../../support/pair-table.js';
import { Memory } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';

/** A stage's look-up table, loaded at reset. A code is its entry's address. */
export class Table extends Part {
  readonly #groups = new Memory(this, 'groups', 32, 256);
  readonly #valid = new Memory(this, 'valid', 1, 256);
  /** The CAM compares all its entries at once. This does so without the loop. */
  readonly #matchLines = new Map<number, number>();

  constructor(parent: Part, name: string, { entries }: Stage) {
    super(parent, name);
    for (let at = 0; at < entries.length; at += 2) {
      this.#groups.cells[entries[at + 1]] = entries[at];
      this.#valid.cells[entries[at + 1]] = 1;
      this.#matchLines.set(entries[at], entries[at + 1]);
    }
  }

  /** As the encoder's CAM: the address that holds `group`. */
  search(group: number): number | undefined {
    return this.#matchLines.get(group);
  }

  /** As the decoder's RAM. */
  read(code: number): number | undefined {
    return this.#valid.cells[code] ? this.#groups.cells[code] : undefined;
  }
}

/** What a slot without a stage holds. It is there so that a waveform has room for later tables. */
export const NO_STAGE: Stage = { pairing: 'slide', hasFlags: false, groupSize: 2, entries: new Uint32Array(0) };
