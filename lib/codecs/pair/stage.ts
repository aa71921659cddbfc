// A stage as users write it.
import { invalidType, invalidValue, type Name, outOfRange, refused } from '../../support/argument-errors.js';
import { beginAlike } from '../../support/bytes.js';
import { OptionReader } from '../../support/option-reader.js';
import {
  FIRST_WIDE_CODE,
  groupOf,
  isWide,
  joinSymbols,
  MAX_STAGES,
  MAX_SYMBOL_BITS,
  PAIRINGS,
  type Pairing,
  type Stage,
  type StageShape,
  stageOf,
} from '../../support/pair-table.js';

/** One stage of the pair compressor. It is plain JSON. */
export interface PairStage {
  /** Entries of one length: 2 to 4 symbols, and then the code that stands for them. */
  table: readonly (readonly number[])[];
  /**
   * Where look-ups start. Default: the `pairing` option, or 'slide'. The type admits any string, because that is all
   * TypeScript knows of an imported JSON file. Other values are refused at run time.
   */
  pairing?: Pairing | (string & {}) | undefined;
  /** Without flags the stage has no column, and its codes must not occur in its input. Default true, unless it is wide. */
  flags?: boolean | undefined;
  /** The width of a symbol. Default 8. With 9 to 12 the stage is wide: its codes start at 256, and it has no flags. */
  symbolBits?: number | undefined;
}

/** A stage that this package wrote, whose pairing is known to be valid. */
export interface TrainedPairStage extends PairStage {
  pairing?: Pairing | undefined;
}

/** The most plain bytes that a wide code may stand for, which is what 8 stages of pairs can reach. */
export const MAX_CODE_BYTES: number = 256;

/** Throws unless entry `index` is valid. It runs at every call with given stages, so it builds no name until then. */
function checkEntry(entry: unknown, table: string, index: number, shape: StageShape): asserts entry is number[] {
  const { groupSize, symbolBits } = shape;
  if (!Array.isArray(entry)) throw invalidType(`${table}[${index}]`, 'an array of symbols and a code', entry);
  if (entry.length < 3 || entry.length > 5)
    throw invalidValue(`${table}[${index}]`, '2 to 4 symbols and a code', entry);
  if (entry.length !== groupSize + 1)
    throw invalidValue(`${table}[${index}]`, `${groupSize + 1} long, like the first entry`, entry);
  const greatest = (1 << symbolBits) - 1;
  for (let at = 0; at <= groupSize; at++) {
    const value = entry[at];
    const least = at === groupSize && isWide(shape) ? FIRST_WIDE_CODE : 0;
    if (typeof value === 'number' && (value & greatest) === value && value >= least) continue;
    const error = typeof value === 'number' ? outOfRange : invalidType;
    throw error(`${table}[${index}][${at}]`, `an integer from ${least} to ${greatest}`, value);
  }
}

/** Neither a group nor a code may repeat. */
function readEntries(table: readonly unknown[], name: string, shape: StageShape): Stage {
  const { groupSize, symbolBits } = shape;
  const values = 1 << symbolBits;
  const codes = new Uint16Array(Math.min(table.length, values));
  const groups = new Uint16Array(codes.length * groupSize);
  // These hold entries' indices, plus one: by code, and in chains by a hash of the group.
  const links = new Uint16Array(3 * values);
  const [byCode, byHash, chained] = [0, 1, 2].map((part) => links.subarray(part * values));
  for (let index = 0; index < table.length; index++) {
    const entry = table[index];
    checkEntry(entry, name, index, shape);
    const code = entry[groupSize];
    let hash = 0;
    for (let at = 0; at < groupSize; at++) {
      groups[index * groupSize + at] = entry[at];
      hash = Math.imul(hash + entry[at], 0x9e3779b1);
    }
    hash >>>= 32 - symbolBits;
    for (let other = byHash[hash] - 1; other >= 0; other = chained[other] - 1) {
      if (joinSymbols(groups, other * groupSize, shape) === joinSymbols(groups, index * groupSize, shape))
        throw refused(`"${name}[${index}]" repeats the symbols of entry ${other}, [${entry.slice(0, -1)}]`);
    }
    if (byCode[code]) throw refused(`"${name}[${index}]" repeats the code of entry ${byCode[code] - 1}, ${code}`);
    chained[index] = byHash[hash];
    byHash[hash] = byCode[code] = index + 1;
    codes[index] = code;
  }
  return stageOf(shape, codes, groups);
}

/** Reads the two options that say how codes are told from bytes. A stage and its trainer both have them. */
export function readWidth(options: OptionReader, usualBits = 8): Pick<StageShape, 'symbolBits' | 'hasFlags'> {
  const symbolBits = options.integer('symbolBits', 8, MAX_SYMBOL_BITS) ?? usualBits;
  const hasFlags = options.boolean('flags') ?? symbolBits === 8;
  if (hasFlags && symbolBits > 8)
    throw invalidValue(options.nameOf('flags'), 'false for wide stages, whose codes cannot be taken for bytes', true);
  return { symbolBits, hasFlags };
}

export function readStage(value: unknown, path: string, usualPairing: Pairing = 'slide'): Stage {
  const options = new OptionReader(value ?? null, path);
  const table = options.take('table');
  const name = options.nameOf('table');
  if (!Array.isArray(table)) throw invalidType(name, 'an array of entries', table);
  const pairing = options.oneOf('pairing', PAIRINGS) ?? usualPairing;
  const { symbolBits, hasFlags } = readWidth(options);
  options.refuseUnasked('a stage');

  const groupSize = Array.isArray(table[0]) ? Math.min(Math.max(table[0].length - 1, 2), 4) : 2;
  const stage = readEntries(table, String(name), { pairing, hasFlags, symbolBits, groupSize });
  if (pairing === 'boundary' && groupSize > 2)
    throw refused(`"${name}" must hold pairs for 'boundary' pairing, not longer groups`);
  return stage;
}

/** For each value, the plain bytes that it stands for, or 0 if it is neither a byte nor a code. */
export function plainLengthsOf(stages: readonly Stage[], symbolBits: number, path = 'stages'): Uint16Array {
  const lengths = new Uint16Array(1 << symbolBits).fill(1, 0, FIRST_WIDE_CODE);
  for (const [index, { codes, groups, groupSize }] of stages.entries()) {
    const fault = (entry: number, problem: string): TypeError =>
      refused(`"${path}[${index}]" has the code ${codes[entry]}, which ${problem}`);
    // A stage's own codes are not in its input, so they are entered after all of its groups.
    const own = new Uint16Array(codes.length);
    for (let entry = 0, at = 0; entry < codes.length; entry++) {
      for (const end = at + groupSize; at < end; at++) {
        if (lengths[groups[at]] === 0)
          throw fault(entry, `replaces ${groups[at]}, a value that no earlier stage writes`);
        own[entry] += lengths[groups[at]];
      }
      if (lengths[codes[entry]] > 0) throw fault(entry, 'an earlier stage has too');
      if (own[entry] > MAX_CODE_BYTES) throw fault(entry, `stands for more than ${MAX_CODE_BYTES} bytes`);
    }
    for (let entry = 0; entry < codes.length; entry++) lengths[codes[entry]] = own[entry];
  }
  return lengths;
}

/** What each caller's array of wide stages last held. If it still does, the look-ups built for it serve again. */
const lastRead = new WeakMap<readonly unknown[], readonly Stage[]>();

function areEqual(a: Stage, b: Stage): boolean {
  const haveOneShape = a.pairing === b.pairing && a.symbolBits === b.symbolBits && a.groupSize === b.groupSize;
  return (
    haveOneShape && a.codes.length === b.codes.length && beginAlike(a.codes, b.codes) && beginAlike(a.groups, b.groups)
  );
}

/** Wide stages share one set of values, so they must also agree with one another. */
export function readStages(values: unknown, path: Name, usualPairing?: Pairing): readonly Stage[] {
  if (!Array.isArray(values)) throw invalidType(path, 'an array of stages', values);
  if (values.length < 1 || values.length > MAX_STAGES) throw outOfRange(path, `1 to ${MAX_STAGES} stages long`, values);
  const stages = Array.from(values, (value, index) => readStage(value, `${path}[${index}]`, usualPairing));
  const [{ symbolBits }] = stages;
  const odd = stages.findIndex((stage) => stage.symbolBits !== symbolBits);
  if (odd > 0) throw outOfRange(`${path}[${odd}].symbolBits`, `${symbolBits}, as in the first`, stages[odd].symbolBits);
  if (symbolBits === 8) return stages;
  const known = lastRead.get(values);
  if (known?.length === stages.length && known.every((stage, index) => areEqual(stage, stages[index]))) return known;
  plainLengthsOf(stages, symbolBits, String(path));
  lastRead.set(values, stages);
  return stages;
}

export function toJson(stage: Stage): TrainedPairStage {
  const { codes, pairing, hasFlags, symbolBits } = stage;
  const table = Array.from(codes, (code, entry) => [...groupOf(stage, entry), code]);
  return { table, pairing, flags: hasFlags, ...(isWide(stage) && { symbolBits }) };
}
