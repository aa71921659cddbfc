import { percent } from '../../analysis/tables.js';
import type { PairStage } from '../../codecs/pair/stage.js';
import { type TrainOptions, trainPairStages } from '../../codecs/pair/train.js';
import { encodeSync } from '../../streams/one-shot.js';
import { totalLength } from '../../support/bytes.js';
import { readAll } from '../input/input.js';
import { stagesText } from '../input/stages-file.js';
import { save } from '../output/output.js';
import { standardError } from '../report.js';
import type { Task } from '../task.js';

/** One part in this many is held out. */
const PARTS = 5;

/** Holds out every fifth sample, or of a few samples the end of each, which is most like the data that comes next. */
function holdOut(samples: readonly Buffer[]): [seen: Buffer[], unseen: Buffer[]] {
  if (samples.length >= PARTS) {
    const isHeld = (index: number): boolean => index % PARTS === PARTS - 1;
    return [samples.filter((_, index) => !isHeld(index)), samples.filter((_, index) => isHeld(index))];
  }
  const cutOf = ({ length }: Buffer): number => length - Math.floor(length / PARTS);
  return [
    samples.map((bytes) => bytes.subarray(0, cutOf(bytes))),
    samples.map((bytes) => bytes.subarray(cutOf(bytes))),
  ];
}

/** The stages that each count from 1 on would give. */
function stagesByCount(samples: readonly Buffer[], options: TrainOptions): PairStage[][] {
  const all = trainPairStages(samples, options);
  // Stages without flags share the free values, so a smaller count gives other tables, and not the first of these.
  return all.map((_, last) =>
    options.flags === false && last + 1 < all.length
      ? trainPairStages(samples, { ...options, stages: last + 1 })
      : all.slice(0, last + 1),
  );
}

/** How each count of stages does on data that it was not trained on. */
function trialReport(samples: readonly Buffer[], options: TrainOptions): string {
  const [seen, unseen] = holdOut(samples);
  const plainBytes = totalLength(unseen);
  if (plainBytes === 0 || totalLength(seen) === 0) return 'The samples are too few to hold any out.\n';
  const sizes = stagesByCount(seen, options).map((stages) =>
    totalLength(unseen.map((bytes) => encodeSync(bytes, { codec: 'pair', stages }))),
  );
  const best = sizes.indexOf(Math.min(...sizes)) + 1;
  const rows = sizes.map((size, last) => `${String(last + 1).padStart(6)} ${percent(size, plainBytes).padStart(7)}\n`);
  const advice = best < sizes.length ? ` All ${sizes.length} were written, so train again with --stages ${best}.` : '';
  return `On ${plainBytes} bytes that were held out of a trial:\nstages    size\n${rows.join('')}The best count is ${best}.${advice}\n`;
}

export async function run(task: Task): Promise<void> {
  const { files, flags, settings } = task;
  const samples = await readAll(files);
  const options = {
    ...settings,
    entries: flags.entries,
    groupSize: flags.groupSize,
    flags: flags.flags,
  } as TrainOptions;
  await save([[flags.output ?? '-', stagesText(trainPairStages(samples, options))]], task);
  if (!flags.quiet) standardError().write(trialReport(samples, options));
}
