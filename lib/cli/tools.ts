// The command's modes that do not compress: --list, --train, --analyze and --vectors.
import type { Stats as FileStats } from 'node:fs';
import { mkdir, open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { analyzeSample, MAX_SAMPLE_BYTES, sampleRanges } from '../analysis/analyze.js';
import { percent } from '../analysis/tables.js';
import { textReport } from '../analysis/text-report.js';
import { vectorSteps } from '../analysis/vectors.js';
import { type TrainOptions, trainPairStages } from '../codecs/pair/train.js';
import { drive } from '../core/host.js';
import { Inspector } from '../core/inspector.js';
import { WorkBudget } from '../core/work-budget.js';
import { NODE } from '../streams/host.js';
import type { Task } from './code-file.js';
import { type Input, readWhole, refuseTerminal, withInput } from './input.js';
import { type Output, outputTo } from './output.js';
import { blame, displayName } from './report.js';
import { stagesText } from './stages-file.js';

/** Writes texts to their files, or with `-` to standard output. None appears unless all can be begun. */
async function save(
  texts: readonly (readonly [name: string, text: string])[],
  { flags, protectedFiles }: Task,
  ...read: FileStats[]
): Promise<void> {
  const inputs = [...protectedFiles, ...read];
  const outputs: Output[] = [];
  try {
    for (const [name] of texts) outputs.push(await outputTo(name, { force: flags.force ?? false, inputs }));
    for (const [index, output] of outputs.entries()) await output.write(texts[index][1]);
    for (const output of outputs) await output.commit();
  } finally {
    await Promise.all(outputs.map((output) => output.discard()));
  }
}

function listLine(cells: readonly unknown[], rest: string): string {
  return `${cells.map((cell, column) => String(cell).padStart([6, 12, 12, 7, 6][column])).join(' ')}  ${rest}\n`;
}

export const LIST_HEAD: string = listLine(['frames', 'packed', 'plain', 'size', 'check'], 'codec  file');

export function listFile(name: string, task: Task): Promise<void> {
  refuseTerminal(name);
  return withInput(name, task.flags.offset ?? 0, async (input) => {
    const inspector = new Inspector();
    for await (const chunk of input) inspector.write(chunk);
    inspector.end();
    const { frames, packedBytes, plainBytes, hasChecksums, chains } = inspector;
    const cells = [frames, packedBytes, plainBytes, percent(packedBytes, plainBytes), hasChecksums ? 'XXH64' : 'none'];
    await save([['-', listLine(cells, `${[...chains].join('; ').padEnd(5)}  ${displayName(name)}`)]], task);
  });
}

export async function train(names: readonly string[], task: Task): Promise<void> {
  const { flags, settings } = task;
  const samples = [];
  for (const name of names) samples.push(await blame(displayName(name), readWhole(name)));
  const options = { ...settings, entries: flags.entries, flags: flags.flags } as TrainOptions;
  const stages = trainPairStages(
    samples.map(({ bytes }) => bytes),
    options,
  );
  await save([[flags.output ?? '-', stagesText(stages)]], task, ...samples.map(({ file }) => file));
}

/** A file is sampled all over. Of a pipe, only the start can be kept. */
async function sampleOf(name: string, input: Input): Promise<[sample: Buffer, inputBytes: number]> {
  const slices: Buffer[] = [];
  if (input.isNamedFile && input.file.size > MAX_SAMPLE_BYTES) {
    const handle = await open(name);
    try {
      for (const [start, end] of sampleRanges(input.file.size))
        slices.push((await handle.read(Buffer.alloc(end - start), 0, end - start, start)).buffer);
    } finally {
      await handle.close();
    }
    return [Buffer.concat(slices), input.file.size];
  }
  let inputBytes = 0;
  for await (const chunk of input) {
    if (inputBytes < MAX_SAMPLE_BYTES) slices.push(chunk);
    inputBytes += chunk.length;
  }
  return [Buffer.concat(slices).subarray(0, MAX_SAMPLE_BYTES), inputBytes];
}

export function analyzeFile(name: string, task: Task): Promise<void> {
  const { json, html, quiet } = task.flags;
  return withInput(name, 0, async (input) => {
    const [sample, inputBytes] = await sampleOf(name, input);
    const file = displayName(name);
    if (inputBytes === 0) {
      const message = 'is empty, so there is nothing to analyse';
      return save([['-', json ? `${JSON.stringify({ file, inputBytes, message })}\n` : `${file} ${message}\n`]], task);
    }
    const analysis = analyzeSample(sample, inputBytes);
    const texts: [string, string][] = [];
    if (html !== undefined)
      texts.push([html, (await import('../analysis/html-report.js')).htmlReport(basename(file), analysis)]);
    if (json) texts.push(['-', `${JSON.stringify({ file, ...analysis })}\n`]);
    else if (html === undefined || !(quiet || html === '-')) texts.push(['-', textReport(file, analysis)]);
    await save(texts, task, input.file);
  });
}

export async function writeVectors(name: string, folder: string, task: Task): Promise<void> {
  const { flags, settings } = task;
  const { bytes, file } = await readWhole(name);
  if (bytes.length === 0) throw new Error('is empty, and a circuit needs at least one byte');
  const steps = vectorSteps(bytes, { ...settings, engine: undefined, codec: flags.codec?.join(',') });
  const files = await drive(steps, { host: NODE, budget: new WorkBudget() });
  await blame(folder, mkdir(folder, { recursive: true }));
  await save(
    Object.entries(files ?? {}).map(([base, text]) => [join(folder, base), text]),
    task,
    file,
  );
}
