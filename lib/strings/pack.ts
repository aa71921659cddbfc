// Packs a list of strings: it trains stages of each width, keeps the best, and codes the strings in batches.
import { slidesPairs } from '../codecs/pair/groups.js';
import { type Sample, thinned } from '../codecs/pair/sample.js';
import type { PairStage } from '../codecs/pair/stage.js';
import { writeTables } from '../codecs/pair/tables.js';
import { applyWideStages } from '../codecs/pair/wide.js';
import { sampleBytesFor, trainWideStages } from '../codecs/pair/wide-trainer.js';
import { kernels } from '../kernels/instance.js';
import { invalidType } from '../support/argument-errors.js';
import { tooLarge } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import { MAX_STAGES, MAX_SYMBOLS, type Stage } from '../support/pair-table.js';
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
const NO_SEPARATOR = -1;
/** The widths are compared on about this much of a longer list. */
const PROBE_UNITS = 2 ** 19;

const ENCODER = new TextEncoder();

function joined(strings: readonly string[]): string {
  return `${strings.join('\0')}\0`;
}

/** Packs the rows' symbols end to end. */
class RowWriter {
  readonly #stages: readonly Stage[];
  readonly #starts: Uint32Array;
  readonly #pieces: Uint8Array[] = [];
  #rows = 0;
  #total = 0;

  constructor(stages: readonly Stage[], rowCount: number) {
    this.#stages = stages;
    this.#starts = new Uint32Array(rowCount + 1);
  }

  addRow(symbols: Uint16Array): void {
    const { call, memory } = kernels();
    const { symbolBits } = this.#stages[0];
    for (let at = 0; at < symbols.length; at += MAX_SYMBOLS) {
      const part = symbols.subarray(at, at + MAX_SYMBOLS);
      new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value).set(part);
      this.#keep(call.packWideRows(part.length, symbolBits, NO_SEPARATOR, this.#total));
    }
    this.#starts[++this.#rows] = this.#total;
  }

  /** Adds rows that each end in a separator. If there are more separators than `rowCount`, it adds none. */
  addBatch(bytes: Uint8Array, rowCount: number): boolean {
    const { length } = applyWideStages(this.#stages, bytes);
    const { call, memory } = kernels();
    const total = call.packWideRows(length, this.#stages[0].symbolBits, SEPARATOR, this.#total);
    if (total - this.#total !== length - rowCount) return false;
    this.#keep(total);
    this.#starts.set(new Uint32Array(memory.buffer, call.WIDE_TABLE.value, rowCount), this.#rows + 1);
    this.#rows += rowCount;
    return true;
  }

  finish(): Rows {
    return new Rows(this.#stages, this.#pieces, this.#starts);
  }

  /** Takes what the kernel has packed. Its first byte may be the rest of the last one so far. */
  #keep(total: number): void {
    if (total > MAX_TOTAL_SYMBOLS) throw tooLarge(`The strings take more than ${MAX_TOTAL_SYMBOLS} codes`, 0);
    const { memory, packed } = kernels();
    const [from, to] = [this.#total, total].map((count) => (count * this.#stages[0].symbolBits) / 8);
    const last = this.#pieces.at(-1);
    const sharedBytes = Math.ceil(from) - Math.floor(from);
    if (last && sharedBytes > 0) last[last.length - 1] |= memory[packed];
    if (total > this.#total)
      this.#pieces.push(memory.slice(packed + sharedBytes, packed + Math.ceil(to) - Math.floor(from)));
    this.#total = total;
  }
}

function stringAt(strings: readonly string[], index: number): string {
  const text = strings[index];
  if (typeof text !== 'string' || !text.isWellFormed()) checkText(text, `strings[${index}]`);
  return text;
}

/** Where a batch of up to `limit` UTF-16 units ends. A string that is too long for a batch, or is no string, ends it. */
function batchEnd(strings: readonly unknown[], start: number, limit: number): number {
  let end = start;
  for (let units = 0; end < strings.length; end++) {
    const text = strings[end];
    units += typeof text === 'string' ? text.length + 1 : limit + 1;
    if (units > limit) break;
  }
  return end;
}

/** A string goes alone if it is long or holds the separator, or if the stages could join it to its neighbour. */
function packRows(strings: readonly string[], stages: readonly Stage[]): Rows {
  const rows = new RowWriter(stages, strings.length);
  const keepsRowsApart = stages.every((stage) => slidesPairs(stage) && !stage.groups.includes(SEPARATOR));
  const { memory, packed } = kernels();
  // A UTF-16 unit takes up to 3 bytes. A batch is as long as a block until one turns out not to fit.
  const bytes = memory.subarray(packed, packed + 3 * MAX_SYMBOLS);
  let limit = MAX_SYMBOLS;
  let alone: TextToSymbols | undefined;
  for (let start = 0; start < strings.length; ) {
    const end = batchEnd(strings, start, limit);
    const text = keepsRowsApart && end > start ? joined(strings.slice(start, end)) : undefined;
    const size = text?.isWellFormed() ? ENCODER.encodeInto(text, bytes).written : 0;
    if (size > MAX_SYMBOLS) {
      limit = Math.floor((0.9 * limit * MAX_SYMBOLS) / size);
    } else if (size > 0 && rows.addBatch(bytes.subarray(0, size), end - start)) {
      start = end;
    } else {
      alone ??= new TextToSymbols(stages);
      for (const stop = Math.max(end, start + 1); start < stop; start++)
        rows.addRow(alone.symbolsOf(stringAt(strings, start)));
    }
  }
  return rows.finish();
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
  for (let index = 0; index < strings.length; index++) units += stringAt(strings, index).length;
  return units;
}

function trainStages(strings: readonly string[], units: number, symbolBits: number): Stage[] {
  const share = sampleBytesFor(symbolBits) / units;
  const shape = { pairing: 'slide', hasFlags: false, symbolBits, groupSize: 2 } as const;
  // An entry costs two symbols, so it must hit three times in the whole list.
  const plan = { shape, count: MAX_STAGES, entries: 2 ** symbolBits, leastHits: share < 2 / 3 ? 2 : 3 };
  const stages = trainWideStages(sampleOfStrings(thinned(strings, share)), [], plan);
  return stages.filter(({ codes }, index) => index === 0 || codes.length > 0);
}

/** Packs at the width at which the tables and the symbols are smallest together. */
function trainAndPack(strings: readonly string[]): Rows {
  const units = unitsIn(strings);
  // A training sample would favour the widest, which has learned the most of its accidents. So this one is another.
  const isProbed = units > PROBE_UNITS;
  const probe = isProbed
    ? thinned(strings, PROBE_UNITS / units, Math.SQRT1_2).map((text) => text.toWellFormed())
    : strings;
  const scale = units / (unitsIn(probe) || 1);
  const trials = WIDTHS.map((symbolBits) => {
    const rows = packRows(probe, trainStages(strings, units, symbolBits));
    return { rows, bytes: writeTables(rows.stages).length + scale * rows.packed.length };
  });
  const { rows } = trials.reduce((a, b) => (b.bytes < a.bytes ? b : a));
  return isProbed ? packRows(strings, rows.stages) : rows;
}

/** Packs strings so that each decodes alone. It refuses one with a lone surrogate, which UTF-8 cannot hold. */
export function packStrings(strings: Iterable<string> & object, options?: PackOptions): PackedStrings {
  const reader = new OptionReader(options);
  const given = reader.take('stages');
  reader.refuseUnasked('packStrings');
  if (typeof strings !== 'object' || strings === null || !(Symbol.iterator in strings))
    throw invalidType('strings', 'an array or another iterable of strings', strings);
  const list = Array.isArray(strings) ? strings : [...strings];
  return new PackedStrings(
    given === undefined ? trainAndPack(list) : packRows(list, readWideStages(given, reader.nameOf('stages'))),
  );
}
