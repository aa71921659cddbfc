// `trainPairStages`, which checks its options and runs a trainer: trainer.ts for 8 bits, and wide-trainer.ts for more.
import { misused, OptionName, outOfRange } from '../../support/argument-errors.js';
import { type BytesLike, totalLength } from '../../support/bytes.js';
import { OptionReader } from '../../support/option-reader.js';
import {
  codeSetOf,
  FIRST_WIDE_CODE,
  MAX_STAGES,
  PAIRINGS,
  type Pairing,
  type Stage,
} from '../../support/pair-table.js';
import { USUAL_STAGES } from './learner.js';
import { readSamples, sampleOf, thinned } from './sample.js';
import { type PairStage, readStages, readWidth, type TrainedPairStage, toJson } from './stage.js';
import { Trainer, unusedValues } from './trainer.js';
import { sampleBytesFor, trainWideStages } from './wide-trainer.js';

/** Options of {@link trainPairStages}. */
export interface TrainOptions {
  /** How many stages to train. With those of `after`, there can be 8. Default 4, or 8 wide ones, or as many as fit. */
  stages?: number | undefined;
  /** Stages that exist already. The result is those, followed by the new ones. */
  after?: readonly PairStage[] | undefined;
  /** Default 'slide'. */
  pairing?: Pairing | undefined;
  /** The symbols that a code stands for: 2 to 4 (JP 6168595, paragraph 0107). Default 2. */
  groupSize?: number | undefined;
  /** The most entries in each table: from 1 to the number of codes, which is 256 for 8 bits. Default: that number. */
  entries?: number | undefined;
  /** Default true for 8 bits. With false, 8-bit stages share out the byte values that no sample has, as their codes. */
  flags?: boolean | undefined;
  /** 8 to 12. With 9 or more the stages are wide: their codes start at 256, and they need no flags. Default 8, or that of `after`. */
  symbolBits?: number | undefined;
}

const ROUNDS = 4;

/** @internal */
export function codeCountOf(symbolBits: number): number {
  return symbolBits > 8 ? 2 ** symbolBits - FIRST_WIDE_CODE : 256;
}

/** The stages that exist already. There may be none, and there must be room for one more. */
function readEarlier(reader: OptionReader, pairing: Pairing): Stage[] {
  const values = reader.take('after') ?? [];
  if (Array.isArray(values) && values.length === 0) return [];
  const stages = readStages(values, reader.nameOf('after'), pairing);
  if (stages.length < MAX_STAGES) return [...stages];
  throw outOfRange(reader.nameOf('after'), `at most ${MAX_STAGES - 1} stages long, to leave room for one more`, values);
}

/** The values that can be codes without flags. An earlier stage's codes are not free, even if no sample brings them. */
function freeValues(pieces: readonly Uint8Array[], earlier: readonly Stage[]): number[] {
  const codeSets = earlier.map(codeSetOf);
  const free = unusedValues(pieces).filter((value) => !codeSets.some((isCode) => isCode[value]));
  if (free.length > 0) return free;
  const users = earlier.length > 0 ? "the samples and the earlier stages' codes" : 'the samples';
  throw misused(new OptionName('flags'), `cannot be false: ${users} leave no byte value free for a code`);
}

/** Builds tables for data like the samples, to give to both ends as `stages`. The same input gives the same tables. */
export function trainPairStages(samples: readonly BytesLike[], options?: TrainOptions): TrainedPairStage[] {
  const pieces = readSamples(samples);
  const reader = new OptionReader(options);
  const pairing = reader.oneOf('pairing', PAIRINGS) ?? 'slide';
  const stages = readEarlier(reader, pairing);
  const room = MAX_STAGES - stages.length;
  const { symbolBits, hasFlags } = readWidth(reader, stages[0]?.symbolBits);
  if (stages.length > 0 && symbolBits !== stages[0].symbolBits)
    throw outOfRange(reader.nameOf('symbolBits'), `${stages[0].symbolBits}, as in the earlier stages`, symbolBits);
  const isWide = symbolBits > 8;
  const codes = codeCountOf(symbolBits);
  const count = reader.integer('stages', 1, room) ?? (isWide ? room : Math.min(USUAL_STAGES, room));
  const groupSize = reader.integer('groupSize', 2, 4) ?? 2;
  const entries = reader.integer('entries', 1, codes) ?? codes;
  reader.refuseUnasked('trainPairStages');
  if (pairing === 'boundary' && groupSize > 2)
    throw misused(new OptionName('groupSize'), `must be 2 for 'boundary' pairing, which takes pairs only`);

  if (isWide) {
    const sample = sampleOf(thinned(pieces, sampleBytesFor(symbolBits) / totalLength(pieces)));
    const shape = { pairing, hasFlags, symbolBits, groupSize };
    return trainWideStages(sample, stages, { shape, count, entries, leastHits: 2 }).map(toJson);
  }
  const free = hasFlags ? undefined : freeValues(pieces, stages);
  const trainer = new Trainer(pairing, groupSize);
  let sample = stages.reduce((before, stage) => trainer.apply(stage, before), sampleOf(pieces));
  for (let left = count; left > 0; left--) {
    const share = free ? Math.min(entries, Math.ceil(free.length / left)) : entries;
    const ranking = trainer.rank(sample, share, 1, ROUNDS);
    const stage = free
      ? trainer.flagless(ranking, free.splice(0, ranking.groups.length))
      : trainer.flagged(ranking, sample);
    sample = trainer.apply(stage, sample);
    stages.push(stage);
  }
  return stages.map(toJson);
}
