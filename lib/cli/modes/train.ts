import { percent } from '../../analysis/tables.js';
import type { PairStage } from '../../codecs/pair/stage.js';
import { codeCountOf, type TrainOptions, trainPairStages } from '../../codecs/pair/train.js';
import { encodeSync } from '../../streams/one-shot.js';
import { totalLength } from '../../support/bytes.js';
import { readAll } from '../input/input.js';
import { stagesText } from '../input/stages-file.js';
import { save } from '../output/output.js';
import { standardError } from '../report.js';
import type { Task } from '../task.js';

/** One part in this many is held out. */
const PARTS = 5;
const WIDTHS = [8, 9, 10, 11, 12];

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
  // Stages without flags share their codes out, so a smaller count gives other tables, and not the first of these.
  return all.map((_, last) =>
    !all[0].flags && last + 1 < all.length
      ? trainPairStages(samples, { ...options, stages: last + 1 })
      : all.slice(0, last + 1),
  );
}

/** The size of the held-out data as frames, with these stages. */
type Trial = (stages: readonly PairStage[]) => number;

interface Report {
  readonly text: string;
  /** Empty if the stages that were written are the best. */
  readonly advice: string;
}

function widthReport(seen: readonly Buffer[], sizeWith: Trial, options: TrainOptions): Report {
  const { symbolBits: written = 8, entries } = options;
  const trials = WIDTHS.map((symbolBits) => {
    // Wide stages have no flags in any case, and their samples may leave no byte value free for 8-bit ones.
    const flags = written === 8 ? options.flags : undefined;
    const limit = entries && Math.min(entries, codeCountOf(symbolBits));
    const stages = trainPairStages(seen, { ...options, symbolBits, entries: limit, flags });
    return { symbolBits, codes: stages.flatMap(({ table }) => table).length, bytes: sizeWith(stages) };
  });
  const rows = [
    ['bits', 'codes', 'bytes'],
    ...trials.map(({ symbolBits, codes, bytes }) => [symbolBits, codes, bytes]),
  ];
  const table = rows.map((row) => `${row.map((cell, at) => String(cell).padStart(6 + 2 * at)).join('')}\n`);
  const best = trials.reduce((a, b) => (b.bytes < a.bytes ? b : a)).symbolBits;
  const advice = best === written ? '' : ` These stages have ${written}, so train again with --symbol-bits ${best}.`;
  return { text: `${table.join('')}The best width is ${best} bits.`, advice };
}

function countReport(seen: readonly Buffer[], sizeWith: Trial, options: TrainOptions, plainBytes: number): Report {
  const sizes = stagesByCount(seen, options).map(sizeWith);
  const best = sizes.indexOf(Math.min(...sizes)) + 1;
  const rows = sizes.map((size, last) => `${String(last + 1).padStart(6)} ${percent(size, plainBytes).padStart(7)}\n`);
  const advice = best < sizes.length ? ` All ${sizes.length} were written, so train again with --stages ${best}.` : '';
  return {
    text: `stages    size at ${options.symbolBits ?? 8} bits\n${rows.join('')}The best count is ${best}.`,
    advice,
  };
}

/** How each width and each count of stages does on data that it was not trained on. */
function trialReport(samples: readonly Buffer[], options: TrainOptions): string {
  const [seen, unseen] = holdOut(samples);
  const plainBytes = totalLength(unseen);
  if (plainBytes === 0 || totalLength(seen) === 0) return 'The samples are too few to hold any out.\n';
  const sizeWith: Trial = (stages) => totalLength(unseen.map((bytes) => encodeSync(bytes, { codec: 'pair', stages })));
  const [widths, counts] = [widthReport(seen, sizeWith, options), countReport(seen, sizeWith, options, plainBytes)];
  // Another width has another best count, so following both pieces of advice would do harm.
  const reports = [widths.text + widths.advice, counts.text + (widths.advice ? '' : counts.advice)];
  return `On ${plainBytes} bytes that were held out of a trial:\n${reports.join('\n\n')}\n`;
}

export async function run(task: Task): Promise<void> {
  const { files, flags, settings } = task;
  const samples = await readAll(files);
  const options = {
    ...settings,
    entries: flags.entries,
    groupSize: flags.groupSize,
    flags: flags.flags === false ? false : undefined,
    symbolBits: flags.symbolBits,
  } as TrainOptions;
  await save([[flags.output ?? '-', stagesText(trainPairStages(samples, options))]], task);
  if (!flags.quiet) standardError().write(trialReport(samples, options));
}
