import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { analyzeSample, MAX_SAMPLE_BYTES, sampleRanges } from '../../analysis/analyze.js';
import { htmlReport } from '../../analysis/html-report.js';
import { textReport } from '../../analysis/tables.js';
import { type Input, withInput } from '../input/input.js';
import { save } from '../output/output.js';
import { displayName } from '../report.js';
import { forEachFile, type Task } from '../task.js';

/** A file is sampled all over. Of a pipe, only the start can be kept. */
async function sampleOf(name: string, input: Input): Promise<[sample: Buffer, inputBytes: number]> {
  const slices: Buffer[] = [];
  if (input.size !== undefined && input.size > MAX_SAMPLE_BYTES) {
    const handle = await open(name);
    try {
      for (const [start, end] of sampleRanges(input.size))
        slices.push((await handle.read(Buffer.alloc(end - start), 0, end - start, start)).buffer);
    } finally {
      await handle.close();
    }
    return [Buffer.concat(slices), input.size];
  }
  let inputBytes = 0;
  for await (const chunk of input) {
    if (inputBytes < MAX_SAMPLE_BYTES) slices.push(chunk);
    inputBytes += chunk.length;
  }
  return [Buffer.concat(slices).subarray(0, MAX_SAMPLE_BYTES), inputBytes];
}

function analyzeFile(name: string, task: Task): Promise<void> {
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
    if (html !== undefined) texts.push([html, htmlReport(basename(file), analysis)]);
    if (json) texts.push(['-', `${JSON.stringify({ file, ...analysis })}\n`]);
    else if (html === undefined || !(quiet || html === '-')) texts.push(['-', textReport(file, analysis)]);
    await save(texts, task);
  });
}

export function run(task: Task): Promise<void> {
  if ([task.flags.codec, ...Object.values(task.settings)].some((value) => value !== undefined))
    throw new Error('--analyze tries its own codecs and sizes, and takes none of their options');
  return forEachFile(task, (name) => analyzeFile(name, task));
}
