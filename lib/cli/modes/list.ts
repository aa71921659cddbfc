import { buffer } from 'node:stream/consumers';
import { percent } from '../../analysis/tables.js';
import { type Described, describeHeader, LONGEST_HEADER_BYTES } from '../../codecs/dialects/containers.js';
import { Inspector } from '../../core/inspector.js';
import { mayBeHeader } from '../../frame/header.js';
import { optionsOf } from '../codec-flags.js';
import { recognise, startOf } from '../input/formats.js';
import { forgivingPadding, type Input, refuseTerminal, withInput } from '../input/input.js';
import { beginsLikeStages, parseStagesFile, STAGES_PEEK_BYTES } from '../input/stages-file.js';
import { NOWHERE, save } from '../output/output.js';
import { Pump } from '../output/pump.js';
import { displayName, forgivingTrailingBytes } from '../report.js';
import { forEachFile, type Task } from '../task.js';
import { stagesListing } from './list-stages.js';

function listLine(cells: readonly unknown[], rest: string): string {
  return `${cells.map((cell, column) => String(cell).padStart([6, 12, 12, 7, 8][column])).join(' ')}  ${rest}\n`;
}

const LIST_HEAD = listLine(['frames', 'packed', 'plain', 'size', 'check'], 'codec  file');

/** What `--json` prints. */
interface Listing {
  readonly file: string;
  readonly format: string;
  readonly frames: number | null;
  readonly packedBytes: number;
  readonly plainBytes: number;
  readonly checksum: string | null;
  /** Each chain that occurs. */
  readonly codecs: readonly string[];
  /** What else a dialect's header says. */
  readonly [field: string]: unknown;
}

async function listFrames(file: string, input: Input, { flags }: Task): Promise<Listing> {
  const inspector = new Inspector();
  await forgivingPadding(input.borrowedChunks(), async (chunks) => {
    for await (const chunk of chunks) inspector.write(chunk);
    if (!flags.partial) inspector.end();
  });
  const { frames, packedBytes, plainBytes, hasChecksums, chains } = inspector;
  const checksum = hasChecksums ? 'XXH64' : null;
  return { file, format: 'frame', frames, packedBytes, plainBytes, checksum, codecs: [...chains] };
}

type Sizes = Pick<Listing, 'packedBytes' | 'plainBytes'>;

const TRAILER_CHECKSUMS: Readonly<Record<string, string>> = { gzip: 'CRC-32', deflate: 'Adler-32' };

async function lengthOf(input: Input, offset: number): Promise<number> {
  if (input.size) return input.size - offset;
  let length = 0;
  for await (const chunk of input) length += chunk.length;
  return length;
}

/** Where no header has the plain size, only decoding can tell it. */
async function sizesOf(
  file: string,
  input: Input,
  format: string,
  header: Described | undefined,
  task: Task,
): Promise<Sizes> {
  const { flags, settings } = task;
  if (header?.size !== undefined)
    return { packedBytes: header.packedBytes ?? (await lengthOf(input, flags.offset ?? 0)), plainBytes: header.size };
  const pump = new Pump(optionsOf({ ...flags, format }, settings, true), 'decode');
  const reading = pump.run(input.borrowedChunks(), NOWHERE);
  await (format === 'gzip' ? forgivingTrailingBytes(file, reading) : reading);
  return { packedBytes: pump.stats.bytesIn, plainBytes: pump.stats.bytesOut };
}

/** For a file that is not made of frames. */
async function listDialect(file: string, input: Input, format: string, task: Task): Promise<Listing> {
  const header = describeHeader(format, await input.peek(LONGEST_HEADER_BYTES));
  const sizes = await sizesOf(file, input, format, header, task);
  return {
    file,
    format,
    frames: null,
    ...sizes,
    checksum: header?.checksum ?? TRAILER_CHECKSUMS[format] ?? null,
    codecs: [format],
    ...header?.fields,
  };
}

async function listingOf(file: string, input: Input, task: Task): Promise<Listing> {
  const start = await startOf(input);
  const format = (!mayBeHeader(start) && task.flags.format) || recognise(start);
  if (format === 'frame') return listFrames(file, input, task);
  return listDialect(file, input, format, task);
}

function lineOf({ file, format: _, frames, packedBytes, plainBytes, checksum, codecs, ...fields }: Listing): string {
  const cells = [frames ?? '-', packedBytes, plainBytes, percent(packedBytes, plainBytes), checksum ?? 'none'];
  const header = Object.entries(fields).map((field) => field.join(' '));
  const kind = codecs.join('; ') + (header.length > 0 ? ` (${header.join(', ')})` : '');
  return listLine(cells, `${kind.padEnd(5)}  ${displayName(file)}`);
}

export function run(task: Task): Promise<void> {
  const isJson = Boolean(task.flags.json);
  // A stages file has a table of its own, so the head waits for the first row that needs it.
  let head = LIST_HEAD;
  async function textOf(name: string, input: Input): Promise<string> {
    if (beginsLikeStages(await input.peek(STAGES_PEEK_BYTES))) {
      head = LIST_HEAD;
      return stagesListing(name, parseStagesFile(await buffer(input)), isJson);
    }
    const listing = await listingOf(name, input, task);
    const text = isJson ? `${JSON.stringify(listing)}\n` : head + lineOf(listing);
    head = '';
    return text;
  }
  return forEachFile(task, (name) => {
    refuseTerminal(name);
    return withInput(name, task.flags.offset ?? 0, async (input) => save([['-', await textOf(name, input)]], task));
  });
}
