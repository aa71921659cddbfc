import { refused } from '../../support/argument-errors.js';
import type { BytesLike } from '../../support/bytes.js';
import { OptionReader } from '../../support/option-reader.js';
import { MAX_STAGES, PAIRINGS, type Pairing } from '../../support/pair-table.js';
import { readSamples, sampleOf } from './sample.js';
import { type PairStage, toJson } from './stage.js';
import { Trainer, unusedValues } from './trainer.js';

/** Options of {@link trainPairStages}. */
export interface TrainOptions {
  /** 1 to 8. Default 4. */
  stages?: number | undefined;
  /** Default 'slide'. */
  pairing?: Pairing | undefined;
  /** The symbols that a code stands for: 2 to 4 (JP 6168595, paragraph 0107). Default 2. */
  groupSize?: number | undefined;
  /** The CAM's size: 1 to 256. Default 256. */
  entries?: number | undefined;
  /** Default true. With false, the stages share out the byte values that no sample has, as their codes. */
  flags?: boolean | undefined;
}

const ROUNDS = 4;

/** Builds tables for data like the samples, to give to both ends as `stages`. The same input gives the same tables. */
export function trainPairStages(samples: readonly BytesLike[], options?: TrainOptions): PairStage[] {
  const pieces = readSamples(samples);
  const reader = new OptionReader(options);
  const count = reader.integer('stages', 1, MAX_STAGES) ?? 4;
  const pairing = reader.oneOf('pairing', PAIRINGS) ?? 'slide';
  const groupSize = reader.integer('groupSize', 2, 4) ?? 2;
  const entries = reader.integer('entries', 1, 256) ?? 256;
  const unused = (reader.boolean('flags') ?? true) ? undefined : unusedValues(pieces);
  reader.refuseUnasked('trainPairStages');
  if (pairing === 'boundary' && groupSize > 2)
    throw refused(`"options.groupSize" must be 2 for 'boundary' pairing, which takes pairs only`);
  if (unused?.length === 0)
    throw refused('"options.flags" cannot be false: the samples leave no byte value free for a code');

  const trainer = new Trainer(pairing, groupSize);
  let sample = sampleOf(pieces);
  return Array.from({ length: count }, (_, index) => {
    const share = unused ? Math.min(entries, Math.ceil(unused.length / (count - index))) : entries;
    const ranking = trainer.rank(sample, share, 1, ROUNDS);
    const stage = unused
      ? trainer.flagless(ranking, unused.splice(0, ranking.groups.length))
      : trainer.flagged(ranking, sample);
    sample = trainer.apply(stage, sample);
    return toJson(stage);
  });
}
