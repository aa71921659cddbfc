// The default mode, which compresses, restores or tests each input.

import { type BigIntStats, statSync, unlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { WINDOW_BYTES } from '../../codecs/deflate/wrapper.js';
import { SIZE_HEADERS } from '../../codecs/dialects/headers.js';
import type { Stats } from '../../core/results.js';
import { NO_BYTES } from '../../support/bytes.js';
import { type Options, optionsOf } from '../codec-flags.js';
import { descriptorNamed, identityOf, isSameFile, isTerminal } from '../descriptors.js';
import { isPlain, keepLastLetter, NAME_THE_OUTPUT, packedFormatOf, packedName, plainName } from '../input/formats.js';
import { forgivingPadding, type Input, refuseTerminal, withInput } from '../input/input.js';
import { NOWHERE, type Output, type OutputRules, outputTo, rulesOf } from '../output/output.js';
import { Pump } from '../output/pump.js';
import {
  details,
  displayName,
  Findings,
  forgivingTrailingBytes,
  reportDamage,
  say,
  showProgress,
  summary,
  warn,
  withSalvageHint,
} from '../report.js';
import { forEachFile, type Task } from '../task.js';

/** `-` is standard output. */
function outputNameOf(name: string, input: Input, format: string, start: Uint8Array, task: Task): string {
  const { flags, isDecoding } = task;
  if (flags.output !== undefined) return flags.output;
  if (flags.stdout || name === '-') return '-';
  // The shell's <(command) is such a name, and nothing can be put beside it.
  if (descriptorNamed(name) !== undefined)
    throw new Error(`is ${input.file.isFIFO() ? 'a pipe' : 'a descriptor'}, so ${NAME_THE_OUTPUT}`);
  const outputName = isDecoding ? plainName(name, format, start) : packedName(name, format);
  if (input.file.isFIFO() && !flags.quiet)
    warn(name, `is a pipe, and goes to ${displayName(outputName)} unless you ${NAME_THE_OUTPUT}`);
  return outputName;
}

function outputRulesOf(input: Input, task: Task): OutputRules {
  const like = input.isNamedFile ? input.file : undefined;
  return { ...rulesOf(task), like, durable: task.flags.rm, isPacked: !task.isDecoding };
}

/** Only a trace needs node:stream, which takes some milliseconds to load. */
function writableTo(output: Output): Writable {
  return new (process.getBuiltinModule('node:stream').Writable)({
    highWaterMark: 2 ** 18,
    writev: (writes, done) => void output.write(writes.map(({ chunk }) => chunk)).then(() => done(), done),
  });
}

function keepingLetter(output: Output, name: string, outputName = ''): Output {
  let writes = 0;
  return {
    ...output,
    writeNow: undefined,
    write(chunks) {
      if (writes++ === 0) keepLastLetter(chunks[0], name, outputName);
      return output.write(chunks);
    },
  };
}

export function showsProgress(isKept: boolean, { flags }: Task): boolean {
  return !flags.quiet && isTerminal(2) && Boolean(isKept || flags.test || !isTerminal(1));
}

/** One run may restore frames and gzip files, so what only the frames need must not fail the others. */
function dropFrameOptions(options: Options): void {
  for (const name of ['dictionary', 'dictionaries', 'stages']) options[name] = undefined;
  if (Number(options.maxWindowSize) >= WINDOW_BYTES) options.maxWindowSize = undefined;
}

export interface Converted {
  readonly stats: Stats;
  readonly findings?: Findings;
  readonly outputName: string | undefined;
  /** Whether all that the input holds is now in a file. */
  readonly isAllKept: boolean;
  readonly isDamaged: boolean;
}

/** Lets `use` write the waveform that --trace asks for, and keeps it if that succeeds. */
export async function withTrace<Result>(
  outputName: string | undefined,
  task: Task,
  use: (trace: Writable | undefined) => Promise<Result>,
): Promise<Result> {
  const name = task.flags.trace;
  if (name === undefined) return use(undefined);
  if (outputName !== undefined && resolve(name) === resolve(outputName))
    throw new Error('the trace and the output cannot be one file');
  const output = await outputTo(name, rulesOf(task));
  const trace = writableTo(output).on('error', () => {});
  const finish = (): Promise<void> => process.getBuiltinModule('node:stream/promises').finished(trace.end());
  try {
    const result = await use(trace);
    await finish();
    await output.commit();
    return result;
  } finally {
    // The trace may still have a write under way.
    await finish().catch(() => {});
    output.discard();
  }
}

async function convert(name: string, input: Input, task: Task): Promise<Converted> {
  const { flags, settings, isDecoding } = task;
  const { format, start } = isDecoding
    ? await packedFormatOf(name, input, flags)
    : { format: flags.format ?? 'frame', start: NO_BYTES };
  // Files under /proc claim a size of 0.
  const fileSize = input.size ? Math.max(input.size - (flags.offset ?? 0), 0) : undefined;
  const size = flags.size ?? (!isDecoding && format in SIZE_HEADERS ? fileSize : undefined);
  const outputName = flags.test ? undefined : outputNameOf(name, input, format, start, task);
  const output = outputName === undefined ? NOWHERE : await outputTo(outputName, outputRulesOf(input, task));

  async function codeInto(trace: Writable | undefined): Promise<Converted> {
    const options = optionsOf(
      { ...flags, format, ...(size !== undefined && { size }) },
      { ...settings, trace },
      isDecoding,
    );
    if (format === 'gzip' && flags.format === undefined) dropFrameOptions(options);
    const findings = new Findings();
    let isDamaged = false;
    const pump = new Pump(options, isDecoding ? 'decode' : 'encode', {
      onFindings: (found) => findings.add(found),
      onDamage(damage) {
        isDamaged = true;
        reportDamage(name, damage);
      },
    });
    const target = format === 'szdd' && !isDecoding ? keepingLetter(output, name, outputName) : output;
    const readsFrames = isDecoding && format === 'frame';
    const hideProgress = showsProgress(output.isKept, task)
      ? showProgress(name, input.size, () => pump.stats.bytesIn)
      : undefined;
    const chunks = input.borrowedChunks();
    const code = (source: AsyncIterable<Uint8Array>): Promise<void> => pump.run(source, target);
    let [isPadded, hasTrailingBytes] = [false, false];
    try {
      if (readsFrames) isPadded = await forgivingPadding(chunks, code);
      else if (isDecoding && format === 'gzip') hasTrailingBytes = await forgivingTrailingBytes(name, code(chunks));
      else await code(chunks);
    } catch (error) {
      throw readsFrames || (isDecoding && format === 'gzip') ? withSalvageHint(error) : error;
    } finally {
      hideProgress?.();
    }
    const { stats } = pump;
    const isAllRead = isPadded ? !flags.offset : stats.bytesIn === input.size && !hasTrailingBytes;
    return { stats, findings, outputName, isAllKept: output.isKept && isAllRead && !isDamaged, isDamaged };
  }

  try {
    const converted = await withTrace(outputName, task, codeInto);
    await output.commit();
    return converted;
  } finally {
    output.discard();
  }
}

/** As `gzip -dcf` does, so that one command reads a folder of old and new logs. */
async function passesThrough(name: string, input: Input, task: Task): Promise<boolean> {
  const { decompress, force, format, salvage, stdout, test, output } = task.flags;
  const isFilter = stdout || (output ?? name) === '-';
  if (!(decompress && force && isFilter) || format || salvage || test || !(await isPlain(input))) return false;
  const target = await outputTo('-', rulesOf(task));
  for await (const chunk of input.borrowedChunks()) await target.write([chunk]);
  return true;
}

/** A program can set the modification time back, but not the change time. */
function isUnchanged(before: BigIntStats, now: BigIntStats): boolean {
  return before.size === now.size && before.mtimeNs === now.mtimeNs && before.ctimeNs === now.ctimeNs;
}

function reasonToKeep(file: BigIntStats, isAllKept: boolean, task: Task): string | undefined {
  const { flags, isDecoding, sharedFiles } = task;
  if (sharedFiles.has(identityOf(file))) return 'it is needed to restore';
  const mayStopEarly = isDecoding && (flags.partial || flags.size !== undefined);
  return isAllKept && !mayStopEarly ? undefined : 'the output file may not hold all of it';
}

/**
 * --rm, which must never take the only copy of any byte. `file` is the input as it was opened. `isAllKept` says that
 * all of its bytes went into a file that is on disk.
 */
function removeInput(name: string, file: BigIntStats, isAllKept: boolean, task: Task): void {
  // No system call removes a name only if it still leads to a given file, so the two calls stay back to back.
  const now = statSync(name, { bigint: true, throwIfNoEntry: false });
  if (!now || !isSameFile(file, now)) throw new Error('not removed, as it was moved or replaced while it was read');
  if (!isUnchanged(file, now)) throw new Error('not removed, as it changed while it was read');
  const reason = reasonToKeep(file, isAllKept, task);
  if (!reason) unlinkSync(name);
  else if (!task.flags.quiet) warn(name, `not removed, as ${reason}`);
}

async function codeFile(name: string, task: Task, convertOne: typeof convert): Promise<void> {
  const { flags, isDecoding } = task;
  if (isDecoding) refuseTerminal(name);
  const started = performance.now();
  await withInput(name, flags.offset ?? 0, async (input) => {
    if (await passesThrough(name, input, task)) return;
    const { stats, findings, outputName, isAllKept, isDamaged } = await convertOne(name, input, task);
    if (flags.rm && input.isNamedFile && !flags.test) removeInput(name, input.file, isAllKept, task);
    if (flags.quiet || !(flags.verbose || (isTerminal(2) && outputName !== '-'))) return;
    const verdict = isDamaged ? 'damaged' : 'OK';
    const outcome = outputName === undefined ? verdict : outputName === '-' ? 'stdout' : displayName(outputName);
    const extra = flags.verbose ? `, ${details(stats, isDecoding, performance.now() - started)}${findings ?? ''}` : '';
    say(summary(name, outcome, stats) + extra);
  });
}

/** A bad option is reported once, and before any file is touched. */
function checkOptions({ files, flags, settings, isDecoding }: Task): void {
  const isJoined = flags.stdout && files.length > 1 && !flags.decompress;
  if (isJoined && !['frame', 'gzip'].includes(flags.format ?? 'frame'))
    throw new Error('only frames and gzip members can be joined, so -c takes one input here');
  // A decoder may yet find a format that takes a size.
  const size = isDecoding && flags.format === undefined ? { size: undefined } : {};
  const trace = flags.trace === undefined ? undefined : { write: () => true };
  const options = { ...optionsOf(flags, { ...settings, trace }, isDecoding), ...size };
  new Pump(options, isDecoding ? 'decode' : 'encode');
}

export function run(task: Task, convertOne: typeof convert = convert): Promise<void> {
  checkOptions(task);
  return forEachFile(task, (name) => codeFile(name, task, convertOne));
}
