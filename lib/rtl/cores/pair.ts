// The stream cores of the pair codec.

import { fitsHx8k, pairCost } from '../../analysis/fpga.js';
import { type CamTables, camTablesOf, groupsByAddress, indexBitsOf } from '../../analysis/pair-roms.js';
import { type RawPairSettings, readRawSettings } from '../../codecs/pair/definition.js';
import { describeTables } from '../../codecs/pair/describe.js';
import { refused } from '../../support/argument-errors.js';
import { concat } from '../../support/bytes.js';
import { canCollide, codeSetOf, PAIRINGS } from '../../support/pair-table.js';
import type { Core, Instance } from '../core.js';
import { builtInSample } from '../core.js';

/** The bench's own sample spells out about this many of each stage's entries. */
const HITS_PER_STAGE = 32;
/** The default is the first of these that leaves room for the tables. */
const BLOCK_SIZES = [1024, 512, 256];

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
      TABLES: { width: symbolBits > 8 ? 2 * symbolBits + 1 : 16, words: cams.flatMap(({ roms }) => roms.flat()) },
    },
  };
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
  return `Each core keeps two blocks of ${blockSize} bytes and their flags in block RAM, so \`--block-size\` sets part of \
its memory. The tables are parameters of the tops, and become ROMs. An iCE40 HX8K holds 4 stages of 256 pairs, at up to \
11 bits, with blocks of 1024 bytes. For smaller tables, train with \`--stages 4 --entries 256\`.`;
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
  defaults(options) {
    const costOf = pairCost(readRawSettings(options).given);
    return { blockSize: BLOCK_SIZES.find((size) => Object.values(costOf(size)).every(fitsHx8k)) ?? BLOCK_SIZES[0] };
  },
  design(options) {
    const settings = readRawSettings(options);
    const { given: stages, blockSize } = settings;
    const { length } = stages;
    const cams = stages.map((stage, index) => camTablesOf(stage, stages.slice(0, index)));
    const width = stages[0].symbolBits > 8 ? ` of ${stages[0].symbolBits} bits` : '';
    return {
      title: `Pair codec, ${length} ${length === 1 ? 'stage' : 'stages'}${width}, blocks of ${blockSize} bytes`,
      notes: stages.some(canCollide) ? `${NOTES}\n\n${COLLISION_NOTES}` : NOTES,
      encoderHasError: stages.some(canCollide),
      cost: pairCost(stages)(blockSize),
      sizeNotes: sizeNotesOn(blockSize),
      restoreCommand: () => `latchpack -d --format raw --stages STAGES.json --block-size ${blockSize} < packet`,
      sample: () => sampleOf(settings),
      encoder: encoderOf(settings, cams),
      decoder: decoderOf(settings),
    };
  },
};
