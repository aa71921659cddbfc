// Adds each input to the end of one file. A regular file goes in whole or not at all, so that a failed run can be
// repeated. A pipe is a log, and whatever was read from it is kept.
import { type BigIntStats, statSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { AppendStream } from '../../file/append-stream.js';
import { attempt } from '../../support/errors.js';
import { optionsOf } from '../codec-flags.js';
import type { Input } from '../input/input.js';
import { refuseProtected, rulesOf } from '../output/output.js';
import { OrderlyStop } from '../output/signals.js';
import { blame, showProgress, warn } from '../report.js';
import type { Task } from '../task.js';
import { type Converted, run as compress, showsProgress, withTrace } from './code.js';

/** It does not wait for a pipe that may stay open once the stream has failed. */
async function feed(input: Input, stream: AppendStream, outputName: string, isWhole: boolean): Promise<void> {
  const stop = new OrderlyStop();
  const closed = blame(outputName, finished(stream));
  async function writeAll(): Promise<void> {
    for await (const chunk of stop.untilSignal(input.borrowedChunks()))
      if (await new Promise((done) => stream.write(chunk, done))) return;
    if (isWhole && stop.wasSignalled) stream.destroy();
    else stream.end();
  }
  try {
    await Promise.all([closed, writeAll()]);
  } catch (error) {
    stream.destroy(error as Error);
    await closed.catch(() => {});
    throw error;
  } finally {
    stop.finish();
  }
}

/** A log that is made for a file gives nobody more rights than that file did, and stays open to later runs. */
function modeLike({ mode, gid }: BigIntStats): number {
  return (Number(mode) & (Number(gid) === process.getegid?.() ? 0o666 : 0o606)) | 0o600;
}

async function append(name: string, input: Input, task: Task): Promise<Converted> {
  const { flags, settings } = task;
  const outputName = flags.output as string;
  const existing = attempt(() => statSync(outputName, { bigint: true }));
  refuseProtected(outputName, existing, rulesOf(task));
  const isWhole = input.file.isFile();
  const mode = input.isNamedFile ? modeLike(input.file) : undefined;
  return withTrace(outputName, task, async (trace) => {
    const options = optionsOf(isWhole ? { ...flags, flushInterval: Infinity } : flags, { ...settings, trace }, false);
    const stream = new AppendStream(outputName, { ...options, mode }, isWhole);
    const hideProgress = showsProgress(true, task)
      ? showProgress(name, input.size, () => stream.stats.bytesIn)
      : undefined;
    await feed(input, stream, outputName, isWhole).finally(hideProgress);
    if (stream.foundCut && !flags.quiet) warn(outputName, 'was left unfinished; what was whole of that run is kept');
    const { stats } = stream;
    return { stats, outputName, isAllKept: stats.bytesIn === input.size, isDamaged: false };
  });
}

export function run(task: Task): Promise<void> {
  const { flags } = task;
  if ((flags.output ?? '-') === '-') throw new Error('--append needs -o, to name the file that it adds to');
  if ((flags.format ?? 'frame') !== 'frame') throw new Error('--append writes only frames');
  return compress(task, append);
}
