// What a file holds, by its first bytes, and what its output is called.
import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { CONTAINER_TELLING_BYTES, containerOf } from '../../codecs/dialects/containers.js';
import { lastLetterOf, SZDD_LETTER_AT } from '../../codecs/dialects/headers.js';
import { mayBeHeader } from '../../frame/header.js';
import { NO_BYTES } from '../../support/bytes.js';
import { foreignFormatOf } from '../../support/foreign-formats.js';
import { FORMATS } from '../codec-flags.js';
import type { Flags } from '../command-line.js';
import { isStorage } from '../descriptors.js';
import { FileError, warn } from '../report.js';
import type { Input } from './input.js';

export const NAME_THE_OUTPUT: string = 'name the output with -o, or use -c';

/** Enough for any magic, and for the letter that an szdd header keeps. */
const TELLING_BYTES = 10;

/** Every other format's suffix is its name. */
const OWN_SUFFIXES: Readonly<Record<string, string>> = { frame: '.lpk', gzip: '.gz' };

/** Besides the one that is written. */
const USUAL_SUFFIXES: Readonly<Record<string, readonly string[]>> = {
  gzip: ['.tgz'],
  deflate: ['.zz', '.zlib'],
  okumura: ['.lzss', '.complzss'],
  arduino: ['.lzss', '.ota'],
  heatshrink: ['.hs'],
  szdd: ['_'],
  lz10: ['.lz'],
  lz11: ['.lz'],
  yaz0: ['.szs'],
};

/** The first bytes. It waits for no more than it needs, as they may come from a live pipe. */
export async function startOf(input: Input): Promise<Uint8Array> {
  const start = await input.peek(TELLING_BYTES);
  return mayBeHeader(start) || foreignFormatOf(start) ? start : input.peek(CONTAINER_TELLING_BYTES);
}

/** The format whose magic these bytes begin with, whether or not we read it. */
function magicOf(start: Uint8Array): string | undefined {
  return mayBeHeader(start) ? 'frame' : (containerOf(start)?.format ?? foreignFormatOf(start));
}

/** Whether no magic says that it is compressed. Text may begin with zlib's. */
export async function isPlain(input: Input): Promise<boolean> {
  const start = await startOf(input);
  return start.length === 0 || (magicOf(start) ?? 'zlib') === 'zlib';
}

/** Whether a regular file is in a format that needs no `--format`. Its name counts too, as damage may hide a magic. */
export function isRecognised(name: string): boolean {
  if (['frame', 'gzip'].some((format) => isPackedName(name, format))) return true;
  const start = Buffer.alloc(Math.max(TELLING_BYTES, CONTAINER_TELLING_BYTES));
  const descriptor = openSync(name, 'r');
  try {
    const length = readSync(descriptor, start);
    return length > 0 && FORMATS.includes(magicOf(start.subarray(0, length)) ?? '');
  } finally {
    closeSync(descriptor);
  }
}

export function recognise(start: Uint8Array): string {
  const foreign = magicOf(start);
  if (foreign && FORMATS.includes(foreign)) return foreign;
  if (foreign === 'zlib')
    throw new Error('looks like zlib, whose magic is too short to be sure; give --format deflate');
  if (foreign) throw new Error(`looks like ${foreign}, which latchpack does not read`);
  throw new Error(`is not a latchpack frame; for data without a magic, give --format: ${FORMATS.slice(1).join(', ')}`);
}

/** Any bytes decode as one of these, so a wrong --format would go unnoticed. */
const WITHOUT_MAGIC: readonly string[] = ['okumura', 'arduino', 'heatshrink'];
/** A bare stream may begin with a shorter magic by chance. */
const SURE_MAGIC_BYTES = 4;

function refuseOtherMagic(start: Uint8Array, format: string): void {
  const container = containerOf(start);
  if (container?.format === format || foreignFormatOf(start.subarray(0, SURE_MAGIC_BYTES - 1))) return;
  const other = container?.name ?? foreignFormatOf(start);
  if (other) throw new Error(`looks like ${other}, and not like ${format}`);
}

/** Damage may have taken the magic, and the name then decides. But it does not write another format's magic. */
function salvagedFormatOf(name: string, start: Uint8Array): string {
  const found = mayBeHeader(start) ? 'frame' : foreignFormatOf(start);
  if (found === undefined) return isPackedName(name, 'gzip') ? 'gzip' : 'frame';
  if (found === 'frame' || found === 'gzip') return found;
  throw new Error(`looks like ${found}, and --salvage reads only frames and gzip; --format searches it for either`);
}

/** The format to restore an input from, and as much of its start as was needed for that or for its name. */
export async function packedFormatOf(
  name: string,
  input: Input,
  flags: Flags,
): Promise<{ format: string; start: Uint8Array }> {
  const { format } = flags;
  if (flags.salvage) {
    return { format: format ?? salvagedFormatOf(name, await input.peek(TELLING_BYTES)), start: NO_BYTES };
  }
  // A live pipe's first tokens are not held up for this check.
  const checksMagic = format !== undefined && WITHOUT_MAGIC.includes(format) && isStorage(input.file);
  const start = format === undefined || format === 'szdd' || checksMagic ? await startOf(input) : NO_BYTES;
  if (checksMagic) refuseOtherMagic(start, format);
  return { format: format ?? recognise(start), start };
}

function suffixOf(format: string): string {
  return OWN_SUFFIXES[format] ?? `.${format}`;
}

export function packedName(name: string, format: string): string {
  return name + suffixOf(format);
}

/** Where SETUP.EXE becomes SETUP.EX_, the szdd header, which is the output's first chunk, keeps the lost letter. */
export function keepLastLetter(header: Uint8Array, plain: string, packed: string): void {
  const [from, to] = [plain, packed].map((name) => basename(name).toLowerCase());
  if (/[a-z\d]$/.test(from) && to === `${from.slice(0, -1)}_`)
    header[SZDD_LETTER_AT] = plain.charCodeAt(plain.length - 1);
}

/** Setup disks have names in capitals, although their headers often keep the letter in lower case, or keep none. */
function withLastLetter(stem: string, header: Uint8Array): string {
  const letter = lastLetterOf(header);
  if (!letter) return /[^.]\.$/.test(basename(stem)) ? stem.slice(0, -1) : stem;
  const [upper, lower] = [/[A-Z]/, /[a-z]/].map((letters) => letters.test(basename(stem)));
  if (upper === lower) return stem + letter;
  return stem + (upper ? letter.toUpperCase() : letter.toLowerCase());
}

function suffixesOf(format: string): string[] {
  return [suffixOf(format), ...(USUAL_SUFFIXES[format] ?? [])];
}

function suffixIn(name: string, format: string): string | undefined {
  return suffixesOf(format).find((each) => name.toLowerCase().endsWith(each) && basename(name).length > each.length);
}

export function isPackedName(name: string, format: string): boolean {
  return suffixIn(name, format) !== undefined;
}

/** The suffixes of formats that latchpack does not write. */
const FOREIGN_SUFFIX = /\.(zst|xz|bz2|lz4|br|zip|7z)$/i;

/** For compressing: the flags, with the format that the output's name promises. */
export function withFormatOfName(flags: Flags): Flags {
  const { output = '', format = 'gzip', codec } = flags;
  const foreign = FOREIGN_SUFFIX.exec(output)?.[0];
  if (foreign && !flags.quiet) warn(output, `will not be a ${foreign} file, as latchpack writes no such format`);
  if (!isPackedName(output, 'gzip')) return flags;
  const conflict = [
    format !== 'gzip' && `--format ${format}`,
    codec && String(codec) !== 'lzss' && `--codec ${codec}`,
    flags.stages !== undefined && '--stages',
    flags.append && '--append',
  ].find(Boolean);
  if (conflict) throw new FileError(output, `is the name of a gzip file, which ${conflict} does not write`);
  return { ...flags, format };
}

export function plainName(name: string, format: string, start: Uint8Array): string {
  const suffix = suffixIn(name, format);
  if (!suffix) throw new Error(`does not end in ${suffixesOf(format).join(' or ')}; ${NAME_THE_OUTPUT}`);
  const stem = name.slice(0, -suffix.length);
  if (suffix === '.tgz') return `${stem}.tar`;
  return suffix === '_' ? withLastLetter(stem, start) : stem;
}
