import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fitsHx8k } from '../../analysis/fpga.js';
import { MAX_SAMPLE_BYTES, type RtlOptions, rtlFolder } from '../../rtl/files.js';
import { costLines } from '../../rtl/readme.js';
import { optionsOf } from '../codec-flags.js';
import { withInput } from '../input/input.js';
import { save } from '../output/output.js';
import { blame, displayName, warn } from '../report.js';
import type { Task } from '../task.js';

const SUBFOLDERS = ['rtl', 'bench'];

function readSample(name: string): Promise<Buffer> {
  return withInput(name, 0, async (input) => {
    const sample = await input.peek(MAX_SAMPLE_BYTES);
    if (sample.length === 0) throw new Error('is empty, and a packet needs at least one byte');
    return sample;
  });
}

/** An earlier design's modules may have been edited, so they are not removed. But `rtl/*.v` would take them in. */
async function warnOfStrays(folder: string, files: Record<string, string>): Promise<void> {
  for (const subfolder of SUBFOLDERS) {
    const names = await readdir(join(folder, subfolder));
    const strays = names.filter((name) => /^latchpack_.*\.v$/.test(name) && !(`${subfolder}/${name}` in files));
    if (strays.length > 0) warn(join(folder, subfolder), `also holds files of another design: ${strays.join(', ')}`);
  }
}

export async function run(task: Task): Promise<void> {
  const { files: inputs, flags, settings } = task;
  const folder = flags.rtl as string;
  const sample = inputs.length > 0 ? await blame(displayName(inputs[0]), readSample(inputs[0])) : undefined;
  const { title, cost, files } = rtlFolder({
    ...optionsOf(flags, settings, false),
    tokens: flags.tokens,
    sample,
  } as RtlOptions);
  for (const subfolder of SUBFOLDERS) await blame(folder, mkdir(join(folder, subfolder), { recursive: true }));
  await save(
    Object.entries(files).map(([path, text]) => [join(folder, path), text]),
    task,
  );
  const advice = Object.values(cost).every(fitsHx8k) ? [] : [`${join(folder, 'README.md')} says which sizes fit.`];
  const lines = [`${folder}: ${title}`, ...costLines(cost), ...advice];
  if (!flags.quiet) await save([['-', `${lines.join('\n  ')}\n`]], task);
  await warnOfStrays(folder, files);
}
