// The symbols of many strings, end to end, and the bytes that store them (docs/format.md, "Packed strings").
import { toJson } from '../codecs/pair/stage.js';
import { readTables, writeTables } from '../codecs/pair/tables.js';
import { crc32 } from '../kernels/checksums.js';
import { ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';
import { beginAlike, concat, totalLength } from '../support/bytes.js';
import { corrupt, truncated, unsupported, wrongFormat } from '../support/errors.js';
import type { Stage } from '../support/pair-table.js';
import { readWideStages, wordsOf } from './codec.js';

/** So that a row's count fits a varint of 4 bytes, and a symbol's first bit can be numbered in 32 bits. */
export const MAX_TOTAL_SYMBOLS: number = 2 ** 28 - 1;

const MAGIC = [0x89, 0x4c, 0x50, 0x53];
const VERSION = 1;
const HEADER_BYTES = 17;
const CHECKSUM_BYTES = 4;

/** Rows as they are packed and stored. */
export class Rows {
  readonly stages: readonly Stage[];
  readonly count: number;
  readonly symbolBits: number;
  /** All rows' symbols, and the same memory in words. */
  readonly packed: Uint8Array;
  readonly words: Int32Array;
  /**
   * The low 16 bits of each row's first symbol's number, and of the total. Four bytes a row would be a third of all the
   * memory, so the whole number is kept only for the first row of each group.
   */
  readonly lowStarts: Uint16Array;
  readonly #groupStarts: Uint32Array;
  readonly #groupBits: number;

  /** The `pieces` are the packed symbols. `starts` has the number of each row's first symbol, and then the total. */
  constructor(stages: readonly Stage[], pieces: readonly Uint8Array[], starts: Uint32Array) {
    this.stages = stages;
    this.count = starts.length - 1;
    this.symbolBits = stages[0].symbolBits;
    this.words = wordsOf(pieces);
    this.packed = new Uint8Array(this.words.buffer, 0, totalLength(pieces));
    this.lowStarts = new Uint16Array(starts);
    const groupBits = groupBitsFor(starts);
    this.#groupBits = groupBits;
    this.#groupStarts = new Uint32Array((this.count >>> groupBits) + 1).map((_, group) => starts[group << groupBits]);
  }

  /** The number of the row's first symbol. For the row after the last, it is the total. */
  startOf(row: number): number {
    const base = this.#groupStarts[row >>> this.#groupBits];
    return (base + ((this.lowStarts[row] - base) & 0xffff)) | 0;
  }
}

/** The largest groups, of up to 256 rows, in which every row starts within 16 bits of the first. */
function groupBitsFor(starts: Uint32Array): number {
  let groupBits = 8;
  const lastOf = (first: number): number => Math.min(first + (1 << groupBits), starts.length) - 1;
  for (let first = 0; first < starts.length; first += 1 << groupBits)
    while (starts[lastOf(first)] - starts[first] > 0xffff) groupBits--;
  return groupBits;
}

export function writeRows(rows: Rows): Uint8Array<ArrayBuffer> {
  const tables = writeTables(rows.stages);
  const counts: number[] = [];
  for (let row = 0; row < rows.count; row++) pushVarint(counts, rows.startOf(row + 1) - rows.startOf(row));
  const body = [tables, new Uint8Array(counts), rows.packed];
  const header = [...MAGIC, VERSION];
  for (const size of [HEADER_BYTES + totalLength(body) + CHECKSUM_BYTES, tables.length, rows.count])
    pushUint32(header, size);
  const bytes = concat([new Uint8Array(header), ...body, new Uint8Array(CHECKSUM_BYTES)]);
  new DataView(bytes.buffer).setUint32(bytes.length - CHECKSUM_BYTES, crc32(bytes.subarray(0, -CHECKSUM_BYTES)), true);
  return bytes;
}

/** They pass the same checks as stages that a caller gives. */
function readStoredStages(tables: Uint8Array): readonly Stage[] {
  try {
    return readWideStages(readTables(tables)?.map(toJson), 'tables');
  } catch (cause) {
    throw Object.assign(corrupt('the tables are not valid wide stages', HEADER_BYTES), { cause });
  }
}

export function readRows(bytes: Uint8Array): Rows {
  if (!beginAlike(bytes, MAGIC)) throw wrongFormat('The input is not packed strings', 0);
  const header = new ByteCursor(bytes, MAGIC.length);
  const [version, size, tableBytes, count] = [header.byte(), header.uint32(), header.uint32(), header.uint32()];
  if (version > VERSION)
    throw unsupported(`The strings have version ${version}, which a later release wrote`, MAGIC.length);
  if (header.ranOut || bytes.length < size) throw truncated('inside the packed strings', bytes.length);
  if (bytes.length > size) throw corrupt('bytes follow the packed strings', size);
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  if (new ByteCursor(bytes, body.length).uint32() !== crc32(body))
    throw corrupt('the checksum of the packed strings fails', body.length);

  const cursor = new ByteCursor(body, HEADER_BYTES + tableBytes);
  // Each row takes a byte at least, so this also bounds what is allocated.
  if (version === 0 || cursor.at + count > body.length) throw corrupt('the header does not fit the packed strings', 0);
  const stages = readStoredStages(body.subarray(HEADER_BYTES, cursor.at));
  const starts = new Uint32Array(count + 1);
  let total = 0;
  for (let row = 1; row <= count; row++) {
    total += cursor.varint();
    starts[row] = total;
  }
  if (total > MAX_TOTAL_SYMBOLS || Math.ceil((total * stages[0].symbolBits) / 8) !== body.length - cursor.at)
    throw corrupt("the strings' lengths do not add up to their codes", HEADER_BYTES + tableBytes);
  return new Rows(stages, [body.subarray(cursor.at)], starts);
}
