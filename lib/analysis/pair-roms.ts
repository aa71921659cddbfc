// The contents of the pair cores' ROMs. They become the Verilog's parameters, and they set its size.
import { buildLookUps } from '../codecs/pair/lookup.js';
import { bitsFor } from '../support/bytes.js';
import { FIRST_WIDE_CODE, groupOf, type Stage } from '../support/pair-table.js';

/** A full table of 256 entries needs twice as many slots. */
const LEAST_SLOT_BITS = 9;

/** The parameters of one stage's latchpack_pair_cam.v. */
export interface CamTables {
  readonly keyBits: number;
  readonly slotBits: number;
  /** Each look-up's masks, and then its slots. */
  readonly roms: readonly (readonly number[])[];
}

/** A stage meets only bytes and the earlier stages' codes, so an early one needs fewer keys than its symbols allow. */
export function camTablesOf(stage: Stage, earlier: readonly Stage[] = []): CamTables {
  const { codes, groupSize, symbolBits } = stage;
  const values = Math.max(FIRST_WIDE_CODE, ...earlier.map((each) => (each.codes.at(-1) ?? 0) + 1));
  // In a longer group, the keys of the later look-ups number the entries' beginnings.
  const keyBits = bitsFor(groupSize > 2 ? Math.max(values, codes.length) : values);
  const lookUps = buildLookUps(stage, keyBits, LEAST_SLOT_BITS);
  const roms = lookUps.flatMap(({ masks, slots }) => [
    [...masks],
    Array.from(slots, (slot) => ((slot >> 16) << symbolBits) | (slot & 0xffff)),
  ]);
  return { keyBits, slotBits: bitsFor(lookUps[0].slots.length), roms };
}

/** The fewest low bits in which the stage's codes differ. A block RAM has 256 words at least. */
export function indexBitsOf({ codes }: Stage): number {
  let bits = 8;
  while (new Set(codes.map((code) => code % 2 ** bits)).size < codes.length) bits++;
  return bits;
}

/** The symbols of the group at each address. They are zeros where there is no code. */
export function groupsByAddress(stage: Stage): number[] {
  const addresses = 2 ** indexBitsOf(stage);
  const symbols = new Uint16Array(addresses * stage.groupSize);
  for (const [entry, code] of stage.codes.entries())
    symbols.set(groupOf(stage, entry), (code % addresses) * stage.groupSize);
  return [...symbols];
}
