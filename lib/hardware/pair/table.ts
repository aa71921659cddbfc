import { joinSymbols, type Stage } from '../../support/pair-table.js';
import { Memory } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';

const WORD = 2 ** 32;

/** A stage's look-up table, loaded at reset. A code is its entry's address, and a group has its first symbol lowest. */
export class Table extends Part {
  readonly #groups: Memory;
  /** The bits of a wide group above its first 32. */
  readonly #groupTops: Memory | undefined;
  readonly #valid: Memory;
  /** The CAM compares all its entries at once. This does so without the loop. */
  readonly #matchLines = new Map<number, number>();

  constructor(parent: Part, name: string, stage: Stage) {
    super(parent, name);
    const { codes, groups, groupSize, symbolBits } = stage;
    const topBits = groupSize * symbolBits - 32;
    this.#groups = new Memory(this, 'groups', 32, 2 ** symbolBits);
    this.#groupTops = topBits > 0 ? new Memory(this, 'group_tops', topBits, 2 ** symbolBits) : undefined;
    this.#valid = new Memory(this, 'valid', 1, 2 ** symbolBits);
    for (const [entry, code] of codes.entries()) {
      const group = joinSymbols(groups, entry * groupSize, stage);
      this.#groups.cells[code] = group % WORD;
      if (this.#groupTops) this.#groupTops.cells[code] = Math.floor(group / WORD);
      this.#valid.cells[code] = 1;
      this.#matchLines.set(group, code);
    }
  }

  /** As the encoder's CAM: the address that holds `group`. */
  search(group: number): number | undefined {
    return this.#matchLines.get(group);
  }

  /** As the decoder's RAM. */
  read(code: number): number | undefined {
    return this.#valid.cells[code] ? this.#groups.cells[code] + WORD * (this.#groupTops?.cells[code] ?? 0) : undefined;
  }
}

const NONE = new Uint16Array(0);

/** What a slot without a stage holds. It is there so that a waveform has room for later tables. */
export const NO_STAGE: Stage = {
  pairing: 'slide',
  hasFlags: false,
  symbolBits: 8,
  groupSize: 2,
  codes: NONE,
  groups: NONE,
};
