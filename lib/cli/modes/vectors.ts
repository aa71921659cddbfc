import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { vectorSteps } from '../../analysis/vectors.js';
import { drive } from '../../core/driver.js';
import { optionsOf } from '../codec-flags.js';
import { readWhole } from '../input/input.js';
import { save } from '../output/output.js';
import { blame } from '../report.js';
import { forEachFile, type Task } from '../task.js';

async function writeVectors(name: string, folder: string, task: Task): Promise<void> {
  const { flags, settings } = task;
  const bytes = await readWhole(name);
  if (bytes.length === 0) throw new Error('is empty, and a circuit needs at least one byte');
  const { circuit, stalls } = flags;
  if (flags.codec && flags.codec.length > 1) throw new Error('needs one codec, as a chain is not one circuit');
  // Of the options for a whole stream, only the block size means anything to a circuit.
  const { codec, blockSize } = optionsOf(flags, settings, false);
  const steps = vectorSteps(bytes, { ...settings, engine: undefined, codec, blockSize, circuit, stalls });
  const files = await drive(steps);
  await blame(folder, mkdir(folder, { recursive: true }));
  await save(
    Object.entries(files).map(([base, text]) => [join(folder, base), text]),
    task,
  );
}

export function run(task: Task): Promise<void> {
  return forEachFile(task, (name) => writeVectors(name, task.flags.vectors as string, task));
}
