// Lays a stage's table out as the perfect hashes of latchpack_pair_lookup.v, which describes them.
import type { Stage } from '../../support/pair-table.js';

const KEYS = 256;
/** A mask XOR any symbol stays within one page of this many slots. */
const PAGE_SLOTS = 256;
/** Two pages are the fewest, because a vacant slot needs a key from another page. */
const LEAST_SLOT_BITS = 9;

/** For each key, the value of each symbol that goes with it. */
type Rows = readonly Map<number, number>[];

/** The parameters of latchpack_pair_cam.v. */
export interface CamTables {
  readonly slotBits: number;
  readonly words: readonly number[];
}

/** One look-up for each symbol after the first. The last gives the code, and the others number the prefixes. */
function lookUpsOf({ entries, groupSize }: Stage): Rows[] {
  const keys = Array.from({ length: entries.length / 2 }, (_, entry) => entries[2 * entry] & 0xff);
  return Array.from({ length: groupSize - 1 }, (_, step) => {
    const rows = Array.from({ length: KEYS }, () => new Map<number, number>());
    let prefixes = 0;
    for (const [entry, key] of keys.entries()) {
      const symbol = (entries[2 * entry] >>> (8 * (step + 1))) & 0xff;
      keys[entry] = step === groupSize - 2 ? entries[2 * entry + 1] : (rows[key].get(symbol) ?? prefixes++);
      rows[key].set(symbol, keys[entry]);
    }
    return rows;
  });
}

/** The masks and then the slots, or undefined if some row finds no place. The fullest rows choose first. */
function place(rows: Rows, slotCount: number): number[] | undefined {
  const order = [...rows.keys()].sort((a, b) => rows[b].size - rows[a].size);
  const masks = new Array<number>(KEYS);
  const slots = new Array<number | undefined>(slotCount).fill(undefined);
  for (const [rank, key] of order.entries()) {
    const symbols = [...rows[key].keys()];
    // The first two rows go to the first two pages, so that their keys can mark the vacant slots.
    let mask = rank === 1 ? PAGE_SLOTS : 0;
    while (mask < slotCount && symbols.some((symbol) => slots[mask ^ symbol] !== undefined)) mask++;
    if (mask === slotCount) return undefined;
    masks[key] = mask;
    for (const [symbol, value] of rows[key]) slots[mask ^ symbol] = (key << 8) | value;
  }
  return [...masks, ...slots.map((slot, address) => slot ?? order[address < PAGE_SLOTS ? 1 : 0] << 8)];
}

/**
 * Doubles the slots until the table fits. 4096 slots always do. Each of the first 16 rows can have a page to itself.
 * A later row has at most 15 entries, and the 255 other entries rule out at most 15 × 255 of its masks.
 */
export function camTablesOf(stage: Stage): CamTables {
  const lookUps = lookUpsOf(stage);
  for (let slotBits = LEAST_SLOT_BITS; ; slotBits++) {
    const tables = lookUps.map((rows) => place(rows, 2 ** slotBits));
    if (tables.every((table) => table !== undefined)) return { slotBits, words: tables.flat() };
  }
}
