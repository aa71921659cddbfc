// What the command says on standard error.
import { getSystemErrorMap } from 'node:util';
import type { SingleBar } from 'cli-progress';
import { percent } from '../analysis/tables.js';
import type { Damage, Finding } from '../codecs/codec.js';
import type { Stats } from '../core/results.js';
import { hasCode, LatchpackError, restated, wordingOf } from '../support/errors.js';

/** A failure that belongs to another file than the input in hand. */
export class FileError extends Error {
  readonly file: string;

  constructor(file: string, cause: unknown) {
    super(describe(cause), { cause });
    this.file = file;
  }
}

export async function blame<Result>(file: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw new FileError(file, error);
  }
}

/** Standard output's reader has gone, as `head` does when it has enough, and nothing else was being written. */
export class ReaderGone extends Error {}

export function codeOf(error: unknown): string | undefined {
  return ((error instanceof FileError ? error.cause : error) as NodeJS.ErrnoException | undefined)?.code;
}

/** An option's name as its flag spells it: window-size for windowSize. */
export function flagWordOf(option: string): string {
  return option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function asFlag(option: string): string {
  return `--${option === 'vram' ? 'no-' : ''}${flagWordOf(option)}`;
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof LatchpackError) return wordingOf(error.parts, asFlag);
  const { errno, option, reason } = error as { errno?: number; option?: string; reason?: string };
  if (option !== undefined) return `${asFlag(option)} ${reason}`;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}

/** Points to --partial where an input was cut short after its start. */
export function withPartialHint(error: unknown): unknown {
  const needsHint = hasCode(error, 'ERR_LATCHPACK_TRUNCATED') && error.offset !== 0 && !error.option;
  return needsHint ? restated(error, ['partial', 'gives what comes before the cut']) : error;
}

/** Points to --salvage where frames are damaged, unless the error has its own advice. */
export function withSalvageHint(error: unknown): unknown {
  const needsHint = hasCode(error, 'ERR_LATCHPACK_CORRUPT') && !error.option;
  return needsHint ? restated(error, ['salvage', 'reads on past damage']) : error;
}

export function displayName(file: string): string {
  return file === '-' ? 'stdin' : file.replace(/\p{Cc}/gu, '?');
}

/** There is nowhere to report that a message was lost, and it is no reason to leave files undone. */
export function standardError(): NodeJS.WriteStream {
  const { stderr } = process;
  return stderr.listenerCount('error') === 0 ? stderr.on('error', () => {}) : stderr;
}

export function say(line: string): void {
  standardError().write(`${line}\n`);
}

/** Says something of a file, or of the whole run, without changing the exit status. */
export function warn(file: string | undefined, text: string): void {
  say(`latchpack: ${file === undefined ? '' : `${displayName(file)}: `}${text}`);
}

export function reportFailure(input: string | undefined, error: unknown): void {
  if (error instanceof ReaderGone) return;
  warn(error instanceof FileError ? error.file : input, describe(error));
  process.exitCode = 1;
}

/** Status 2 says that an output lacks some of its data. An error's status 1 counts for more. */
export function reportDamage(input: string, { offset, length }: Damage): void {
  warn(
    input,
    length > 0 ? `skipped ${length} damaged bytes at offset ${offset}` : `data is missing at offset ${offset}`,
  );
  process.exitCode ??= 2;
}

/** Lets a gzip file be read, and gives true if other bytes follow it. As in gzip, those only warn, with status 2. */
export async function forgivingTrailingBytes(input: string, reading: Promise<void>): Promise<boolean> {
  try {
    await reading;
    return false;
  } catch (error) {
    // A member is read to its end, and verified, before the bytes after it are looked at.
    const { offset } = error as LatchpackError;
    if (codeOf(error) !== 'ERR_LATCHPACK_FORMAT' || !offset) throw error;
    warn(input, `ignored the bytes from offset ${offset} on, which are not gzip`);
    process.exitCode ??= 2;
    return true;
  }
}

export function summary(input: string, output: string, { bytesIn, bytesOut }: Stats): string {
  return `${displayName(input)}: ${bytesIn} -> ${bytesOut} bytes (${percent(bytesOut, bytesIn)}), ${output}`;
}

export function details({ bytesIn, bytesOut, ...counters }: Stats, isDecoding: boolean, elapsedMs: number): string {
  const speed = `${((isDecoding ? bytesOut : bytesIn) / 1000 / elapsedMs).toFixed(1)} MB/s`;
  return [speed, ...Object.entries(counters).map(([name, value]) => `${name} ${JSON.stringify(value)}`)].join(', ');
}

const NAMED_FINDINGS = 3;

/** What the encoder found in one file. Each kind is described by the detail that holds for most of its bytes. */
export class Findings {
  readonly #totals = new Map<string, Finding>();
  #hasLooked = false;

  add(findings: readonly Finding[]): void {
    this.#hasLooked = true;
    for (const { kind, detail, bytes } of findings)
      this.#totals.set(kind + detail, { kind, detail, bytes: bytes + (this.#totals.get(kind + detail)?.bytes ?? 0) });
  }

  /** The end of the line that `-v` prints. */
  toString(): string {
    const byBytes = [...this.#totals.values()].sort((a, b) => b.bytes - a.bytes);
    const leading = byBytes.filter(({ kind }, index) => byBytes.findIndex((other) => other.kind === kind) === index);
    const phrases = leading.slice(0, NAMED_FINDINGS).map(({ kind, detail }) => kind + detail);
    return this.#hasLooked ? `; found ${phrases.join('; ') || 'no table or records'}` : '';
  }
}

const SHOW_AFTER_MS = 500;
const UPDATE_MS = 100;

/** Shows a bar once a job proves long. `total` is undefined for a pipe. Returns what takes it away. */
export function showProgress(name: string, total: number | undefined, done: () => number): () => void {
  let bar: SingleBar | undefined;
  let isOver = false;
  const payload = (): object => ({ name: displayName(name), megabytes: (done() / 1e6).toFixed(1) });
  let timer = setTimeout(async () => {
    const { SingleBar, Presets } = (await import('cli-progress')).default;
    if (isOver) return;
    const format = total ? '{bar} {percentage}%  {megabytes} MB  {name}' : '{megabytes} MB  {name}';
    // With linewrap the terminal's modes are left alone, so Ctrl-C has nothing to restore.
    const options = { format, barsize: 30, clearOnComplete: true, linewrap: true, stream: standardError() };
    bar = new SingleBar(options, Presets.shades_classic);
    bar.start(total ?? 1, total ? done() : 0, payload());
    timer = setInterval(() => bar?.update(total ? done() : 0, payload()), UPDATE_MS);
  }, SHOW_AFTER_MS);
  return () => {
    isOver = true;
    clearTimeout(timer);
    bar?.stop();
  };
}

export const NOT_UTF8: string = 'its name is not UTF-8; rename it, or let the shell open it with < or >';
