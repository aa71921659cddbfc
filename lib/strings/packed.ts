// Packed strings as a caller holds them: reading and searching.
import { type TrainedPairStage, toJson } from '../codecs/pair/stage.js';
import { CELL_BYTES, SPAN_BITS, type Spellings, spellingsOf } from '../codecs/pair/wide.js';
import { invalidType, outOfRange } from '../support/argument-errors.js';
import { type BytesLike, concat, toBytes } from '../support/bytes.js';
import { checkText, SymbolsToText, symbolAt, TextToSymbols } from './codec.js';
import { type Rows, readRows, writeRows } from './rows.js';

/** A fixed list of strings, each of which decodes alone. It lives in ordinary arrays, and needs no closing. */
export class PackedStrings implements Iterable<string> {
  readonly #rows: Rows;
  readonly #reader: SymbolsToText;
  #writer: TextToSymbols | undefined;
  #stages: TrainedPairStage[] | undefined;

  /** @internal */
  constructor(rows: Rows) {
    this.#rows = rows;
    this.#reader = new SymbolsToText(rows.stages);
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
    const { symbolBits } = rows;
    return this.#reader.textOf(rows.packed, rows.startOf(index) * symbolBits, rows.startOf(index + 1) * symbolBits);
  }

  *[Symbol.iterator](): IterableIterator<string> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** The indices of the strings that equal `text`, rising. */
  indicesOf(text: string): number[] {
    checkText(text, 'text');
    this.#writer ??= new TextToSymbols(this.#rows.stages);
    return findEqual(this.#rows, this.#writer.symbolsOf(text));
  }

  /** The indices of the strings that start with `prefix`, rising. */
  indicesStartingWith(prefix: string): number[] {
    checkText(prefix, 'prefix');
    return findPrefix(this.#rows, spellingsOf(this.#rows.stages), toBytes(prefix, 'prefix'));
  }

  /** The stages and the strings under one checksum, for `loadStrings`. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return writeRows(this.#rows);
  }
}

/** Equal strings have equal symbols. Most rows differ in their count, and then their symbols are never read. */
function findEqual(rows: Rows, wanted: Uint16Array): number[] {
  const { packed, lowStarts, symbolBits, count } = rows;
  const { length } = wanted;
  const found: number[] = [];
  for (let row = 0; row < count; row++) {
    if (((lowStarts[row + 1] - lowStarts[row] - length) & 0xffff) !== 0) continue;
    const start = rows.startOf(row);
    let same = 0;
    while (same < length && symbolAt(packed, (start + same) * symbolBits, symbolBits) === wanted[same]) same++;
    if (same === length && rows.startOf(row + 1) - start === length) found.push(row);
  }
  return found;
}

/**
 * A prefix may end inside a code, and what follows it can change its own codes. So each code's bytes are compared
 * where they stand in the table, 4 at a time, and the first difference ends the row.
 */
function findPrefix(rows: Rows, { spans, bytes }: Spellings, prefix: Uint8Array): number[] {
  const { packed, symbolBits, count } = rows;
  const size = prefix.length;
  const cells = new DataView(bytes.buffer);
  const wanted = new DataView(concat([prefix, new Uint8Array(CELL_BYTES)]).buffer);
  const found: number[] = [];
  for (let row = 0, end = 0; row < count; row++) {
    let at = end;
    let done = 0;
    end = rows.startOf(row + 1);
    for (let differs = 0; done < size && at < end; at++) {
      const span = spans[symbolAt(packed, at * symbolBits, symbolBits)];
      const length = Math.min(span & ((1 << SPAN_BITS) - 1), size - done);
      for (let place = 0; place < length && differs === 0; place += 4) {
        const word = cells.getInt32((span >> SPAN_BITS) + place) ^ wanted.getInt32(done + place);
        differs = word >> (32 - 8 * Math.min(length - place, 4));
      }
      if (differs !== 0) break;
      done += length;
    }
    if (done === size) found.push(row);
  }
  return found;
}

/** Reads what `toBytes` wrote. It copies the bytes, and throws a LatchpackError if they are damaged. */
export function loadStrings(bytes: Exclude<BytesLike, string>): PackedStrings {
  if (typeof bytes === 'string') throw invalidType('bytes', 'a Buffer, TypedArray, DataView or ArrayBuffer', bytes);
  return new PackedStrings(readRows(toBytes(bytes, 'bytes')));
}
