import { type TrainOptions, trainPairStages } from '../../codecs/pair/train.js';
import { readWhole } from '../input.js';
import { blame, displayName } from '../report.js';
import { save } from '../save.js';
import { stagesText } from '../stages-file.js';
import type { Task } from '../task.js';

export async function run(task: Task): Promise<void> {
  const { files, flags, settings } = task;
  const samples = [];
  for (const name of files) samples.push(await blame(displayName(name), readWhole(name)));
  const options = {
    ...settings,
    entries: flags.entries,
    groupSize: flags.groupSize,
    flags: flags.flags,
  } as TrainOptions;
  const stages = trainPairStages(
    samples.map(({ bytes }) => bytes),
    options,
  );
  await save([[flags.output ?? '-', stagesText(stages)]], task);
}
