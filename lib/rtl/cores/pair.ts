// The stream cores of the pair codec.
import { type RawPairSettings, readRawSettings } from '../../codecs/pair/definition.js';
import { describeTables } from '../../codecs/pair/describe.js';
import { refused } from '../../support/argument-errors.js';
import { concat } from '../../support/bytes.js';
import { codeSetOf, PAIRINGS, type Stage } from '../../support/pair-table.js';
import type { Core, Instance } from '../core.js';
import { builtInSample } from '../core.js';
import { camTablesOf } from './pair-lookup.js';

/** The bench's own sample spells out about this many of each stage's entries. */
const HITS_PER_STAGE = 32;

/** The parameters that both cores have. */
function layoutOf({ given: stages, blockSize }: RawPairSettings): Instance['parameters'] {
  return {
    STAGES: stages.length,
    BLOCK_SIZE: blockSize,
    HAS_FLAGS: { width: 1, words: stages.map(({ hasFlags }) => Number(hasFlags)) },
    GROUP_SIZES: Uint8Array.from(stages, ({ groupSize }) => groupSize),
  };
}

function encoderOf(settings: RawPairSettings): Instance {
  const cams = settings.given.map(camTablesOf);
  return {
    module: 'latchpack_pair_encoder',
    parameters: {
      ...layoutOf(settings),
      PAIRINGS: Uint8Array.from(settings.given, ({ pairing }) => PAIRINGS.indexOf(pairing)),
      SLOT_BITS: Uint8Array.from(cams, ({ slotBits }) => slotBits),
      TABLES: { width: 16, words: cams.flatMap(({ words }) => words) },
    },
  };
}

/** The symbols of each of the 256 values' groups. They are zeros for a value that is no code. */
function groupsByCode({ entries, groupSize }: Stage): number[] {
  const symbols = new Array<number>(256 * groupSize).fill(0);
  for (let at = 0; at < entries.length; at += 2) {
    for (let index = 0; index < groupSize; index++)
      symbols[entries[at + 1] * groupSize + index] = (entries[at] >>> (8 * index)) & 0xff;
  }
  return symbols;
}

function decoderOf(settings: RawPairSettings): Instance {
  return {
    module: 'latchpack_pair_decoder',
    parameters: {
      ...layoutOf(settings),
      CODES: { width: 1, words: settings.given.flatMap((stage) => [...codeSetOf(stage)]) },
      GROUPS: Uint8Array.from(settings.given.flatMap(groupsByCode)),
    },
  };
}

const NOTES = `Both cores move up to a byte a clock on each port. A compressed packet is in latchpack's raw pair format.`;
const FLAGLESS_WARNING = `A stage without flags must never meet its own codes in its input. The software's encoder \
refuses such a packet. The core does not check, and the packet would decode to other bytes.`;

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
  const barred = stages.filter(({ hasFlags }) => !hasFlags).map(codeSetOf);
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
    return {
      title: `Pair codec, ${length} ${length === 1 ? 'stage' : 'stages'}, blocks of ${blockSize} bytes`,
      notes: stages.every(({ hasFlags }) => hasFlags) ? NOTES : `${NOTES}\n\n${FLAGLESS_WARNING}`,
      sizeNotes: sizeNotesOn(blockSize),
      restoreCommand: () => `latchpack -d --format raw --stages STAGES.json --block-size ${blockSize} < packet`,
      sample: () => sampleOf(settings),
      encoder: encoderOf(settings),
      decoder: decoderOf(settings),
    };
  },
};
