// The stream cores of the pair codec.
import { type RawPairSettings, readRawSettings } from '../../codecs/pair/definition.js';
import { describeTables } from '../../codecs/pair/describe.js';
import { buildLookUps } from '../../codecs/pair/lookup.js';
import { refused } from '../../support/argument-errors.js';
import { bitsFor, concat } from '../../support/bytes.js';
import { canCollide, codeSetOf, FIRST_WIDE_CODE, groupOf, PAIRINGS, type Stage } from '../../support/pair-table.js';
import type { Core, Instance } from '../core.js';
import { builtInSample } from '../core.js';

/** The bench's own sample spells out about this many of each stage's entries. */
const HITS_PER_STAGE = 32;

/** The parameters that both cores have. */
function layoutOf({ given: stages, blockSize }: RawPairSettings): Instance['parameters'] {
  return {
    STAGES: stages.length,
    SYMBOL_BITS: stages[0].symbolBits,
    BLOCK_SIZE: blockSize,
    HAS_FLAGS: { width: 1, words: stages.map(({ hasFlags }) => Number(hasFlags)) },
    GROUP_SIZES: Uint8Array.from(stages, ({ groupSize }) => groupSize),
  };
}

/** A full table of 256 entries needs twice as many slots. */
const LEAST_SLOT_BITS = 9;

/** The parameters of one stage's latchpack_pair_cam.v. */
export interface CamTables {
  readonly keyBits: number;
  readonly slotBits: number;
  readonly words: readonly number[];
}

/** A stage meets only bytes and the earlier stages' codes, so an early one needs fewer keys than its symbols allow. */
export function camTablesOf(stage: Stage, earlier: readonly Stage[] = []): CamTables {
  const { codes, groupSize, symbolBits } = stage;
  const values = Math.max(FIRST_WIDE_CODE, ...earlier.map((each) => (each.codes.at(-1) ?? 0) + 1));
  // In a longer group, the keys of the later look-ups number the entries' beginnings.
  const keyBits = bitsFor(groupSize > 2 ? Math.max(values, codes.length) : values);
  const lookUps = buildLookUps(stage, keyBits, LEAST_SLOT_BITS);
  const words = lookUps.flatMap(({ masks, slots }) => [
    ...masks,
    ...slots.map((slot) => ((slot >> 16) << symbolBits) | (slot & 0xffff)),
  ]);
  return { keyBits, slotBits: bitsFor(lookUps[0].slots.length), words };
}

function encoderOf(settings: RawPairSettings, cams: readonly CamTables[]): Instance {
  const { given: stages } = settings;
  const [{ symbolBits }] = stages;
  const barred = stages.flatMap((stage) => [...(canCollide(stage) ? codeSetOf(stage) : new Uint8Array(256))]);
  return {
    module: 'latchpack_pair_encoder',
    parameters: {
      ...layoutOf(settings),
      PAIRINGS: Uint8Array.from(stages, ({ pairing }) => PAIRINGS.indexOf(pairing)),
      KEY_BITS: Uint8Array.from(cams, ({ keyBits }) => keyBits),
      SLOT_BITS: Uint8Array.from(cams, ({ slotBits }) => slotBits),
      BARRED: { width: 1, words: barred.includes(1) ? barred : [] },
      TABLES: { width: symbolBits > 8 ? 2 * symbolBits + 1 : 16, words: cams.flatMap(({ words }) => words) },
    },
  };
}

/** The fewest low bits in which the stage's codes differ. A block RAM has 256 words at least. */
function indexBitsOf({ codes }: Stage): number {
  let bits = 8;
  while (new Set(codes.map((code) => code % 2 ** bits)).size < codes.length) bits++;
  return bits;
}

/** The symbols of the group at each address. They are zeros where there is no code. */
function groupsByAddress(stage: Stage): number[] {
  const addresses = 2 ** indexBitsOf(stage);
  const symbols = new Uint16Array(addresses * stage.groupSize);
  for (const [entry, code] of stage.codes.entries())
    symbols.set(groupOf(stage, entry), (code % addresses) * stage.groupSize);
  return [...symbols];
}

function decoderOf(settings: RawPairSettings): Instance {
  const { given: stages } = settings;
  return {
    module: 'latchpack_pair_decoder',
    parameters: {
      ...layoutOf(settings),
      INDEX_BITS: Uint8Array.from(stages, indexBitsOf),
      CODES: { width: 1, words: stages.flatMap((stage) => [...codeSetOf(stage)]) },
      GROUPS: { width: stages[0].symbolBits, words: stages.flatMap(groupsByAddress) },
    },
  };
}

const NOTES = `Both cores move up to a byte a clock on each port. A compressed packet is in latchpack's raw pair format.`;
const COLLISION_NOTES = `A stage without flags cannot pass on a byte that is one of its codes. The encoder raises \`error\` \
for such a packet, as the software refuses it. Wide stages take every byte.`;

function sizeNotesOn(blockSize: number): string {
  return `Each core keeps two blocks of ${blockSize} bytes and their flags in block RAM, so \`--block-size\` sets most of \
its memory. The tables are parameters of the tops, and become ROMs. An iCE40 HX8K holds 4 stages of pairs with blocks \
of 1024 bytes.`;
}

/** The built-in sample would seldom hit, and may hold a flagless stage's codes. So this one is made from the tables. */
function sampleOf({ given: stages }: RawPairSettings): Uint8Array {
  const hits = describeTables(stages).flatMap(({ codes }) =>
    codes
      .filter((_, index) => index % Math.ceil(codes.length / HITS_PER_STAGE) === 0)
      .map(({ plain }) => plain.subarray(0, 32)),
  );
  const barred = stages.filter(canCollide).map(codeSetOf);
  const sample = concat([...hits, builtInSample()]).filter((byte) => !barred.some((isCode) => isCode[byte]));
  if (sample.length > 0) return sample;
  throw refused('The stages without flags use every byte value as a code, which leaves none for the input');
}

export const pairCore: Core = {
  codec: 'pair',
  design(options) {
    const settings = readRawSettings(options);
    const { given: stages, blockSize } = settings;
    const { length } = stages;
    const cams = stages.map((stage, index) => camTablesOf(stage, stages.slice(0, index)));
    return {
      title: `Pair codec, ${length} ${length === 1 ? 'stage' : 'stages'}, blocks of ${blockSize} bytes`,
      notes: stages.some(canCollide) ? `${NOTES}\n\n${COLLISION_NOTES}` : NOTES,
      encoderHasError: stages.some(canCollide),
      sizeNotes: sizeNotesOn(blockSize),
      restoreCommand: () => `latchpack -d --format raw --stages STAGES.json --block-size ${blockSize} < packet`,
      sample: () => sampleOf(settings),
      encoder: encoderOf(settings, cams),
      decoder: decoderOf(settings),
    };
  },
};
