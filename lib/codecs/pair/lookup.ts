// A stage's table as perfect hashes. The Verilog encoder, the wide kernel and the plain loops all look groups up so.
//
// A look-up maps a key and a symbol to a value. The key selects a mask, and the mask XOR the symbol is the address of a
// slot. The masks are chosen so that no two entries share a slot. A slot holds its entry's key, and that check is
// enough: with one key, each symbol leads to a different slot.
//
// A pair takes one look-up, whose key is its first symbol and whose value is its code. In a longer group, each look-up
// gives a number for the symbols so far, and that number is the key of the next.
import { bitsFor } from '../../support/bytes.js';
import type { Stage } from '../../support/pair-table.js';

export interface LookUp {
  /** By key. A mask XOR any symbol stays within one page, which has as many slots as there are keys. */
  readonly masks: Uint32Array;
  /** The key in the upper 16 bits, and the value in the lower. A vacant slot has a key that cannot lead to it. */
  readonly slots: Uint32Array;
}

/** One look-up's entries. */
interface Entries {
  readonly keys: Uint16Array;
  readonly symbols: Uint16Array;
  readonly values: Uint16Array;
}

/** An odd step visits every mask, and a long one spreads the rows over the slots. */
const MASK_STEP = 40503;

function entriesOf({ codes, groups, groupSize }: Stage): Entries[] {
  const column = (place: number): Uint16Array => {
    const symbols = new Uint16Array(codes.length);
    for (let entry = 0; entry < codes.length; entry++) symbols[entry] = groups[entry * groupSize + place];
    return symbols;
  };
  const lookUps: Entries[] = [];
  let keys = column(0);
  for (let place = 1; place < groupSize - 1; place++) {
    const symbols = column(place);
    const numbers = new Map<number, number>();
    const values = keys.map((key, entry) => {
      const prefix = (key << 16) | symbols[entry];
      if (!numbers.has(prefix)) numbers.set(prefix, numbers.size);
      return numbers.get(prefix) ?? 0;
    });
    lookUps.push({ keys, symbols, values });
    keys = values;
  }
  return [...lookUps, { keys, symbols: column(groupSize - 1), values: codes }];
}

/** Undefined if the entries of some key, its row, find no place. The fullest rows choose first. */
function place({ keys, symbols, values }: Entries, pageSlots: number, slotCount: number): LookUp | undefined {
  // Each row is a chain of its entries' indices, plus one.
  const firsts = new Uint16Array(pageSlots);
  const sizes = new Uint16Array(pageSlots);
  const nexts = new Uint16Array(keys.length + 1);
  for (let entry = 0; entry < keys.length; entry++) {
    nexts[entry + 1] = firsts[keys[entry]];
    firsts[keys[entry]] = entry + 1;
    sizes[keys[entry]]++;
  }
  const masks = new Uint32Array(pageSlots);
  const slots = new Uint32Array(slotCount);
  const isTaken = new Uint8Array(slotCount);
  function tryMask(key: number, mask: number): boolean {
    for (let link = firsts[key]; link > 0; link = nexts[link]) if (isTaken[mask ^ symbols[link - 1]]) return false;
    for (let link = firsts[key]; link > 0; link = nexts[link]) {
      isTaken[mask ^ symbols[link - 1]] = 1;
      slots[mask ^ symbols[link - 1]] = (key << 16) | values[link - 1];
    }
    masks[key] = mask;
    sizes[key] = 0;
    return true;
  }

  // With two pages, the keys 0 and 1 take one each and mark the other's vacant slots. That saves a circuit one bit.
  const hasTwoPages = slotCount > pageSlots;
  slots.fill((hasTwoPages ? 1 : pageSlots) << 16, 0, pageSlots);
  if (hasTwoPages) for (const key of [0, 1]) tryMask(key, key * pageSlots);
  const rows: number[] = [];
  for (let key = 0; key < pageSlots; key++) if (sizes[key] > 0) rows.push((sizes[key] << 16) | key);
  let mask = 0;
  for (const row of new Uint32Array(rows).sort().reverse()) {
    for (let tries = 0; !tryMask(row & 0xffff, mask); tries++) {
      if (tries === slotCount) return undefined;
      mask = (mask + MASK_STEP) & (slotCount - 1);
    }
  }
  return { masks, slots };
}

/**
 * The look-ups for keys and symbols of `keyBits`. The slots start at 2 ** `leastSlotBits`, and are doubled until all
 * fit. For 12 bits, 2 ** 18 always do: the first 64 rows can have a page each, and a later row has at most 61 entries,
 * for which the 3840 others rule out fewer masks than there are.
 */
export function buildLookUps(stage: Stage, keyBits: number, leastSlotBits: number): LookUp[] {
  const entries = entriesOf(stage);
  for (let slotBits = Math.max(keyBits, leastSlotBits); ; slotBits++) {
    const lookUps = entries.map((each) => place(each, 2 ** keyBits, 2 ** slotBits));
    if (lookUps.every((lookUp) => lookUp !== undefined)) return lookUps;
  }
}

const built = new WeakMap<Stage, readonly LookUp[]>();

/** The look-ups that software uses, for any symbol of the stage's width. At most half of the slots are taken. */
export function lookUpsOf(stage: Stage): readonly LookUp[] {
  let lookUps = built.get(stage);
  if (lookUps) return lookUps;
  lookUps = buildLookUps(stage, stage.symbolBits, bitsFor(2 * stage.codes.length + 1));
  built.set(stage, lookUps);
  return lookUps;
}
