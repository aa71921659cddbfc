// Packed strings as a caller holds them: reading and searching.
import { type TrainedPairStage, toJson } from '../codecs/pair/stage.js';
import { spellingsOf } from '../codecs/pair/wide.js';
import { kernels } from '../kernels/instance.js';
import { invalidType, outOfRange } from '../support/argument-errors.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { checkText, type TextReader, TextToSymbols, textReaderOf } from './codec.js';
import { type Rows, readRows, writeRows } from './rows.js';

/** The kernels search up to so many rows at a time, and count their symbols in 16 bits. */
const BATCH_ROWS = 8192;
const BATCH_SYMBOLS = 0xffff;
/** The most bytes of a prefix that they compare. */
const PREFIX_BYTES = 65536;

/** A fixed list of strings, each of which decodes alone. It lives in ordinary arrays, and needs no closing. */
export class PackedStrings implements Iterable<string> {
  readonly #rows: Rows;
  #textOf: TextReader | undefined;
  #writer: TextToSymbols | undefined;
  #stages: TrainedPairStage[] | undefined;

  /** @internal */
  constructor(rows: Rows) {
    this.#rows = rows;
  }

  get length(): number {
    return this.#rows.count;
  }

  /** The stages that it is packed with, as plain JSON. */
  get stages(): TrainedPairStage[] {
    this.#stages ??= this.#rows.stages.map(toJson);
    return this.#stages;
  }

  /** Throws a RangeError if there is no such string. */
  get(index: number): string {
    const rows = this.#rows;
    if (typeof index !== 'number') throw invalidType('index', 'a number', index);
    if (index >>> 0 !== index || index >= rows.count)
      throw outOfRange('index', `an integer from 0 and below the length, ${rows.count}`, index);
    const first = rows.startOf(index);
    this.#textOf ??= textReaderOf(rows.stages, false);
    return this.#textOf(rows.words, first, rows.startOf(index + 1) - first);
  }

  *[Symbol.iterator](): IterableIterator<string> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** The indices of the strings that equal `text`, rising. */
  indicesOf(text: string): number[] {
    checkText(text, 'text');
    this.#writer ??= new TextToSymbols(this.#rows.stages);
    const symbols = this.#writer.symbolsOf(text);
    const { found, long } = search(
      this.#rows,
      new Uint8Array(symbols.buffer, 0, 2 * Math.min(symbols.length, BATCH_SYMBOLS)),
      (rows, firstBit) => kernels().call.findEqualRows(rows, firstBit, this.#rows.symbolBits, symbols.length),
    );
    return symbols.length > BATCH_SYMBOLS ? long.filter((index) => this.get(index) === text) : found;
  }

  /** The indices of the strings that start with `prefix`, rising. */
  indicesStartingWith(prefix: string): number[] {
    checkText(prefix, 'prefix');
    const bytes = toBytes(prefix, 'prefix');
    const start = bytes.subarray(0, PREFIX_BYTES);
    const table = spellingsOf(this.#rows.stages).load();
    const { found, long } = search(this.#rows, start, (rows, firstBit) =>
      kernels().call.findPrefixRows(rows, firstBit, this.#rows.symbolBits, table, start.length),
    );
    const matches = (index: number): boolean => this.get(index).startsWith(prefix);
    const short = start.length < bytes.length ? found.filter(matches) : found;
    return long.length > 0 ? [...short, ...long.filter(matches)].sort((a, b) => a - b) : short;
  }

  /** The stages and the strings under one checksum, for `loadStrings`. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return writeRows(this.#rows);
  }
}

/** Where the longest batch from `first` ends. It is empty if that row alone is too long. */
function batchEnd(rows: Rows, first: number): number {
  const limit = rows.startOf(first) + BATCH_SYMBOLS;
  let end = first;
  for (let step = BATCH_ROWS / 2; step > 0; step >>= 1)
    if (end + step <= rows.count && rows.startOf(end + step) <= limit) end += step;
  return end;
}

/** Gives the query and each batch of rows to a kernel. It leaves the `long` rows, which fit no batch, to be decoded. */
function search(
  rows: Rows,
  query: Uint8Array,
  findIn: (rowCount: number, firstBit: number) => number,
): Record<'found' | 'long', number[]> {
  const { call, memory, plain, packed } = kernels();
  const starts = new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value);
  const hits = new Uint16Array(memory.buffer, call.FOUND_ROWS.value);
  const [found, long]: number[][] = [[], []];
  memory.set(query, plain);
  for (let first = 0; first < rows.count; ) {
    const end = batchEnd(rows, first);
    if (end === first) {
      long.push(first++);
      continue;
    }
    const [from, to] = [first, end].map((row) => rows.startOf(row) * rows.symbolBits);
    memory.set(rows.packed.subarray(from >>> 3, (to + 7) >>> 3), packed);
    starts.set(rows.lowStarts.subarray(first, end + 1));
    const count = findIn(end - first, from & 7);
    for (let at = 0; at < count; at++) found.push(first + hits[at]);
    first = end;
  }
  return { found, long };
}

/** Reads what `toBytes` wrote. It copies the bytes, and throws a LatchpackError if they are damaged. */
export function loadStrings(bytes: Exclude<BytesLike, string>): PackedStrings {
  if (typeof bytes === 'string') throw invalidType('bytes', 'a Buffer, TypedArray, DataView or ArrayBuffer', bytes);
  return new PackedStrings(readRows(toBytes(bytes, 'bytes')));
}
