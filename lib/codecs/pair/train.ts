import { invalidType, refused } from '../../support/argument-errors.js';
import { type BytesLike, toBytes } from '../../support/bytes.js';
import { OptionReader } from '../../support/option-reader.js';
import { MAX_STAGES, PAIRINGS, type Pairing } from '../../support/pair-table.js';
import { sampleOf } from './sample.js';
import { type PairStage, toJson } from './stage.js';
import { Trainer, unusedValues } from './trainer.js';

/** Options of {@link trainPairStages}. */
export interface TrainOptions {
  /** 1 to 8. Default 4. */
  stages?: number | undefined;
  /** Default 'slide'. */
  pairing?: Pairing | undefined;
  /** The CAM's size: 1 to 256. Default 256. */
  entries?: number | undefined;
  /** Default true. With false, the stages share out the byte values that no sample has, as their codes. */
  flags?: boolean | undefined;
}

const ROUNDS = 4;

/** Builds tables for data like the samples, to give to both ends as `stages`. The same input gives the same tables. */
export function trainPairStages(samples: readonly BytesLike[], options?: TrainOptions): PairStage[] {
  if (!Array.isArray(samples)) throw invalidType('samples', 'an array of buffers or strings', samples);
  const pieces = Array.from(samples, (sample, index) => toBytes(sample, `samples[${index}]`));
  const reader = new OptionReader(options);
  const count = reader.integer('stages', 1, MAX_STAGES) ?? 4;
  const trainer = new Trainer(reader.oneOf('pairing', PAIRINGS) ?? 'slide');
  const entries = reader.integer('entries', 1, 256) ?? 256;
  const unused = (reader.boolean('flags') ?? true) ? undefined : unusedValues(pieces);
  reader.refuseUnasked('trainPairStages');
  if (unused?.length === 0)
    throw refused('"options.flags" cannot be false: the samples leave no byte value free for a code');

  let sample = sampleOf(pieces);
  return Array.from({ length: count }, (_, index) => {
    const share = unused ? Math.min(entries, Math.ceil(unused.length / (count - index))) : entries;
    const ranking = trainer.rank(sample, share, 1, ROUNDS);
    const stage = unused
      ? trainer.flagless(ranking, unused.splice(0, ranking.pairs.length))
      : trainer.flagged(ranking, sample);
    sample = trainer.apply(stage, sample);
    return toJson(stage);
  });
}
