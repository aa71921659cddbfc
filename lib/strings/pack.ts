// Packs a list of strings: it trains stages of each width, keeps the best, and codes the strings in batches.
import { slidesPairs } from '../codecs/pair/groups.js';
import { type Sample, thinned } from '../codecs/pair/sample.js';
import type { PairStage } from '../codecs/pair/stage.js';
import { writeTables } from '../codecs/pair/tables.js';
import { applyWideStages } from '../codecs/pair/wide.js';
import { trainWideStages, WIDE_SAMPLE_BYTES } from '../codecs/pair/wide-trainer.js';
import { invalidType } from '../support/argument-errors.js';
import { tooLarge } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import { MAX_STAGES, MAX_SYMBOLS, packSymbols, type Stage } from '../support/pair-table.js';
import { checkText, readWideStages, TextToSymbols } from './codec.js';
import { PackedStrings } from './packed.js';
import { MAX_TOTAL_SYMBOLS, Rows } from './rows.js';

/** Options of {@link packStrings}. */
export interface PackOptions {
  /** Wide stages to pack with. By default it trains its own. */
  stages?: readonly PairStage[] | undefined;
}

const WIDTHS = [9, 10, 11, 12];
/** Strings are joined by this byte, so that one call turns many into UTF-8 and one pass of a stage codes them. */
const SEPARATOR = 0;
/** A UTF-16 unit takes up to 3 bytes, and a batch must fit the kernel's block. */
const BATCH_UNITS = Math.floor(MAX_SYMBOLS / 3);
/** The widths are compared on about this much of a longer list. */
const PROBE_UNITS = 2 ** 20;

const ENCODER = new TextEncoder();

function joined(strings: readonly string[]): string {
  return `${strings.join('\0')}\0`;
}

/** Gathers the rows' symbols end to end. */
class RowWriter {
  readonly starts: Uint32Array;
  #symbols = new Uint16Array(1024);
  #rows = 0;

  constructor(rowCount: number) {
    this.starts = new Uint32Array(rowCount + 1);
  }

  get symbols(): Uint16Array {
    return this.#symbols.subarray(0, this.starts[this.#rows]);
  }

  addRow(symbols: Uint16Array): void {
    const start = this.#reserve(symbols.length);
    this.#symbols.set(symbols, start);
    this.starts[++this.#rows] = start + symbols.length;
  }

  /** Adds rows that each end in a separator. If there are more separators than `rowCount`, it adds none. */
  addBatch(batch: Uint16Array, rowCount: number): boolean {
    let count = this.#reserve(batch.length);
    const [symbols, starts, lastRow] = [this.#symbols, this.starts, this.#rows + rowCount];
    let row = this.#rows;
    let at = 0;
    // Where a row ends cannot be predicted, so it does not branch on that.
    for (; row < lastRow; at++) {
      const isSymbol = -batch[at] >>> 31;
      symbols[count] = batch[at];
      count += isSymbol;
      starts[row + 1] = count;
      row += isSymbol ^ 1;
    }
    if (at === batch.length) this.#rows = lastRow;
    return at === batch.length;
  }

  /** Returns the count of symbols so far. */
  #reserve(more: number): number {
    const count = this.starts[this.#rows];
    if (count + more > MAX_TOTAL_SYMBOLS) throw tooLarge(`The strings take more than ${MAX_TOTAL_SYMBOLS} codes`, 0);
    if (count + more > this.#symbols.length) {
      const old = this.symbols;
      this.#symbols = new Uint16Array(Math.max(2 * count, count + more));
      this.#symbols.set(old);
    }
    return count;
  }
}

/** A string goes alone if it is long or holds the separator, or if the stages could join it to its neighbour. */
function codeRows(strings: readonly string[], stages: readonly Stage[]): RowWriter {
  const rows = new RowWriter(strings.length);
  const alone = new TextToSymbols(stages);
  const keepsRowsApart = stages.every((stage) => slidesPairs(stage) && !stage.groups.includes(SEPARATOR));
  const bytes = new Uint8Array(MAX_SYMBOLS);
  for (let start = 0, end = 0; start < strings.length; start = end) {
    let units = strings[end++].length + 1;
    while (end < strings.length && units + strings[end].length < BATCH_UNITS) units += strings[end++].length + 1;
    if (keepsRowsApart && units <= BATCH_UNITS) {
      const { written } = ENCODER.encodeInto(joined(strings.slice(start, end)), bytes);
      if (rows.addBatch(applyWideStages(stages, bytes.subarray(0, written)), end - start)) continue;
    }
    for (let row = start; row < end; row++) rows.addRow(alone.symbolsOf(strings[row]));
  }
  return rows;
}

/** A separator inside a string cuts it too, so no trained table holds one. */
function sampleOfStrings(strings: readonly string[]): Sample {
  const bytes = ENCODER.encode(joined(strings));
  const ends: number[] = [];
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === SEPARATOR) ends.push(count);
    else bytes[count++] = bytes[at];
  }
  return { symbols: bytes.subarray(0, count), ends };
}

function unitsIn(strings: readonly string[]): number {
  let units = 0;
  for (const text of strings) units += text.length;
  return units;
}

/** The stages of the width at which the tables and the symbols are smallest together. */
function trainStages(strings: readonly string[]): Stage[] {
  const units = unitsIn(strings);
  const taught = thinned(strings, WIDE_SAMPLE_BYTES / units);
  const sample = sampleOfStrings(taught);
  // An entry costs two symbols, so it must hit three times in the whole list.
  const leastHits = units > 1.5 * unitsIn(taught) ? 2 : 3;
  // The sample itself would favour the widest, which has learned the most of its accidents.
  const probe = units > PROBE_UNITS ? thinned(strings, PROBE_UNITS / units, Math.SQRT1_2) : strings;
  const scale = units / (unitsIn(probe) || 1);

  let best = { stages: [] as Stage[], bytes: Infinity };
  for (const symbolBits of WIDTHS) {
    const shape = { pairing: 'slide', hasFlags: false, symbolBits, groupSize: 2 } as const;
    const all = trainWideStages(sample, [], { shape, count: MAX_STAGES, entries: 2 ** symbolBits, leastHits });
    const stages = all.filter(({ codes }, index) => index === 0 || codes.length > 0);
    const bytes = writeTables(stages).length + (scale * codeRows(probe, stages).symbols.length * symbolBits) / 8;
    if (bytes < best.bytes) best = { stages, bytes };
  }
  return best.stages;
}

function readStrings(value: unknown): readonly string[] {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value))
    throw invalidType('strings', 'an array or another iterable of strings', value);
  const strings: unknown[] = Array.isArray(value) ? value : [...(value as Iterable<unknown>)];
  for (let index = 0; index < strings.length; index++) {
    const text = strings[index];
    if (typeof text !== 'string' || !text.isWellFormed()) checkText(text, `strings[${index}]`);
  }
  return strings as string[];
}

/** Packs strings so that each decodes alone. It refuses one with a lone surrogate, which UTF-8 cannot hold. */
export function packStrings(strings: Iterable<string> & object, options?: PackOptions): PackedStrings {
  const reader = new OptionReader(options);
  const given = reader.take('stages');
  reader.refuseUnasked('packStrings');
  const list = readStrings(strings);
  const stages = given === undefined ? trainStages(list) : readWideStages(given, reader.nameOf('stages'));
  const { symbols, starts } = codeRows(list, stages);
  return new PackedStrings(new Rows(stages, packSymbols(symbols, stages[0].symbolBits), starts));
}
