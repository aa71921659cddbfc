// The fast engine's work on wide stages, which frames, raw blocks and packed strings share.
import { kernels } from '../../kernels/instance.js';
import { FIRST_WIDE_CODE, MAX_SYMBOLS, type Stage, type Symbols } from '../../support/pair-table.js';
import { applyStage, slidesPairs } from './groups.js';
import { lookUpsOf } from './lookup.js';
import { plainLengthsOf } from './stage.js';

/** The last stage's symbols, for a block. The result may be a view of the kernels' memory. */
export function applyWideStages(stages: readonly Stage[], input: Symbols): Uint16Array {
  const { call, memory } = kernels();
  const symbols = new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value, MAX_SYMBOLS);
  const words = new Uint32Array(memory.buffer);
  let count = input.length;
  symbols.set(input);
  for (const stage of stages) {
    if (slidesPairs(stage)) {
      const [{ masks, slots }] = lookUpsOf(stage);
      words.set(masks, call.WIDE_INDEX.value / 4);
      words.set(slots, call.WIDE_TABLE.value / 4);
      count = call.applyWideStage(count);
    } else {
      const after = applyStage({ symbols: symbols.subarray(0, count), ends: [count] }, stage).symbols;
      symbols.set(after);
      count = after.length;
    }
  }
  return symbols.subarray(0, count);
}

/** Each value's bytes start at a multiple of this, and zeros fill the rest, so that a decoder can copy whole cells. */
export const CELL_BYTES: number = 16;
/** A span has the count of bytes in this many low bits, and their offset above them. */
export const SPAN_BITS: number = 9;

/** All stages flattened into one table, so that decoding takes one look-up and one copy for each symbol. */
export interface Spellings {
  /** By value. The count is 0 for one that is neither a byte nor a code. */
  readonly spans: Uint32Array;
  readonly bytes: Uint8Array;
}

function spell(stages: readonly Stage[]): Spellings {
  const lengths = plainLengthsOf(stages, stages[0].symbolBits);
  const spans = new Uint32Array(lengths.length);
  let size = 0;
  for (let value = 0; value < lengths.length; value++) {
    if (lengths[value] > 0) spans[value] = (size << SPAN_BITS) | lengths[value];
    size += (lengths[value] + CELL_BYTES - 1) & -CELL_BYTES;
  }
  const bytes = new Uint8Array(size);
  for (let byte = 0; byte < FIRST_WIDE_CODE; byte++) bytes[byte * CELL_BYTES] = byte;
  for (const { codes, groups, groupSize } of stages) {
    for (let entry = 0, at = 0; entry < codes.length; entry++) {
      let out = spans[codes[entry]] >> SPAN_BITS;
      for (const end = at + groupSize; at < end; at++) {
        const start = spans[groups[at]] >> SPAN_BITS;
        for (let from = start; from < start + lengths[groups[at]]; from++) bytes[out++] = bytes[from];
      }
    }
  }
  return { spans, bytes };
}

const spelled = new WeakMap<readonly Stage[], Spellings>();

export function spellingsOf(stages: readonly Stage[]): Spellings {
  const spellings = spelled.get(stages) ?? spell(stages);
  spelled.set(stages, spellings);
  return spellings;
}

/** A view of the kernels' memory, or undefined for an unknown code or more than a block of bytes. */
export function undoWideStages(stages: readonly Stage[], symbols: Symbols): Uint8Array | undefined {
  if (symbols.length > MAX_SYMBOLS) return undefined;
  const { call, memory, plain } = kernels();
  const { spans, bytes } = spellingsOf(stages);
  new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value).set(symbols);
  new Uint32Array(memory.buffer, call.WIDE_INDEX.value).set(spans);
  memory.set(bytes, call.WIDE_TABLE.value);
  const count = call.spellWideSymbols(symbols.length);
  return count < 0 ? undefined : memory.subarray(plain, plain + count);
}

/** Undoes one stage of several. Undefined for more than a block of symbols. */
export function undoWideStage(
  { codes, groups, groupSize, symbolBits }: Stage,
  symbols: Symbols,
): Uint16Array | undefined {
  const entries = new Int16Array(1 << symbolBits).fill(-1);
  for (const [entry, code] of codes.entries()) entries[code] = entry;
  const out = new Uint16Array(symbols.length * groupSize);
  let count = 0;
  for (let at = 0; at < symbols.length; at++) {
    const entry = entries[symbols[at]];
    if (entry < 0) out[count++] = symbols[at];
    else for (let place = 0; place < groupSize; place++) out[count++] = groups[entry * groupSize + place];
  }
  return count > MAX_SYMBOLS ? undefined : out.slice(0, count);
}
