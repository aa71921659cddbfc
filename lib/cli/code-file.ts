// Compresses, restores or tests one input.
import type { Stats as FileStats } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Stats } from '../core/types.js';
import { CodecStream } from '../streams/codec-stream.js';
import type { Options } from './codec-flags.js';
import type { Flags } from './command-line.js';
import { type Input, openInput } from './input.js';
import { fileOutput, NOWHERE, type Output, standardOutput } from './output.js';
import { showProgress } from './progress.js';
import { details, displayName, summary } from './report.js';

export interface Task {
  readonly flags: Flags;
  readonly options: Options;
  readonly isDecoding: boolean;
  /** The dictionary and the like, which no output may replace. */
  readonly sideInputs: readonly FileStats[];
}

function suffixOf({ format = 'frame' }: Flags): string {
  return format === 'frame' ? '.lpk' : `.${format}`;
}

/** `-` is standard output. */
function outputNameOf(name: string, { flags, isDecoding }: Task): string {
  if (flags.output !== undefined) return flags.output;
  if (flags.stdout || name === '-') return '-';
  const suffix = suffixOf(flags);
  if (!isDecoding) return name + suffix;
  if (name.toLowerCase().endsWith(suffix) && basename(name).length > suffix.length)
    return name.slice(0, -suffix.length);
  throw new Error(`does not end in ${suffix}; name the output with -o, or use -c`);
}

async function openOutput(name: string, input: Input, { flags, isDecoding, sideInputs }: Task): Promise<Output> {
  const inputs = [input.file, ...sideInputs];
  if (name !== '-') {
    const like = input.isNamedFile ? input.file : undefined;
    return fileOutput(name, { force: flags.force ?? false, inputs, like, durable: flags.rm });
  }
  if (!isDecoding && process.stdout.isTTY) throw new Error('will not write compressed bytes to a terminal; see --help');
  return standardOutput(inputs);
}

async function pump(name: string, input: Input, output: Output, task: Task): Promise<Stats> {
  const stream = new CodecStream(task.options, { direction: task.isDecoding ? 'decode' : 'encode' });
  const total = input.isNamedFile ? input.file.size : undefined;
  const showsBar =
    process.stderr.isTTY && !task.flags.quiet && (output.isKept || !process.stdout.isTTY || task.flags.test);
  const hideProgress = showsBar ? await showProgress(name, total, () => stream.bytesWritten) : undefined;
  try {
    await pipeline(input.stream, stream, async (chunks: AsyncIterable<Uint8Array>) => {
      for await (const chunk of chunks) await output.write(chunk);
    });
  } finally {
    hideProgress?.();
  }
  return stream.stats;
}

export async function codeFile(name: string, task: Task): Promise<void> {
  const { flags, isDecoding } = task;
  if (name === '-' && isDecoding && process.stdin.isTTY)
    throw new Error('will not read compressed bytes from a terminal');
  const started = performance.now();
  const input = await openInput(name);
  let output = NOWHERE;
  try {
    const outputName = flags.test ? undefined : outputNameOf(name, task);
    if (outputName !== undefined) output = await openOutput(outputName, input, task);
    const stats = await pump(name, input, output, task);
    await output.commit();
    // What was not read is not in the output, so such an input must stay.
    if (flags.rm && output.isKept && input.isNamedFile && stats.bytesIn === input.file.size && !flags.partial)
      await rm(name);

    if (flags.quiet || !(flags.verbose || (process.stderr.isTTY && outputName !== '-'))) return;
    const outcome = outputName === undefined ? 'OK' : outputName === '-' ? 'stdout' : displayName(outputName);
    const extra = flags.verbose ? `, ${details(stats, isDecoding, performance.now() - started)}` : '';
    process.stderr.write(`${summary(name, outcome, stats)}${extra}\n`);
  } finally {
    input.stream.destroy();
    await output.discard();
  }
}
