import { openPackedFile } from '../../file/packed-file.js';
import { optionsOf } from '../codec-flags.js';
import { outputTo, rulesOf } from '../output/output.js';
import { forEachFile, type Task } from '../task.js';
import type { Range } from '../values.js';

async function readRange(name: string, task: Task): Promise<void> {
  const { flags, settings } = task;
  if (name === '-') throw new Error('--range needs a named file, as it cannot seek in a stream');
  const range = flags.range as Range;
  const file = await openPackedFile(name, optionsOf(flags, settings, true));
  try {
    // A part must not pass for the whole, so it never gets the plain file's name by itself.
    const output = await outputTo(flags.output ?? '-', rulesOf(task));
    try {
      const wanted = 'tail' in range ? { start: Math.max(file.size - range.tail, 0) } : range;
      for await (const chunk of file.createReadStream({ ...wanted, highWaterMark: 2 ** 20 }))
        await output.write([chunk]);
      await output.commit();
    } finally {
      output.discard();
    }
  } finally {
    await file.close();
  }
}

export function run(task: Task): Promise<void> {
  return forEachFile(task, (name) => readRange(name, task));
}
