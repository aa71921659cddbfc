// A stage as users write it, and as a frame carries it.
import { invalidType, invalidValue, outOfRange, refused } from '../../support/argument-errors.js';
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { OptionReader } from '../../support/option-reader.js';
import { MAX_STAGES, PAIRINGS, type Pairing, type Stage } from '../../support/pair-table.js';

/** One stage of the pair compressor. It is plain JSON. */
export interface PairStage {
  /** Up to 256 entries of one length: 2 to 4 symbols, and then the code that stands for them. */
  table: readonly (readonly number[])[];
  /**
   * Where look-ups start. Default: the `pairing` option, or 'slide'. The type admits any string, because that is all
   * TypeScript knows of an imported JSON file. Other values are refused at run time.
   */
  pairing?: Pairing | (string & {}) | undefined;
  /** Without flags the stage has no column, and its codes must not occur in its input. Default true. */
  flags?: boolean | undefined;
}

/** A stage that this package wrote, whose pairing is known to be valid. */
export interface TrainedPairStage extends PairStage {
  pairing?: Pairing | undefined;
}

/** Throws unless entry `index` is valid and `length` long. It runs at every call with given stages, so it builds no name until then. */
function checkEntry(
  entry: unknown,
  table: string,
  index: number,
  length: number | undefined,
): asserts entry is number[] {
  if (!Array.isArray(entry)) throw invalidType(`${table}[${index}]`, 'an array of symbols and a code', entry);
  if (entry.length < 3 || entry.length > 5)
    throw invalidValue(`${table}[${index}]`, '2 to 4 symbols and a code', entry);
  if (entry.length !== (length ?? entry.length))
    throw invalidValue(`${table}[${index}]`, `${length} long, like the first entry`, entry);
  for (let at = 0; at < entry.length; at++) {
    const value = entry[at];
    if (typeof value === 'number' && (value & 0xff) === value) continue;
    const error = typeof value === 'number' ? outOfRange : invalidType;
    throw error(`${table}[${index}][${at}]`, 'an integer from 0 to 255', value);
  }
}

/** Each entry's group and code in turn. Neither may repeat. */
function readEntries(table: readonly unknown[], name: string): Uint32Array {
  const entries = new Uint32Array(2 * Math.min(table.length, 256));
  // These hold entries' indices: by code, and in chains by a hash of the group. -1 is none.
  const byCode: number[] = Array(256).fill(-1);
  const byHash: number[] = Array(256).fill(-1);
  const chained: number[] = Array(256);
  for (let index = 0; index < table.length; index++) {
    const entry = table[index];
    checkEntry(entry, name, index, index > 0 ? (table[0] as number[]).length : undefined);
    const code = entry[entry.length - 1];
    let group = 0;
    for (let at = entry.length - 2; at >= 0; at--) group = group * 256 + entry[at];
    const hash = Math.imul(group, 0x9e3779b1) >>> 24;
    for (let other = byHash[hash]; other >= 0; other = chained[other]) {
      if (entries[2 * other] === group)
        throw refused(`"${name}[${index}]" repeats the symbols of entry ${other}, [${entry.slice(0, -1)}]`);
    }
    if (byCode[code] >= 0) throw refused(`"${name}[${index}]" repeats the code of entry ${byCode[code]}, ${code}`);
    chained[index] = byHash[hash];
    byHash[hash] = byCode[code] = index;
    entries[2 * index] = group;
    entries[2 * index + 1] = code;
  }
  return entries;
}

export function readStage(value: unknown, path: string, usualPairing: Pairing = 'slide'): Stage {
  const options = new OptionReader(value ?? null, path);
  const table = options.take('table');
  const name = options.nameOf('table');
  if (!Array.isArray(table)) throw invalidType(name, 'an array of entries', table);
  const pairing = options.oneOf('pairing', PAIRINGS) ?? usualPairing;
  const hasFlags = options.boolean('flags') ?? true;
  options.refuseUnasked('a stage');

  const entries = readEntries(table, name);
  const groupSize = table.length > 0 ? table[0].length - 1 : 2;
  if (pairing === 'boundary' && groupSize > 2)
    throw refused(`"${name}" must hold pairs for 'boundary' pairing, not longer groups`);
  return { pairing, hasFlags, groupSize, entries };
}

export function readStages(values: unknown, path: string, usualPairing?: Pairing): Stage[] {
  if (!Array.isArray(values)) throw invalidType(path, 'an array of stages', values);
  if (values.length < 1 || values.length > MAX_STAGES) throw outOfRange(path, `1 to ${MAX_STAGES} stages long`, values);
  return Array.from(values, (value, index) => readStage(value, `${path}[${index}]`, usualPairing));
}

/** Visits the entries by rising code, so that the order of a table makes no difference. */
function forEachEntry({ entries }: Stage, visit: (group: number, code: number) => void): void {
  const places = new Int16Array(256).fill(-1);
  for (let at = 0; at < entries.length; at += 2) places[entries[at + 1]] = at;
  for (let code = 0; code < 256; code++) if (places[code] >= 0) visit(entries[places[code]], code);
}

function pushGroup(out: number[], group: number, groupSize: number): void {
  for (let index = 0; index < groupSize; index++) out.push((group >>> (8 * index)) & 0xff);
}

export function toJson(stage: Stage): TrainedPairStage {
  const table: number[][] = [];
  forEachEntry(stage, (group, code) => {
    const entry: number[] = [];
    pushGroup(entry, group, stage.groupSize);
    table.push([...entry, code]);
  });
  return { table, pairing: stage.pairing, flags: stage.hasFlags };
}

/** From this many entries on, a bitmap of the codes is shorter than a list. */
const BITMAP_BYTES = 32;

export function tableBytes(entries: number): number {
  return 2 + 2 * entries + Math.min(entries, BITMAP_BYTES);
}

export function writeTables(stages: readonly Stage[]): Uint8Array {
  const out: number[] = [];
  for (const stage of stages) {
    const count = stage.entries.length / 2;
    const bitmap = new Uint8Array(count < BITMAP_BYTES ? 0 : BITMAP_BYTES);
    out.push(PAIRINGS.indexOf(stage.pairing) | ((stage.groupSize - 2) << 2) | (Number(stage.hasFlags) << 4));
    pushVarint(out, count);
    forEachEntry(stage, (_, code) => {
      if (bitmap.length === 0) out.push(code);
      else bitmap[code >> 3] |= 1 << (code & 7);
    });
    out.push(...bitmap);
    forEachEntry(stage, (group) => pushGroup(out, group, stage.groupSize));
  }
  return new Uint8Array(out);
}

function readTable(cursor: ByteCursor): Stage | undefined {
  const kind = cursor.byte();
  const count = cursor.varint();
  const pairing = PAIRINGS[kind & 3];
  const groupSize = 2 + ((kind >> 2) & 3);
  if (kind >> 5 || !pairing || groupSize > (pairing === 'boundary' ? 2 : 4) || count > 256) return undefined;
  const codes: number[] = [];
  for (let index = 0; index < Math.min(count, BITMAP_BYTES); index++) {
    const byte = cursor.byte();
    if (count < BITMAP_BYTES) codes.push(byte);
    else for (let bit = 0; bit < 8; bit++) if ((byte >> bit) & 1) codes.push(8 * index + bit);
  }
  if (codes.length !== count || codes.some((code, index) => code <= codes[index - 1])) return undefined;
  const entries = new Uint32Array(2 * count);
  for (let index = 0; index < count; index++) {
    for (let symbol = 0; symbol < groupSize; symbol++) entries[2 * index] |= cursor.byte() << (8 * symbol);
    entries[2 * index + 1] = codes[index];
  }
  return { pairing, hasFlags: kind >> 4 === 1, groupSize, entries };
}

export function readTables(bytes: Uint8Array): Stage[] | undefined {
  const cursor = new ByteCursor(bytes);
  const stages: Stage[] = [];
  while (cursor.at < bytes.length) {
    const stage = readTable(cursor);
    if (!stage || cursor.ranOut || stages.push(stage) > MAX_STAGES) return undefined;
  }
  return stages;
}
