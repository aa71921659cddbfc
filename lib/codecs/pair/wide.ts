// The fast engine's work on wide stages, which frames, raw blocks and packed strings share.
import { kernels, needArenas, reserve } from '../../kernels/instance.js';
import { FIRST_WIDE_CODE, MAX_SYMBOLS, type Stage, type Symbols } from '../../support/pair-table.js';
import { applyStage, slidesPairs } from './groups.js';
import { lookUpsOf } from './lookup.js';
import { plainLengthsOf } from './stage.js';

/** The last stage's symbols, for a block. The result may be a view of the kernels' memory. */
export function applyWideStages(stages: readonly Stage[], input: Symbols): Uint16Array {
  const { call, memory, plain } = kernels();
  const symbols = new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value, MAX_SYMBOLS);
  const words = new Uint32Array(memory.buffer);
  let count = input.length;
  if (input instanceof Uint8Array) {
    memory.set(input, plain);
    call.widenBytes(count);
  } else {
    symbols.set(input);
  }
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

/** The kernels copy this many bytes for each symbol, whatever its length. */
const COPY_BYTES = 16;
/** A span has the count of a value's bytes in this many low bits, and their offset above them. */
const SPAN_BITS = 9;

/** All stages flattened into the table that kernels/assembly/pair/spell.ts describes. */
function flatten(stages: readonly Stage[]): Uint8Array {
  const lengths = plainLengthsOf(stages, stages[0].symbolBits);
  const table = new Uint8Array(lengths.reduce((size, length) => size + length, 4 * lengths.length + COPY_BYTES));
  const spans = new Uint32Array(table.buffer, 0, lengths.length);
  let out = spans.byteLength;
  for (let byte = 0; byte < FIRST_WIDE_CODE; byte++) {
    spans[byte] = (out << SPAN_BITS) | 1;
    table[out++] = byte;
  }
  for (const { codes, groups, groupSize } of stages) {
    for (let entry = 0, at = 0; entry < codes.length; entry++) {
      spans[codes[entry]] = (out << SPAN_BITS) | lengths[codes[entry]];
      for (const end = at + groupSize; at < end; at++) {
        const start = spans[groups[at]] >> SPAN_BITS;
        for (let from = start; from < start + lengths[groups[at]]; from++) table[out++] = table[from];
      }
    }
  }
  return table;
}

/** It holds about 50 trained tables of 12 bits, and the largest that there can be. */
const CACHE_BYTES = 2 ** 21;
/** The tables in the kernels' memory. When there is no room for another, a new round starts with none. */
const cache = { address: 0, usedBytes: 0, round: 0 };

function reserveCache(): void {
  cache.address = reserve(CACHE_BYTES);
}

/** What each value stands for. Copying that in takes far longer than decoding a short string, so it stays there. */
export class Spellings {
  readonly #table: Uint8Array;
  #address = 0;
  #round = -1;

  constructor(stages: readonly Stage[]) {
    this.#table = flatten(stages);
  }

  /** Gives the table's address. It may grow the kernels' memory. */
  load(): number {
    if (this.#round !== cache.round) this.#copyIn();
    return this.#address;
  }

  #copyIn(): void {
    needArenas(reserveCache);
    if (cache.usedBytes + this.#table.length > CACHE_BYTES)
      Object.assign(cache, { usedBytes: 0, round: cache.round + 1 });
    this.#address = cache.address + cache.usedBytes;
    this.#round = cache.round;
    kernels().memory.set(this.#table, this.#address);
    cache.usedBytes += (this.#table.length + 3) & ~3;
  }
}

const spelled = new WeakMap<readonly Stage[], Spellings>();

export function spellingsOf(stages: readonly Stage[]): Spellings {
  const spellings = spelled.get(stages) ?? new Spellings(stages);
  spelled.set(stages, spellings);
  return spellings;
}

/** A view of the kernels' memory, or undefined for an unknown code or more than a block of bytes. */
export function undoWideStages(stages: readonly Stage[], symbols: Symbols): Uint8Array | undefined {
  if (symbols.length > MAX_SYMBOLS) return undefined;
  const table = spellingsOf(stages).load();
  const { call, memory, plain } = kernels();
  new Uint16Array(memory.buffer, call.WIDE_SYMBOLS.value).set(symbols);
  const count = call.spellWideSymbols(table, symbols.length);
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
