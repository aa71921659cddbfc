// A stage of any width and any size of group, in plain TypeScript: applying it, and counting what it would replace.
// sample.ts has the quicker loops that pairs of bytes allow.
import { joinSymbols, newSymbols, type Stage, type StageShape, type Symbols } from '../../support/pair-table.js';
import { type LookUp, lookUpsOf } from './lookup.js';
import { mayPair, type Ranking, type Sample } from './sample.js';

export function slidesPairs({ pairing, groupSize }: StageShape): boolean {
  return pairing === 'slide' && groupSize === 2;
}

/** Sees one hit: where its group starts in the stage's input, and its code. */
export type HitVisitor = (at: number, code: number) => void;

/** Hits cannot be predicted, so it does not branch on them. */
function slidePairs(
  { masks, slots }: LookUp,
  symbols: Symbols,
  start: number,
  end: number,
  out: Symbols,
  from: number,
): number {
  if (start === end) return from;
  let written = from;
  let isFree = 1;
  let symbol = symbols[start];
  for (let at = start + 1; at < end; at++) {
    const next = symbols[at];
    const slot = slots[masks[symbol] ^ next];
    const hitMask = (((slot >> 16) ^ symbol) - 1) >> 31;
    // Only where the symbol is free does this stay. Otherwise the next overwrites it.
    out[written] = symbol ^ ((symbol ^ slot) & hitMask);
    written += isFree;
    isFree = 1 ^ (isFree & hitMask);
    symbol = next;
  }
  out[written] = symbol;
  return written + isFree;
}

/** The code of the group at `at`, or -1. */
function search(lookUps: readonly LookUp[], symbols: Symbols, at: number): number {
  let key = symbols[at];
  for (let step = 0; step < lookUps.length; step++) {
    const slot = lookUps[step].slots[lookUps[step].masks[key] ^ symbols[at + step + 1]];
    if (slot >> 16 !== key) return -1;
    key = slot & 0xffff;
  }
  return key;
}

/** Applies a stage to the symbols from `start` to `end`, and writes at `from`. Returns where its output ends. */
export type PieceCoder = (symbols: Symbols, start: number, end: number, out: Symbols, from: number) => number;

/** With `boundary` pairing, `out` must not be `symbols`. */
export function pieceCoderOf(stage: Stage, visit?: HitVisitor): PieceCoder {
  const { groupSize, pairing } = stage;
  const lookUps = lookUpsOf(stage);
  if (slidesPairs(stage) && !visit)
    return (symbols, start, end, out, from) => slidePairs(lookUps[0], symbols, start, end, out, from);
  return (symbols, start, end, out, from) => {
    let written = from;
    for (let at = start; at < end; ) {
      const isLookedUp = at + groupSize <= end && (pairing !== 'boundary' || mayPair(symbols, at, start, end));
      const code = isLookedUp ? search(lookUps, symbols, at) : -1;
      if (code < 0) {
        for (let left = isLookedUp && pairing !== 'slide' ? groupSize : 1; left > 0; left--)
          out[written++] = symbols[at++];
      } else {
        visit?.(at, code);
        out[written++] = code;
        at += groupSize;
      }
    }
    return written;
  };
}

/** The sample after the stage. */
export function applyStage({ symbols, ends }: Sample<Symbols>, stage: Stage, visit?: HitVisitor): Sample<Symbols> {
  const codePiece = pieceCoderOf(stage, visit);
  const out = newSymbols(stage.symbolBits, symbols.length);
  let written = 0;
  const newEnds = ends.map((end, piece) => {
    written = codePiece(symbols, piece > 0 ? ends[piece - 1] : 0, end, out, written);
    return written;
  });
  return { symbols: out.subarray(0, written), ends: newEnds };
}

/** Numbers each different pair of a prefix's number and a symbol, from 1. It writes over `prefixes`, where 0 is none. */
function numberPairs(prefixes: Int32Array, symbols: Symbols, place: number): number[] {
  const firstPlaces = [0];
  // An open hash table, of a prefix, a symbol and their number.
  let slots = new Int32Array(3 << 12);
  let shift = 32 - 12;
  const slotOf = (prefix: number, symbol: number): number => {
    let slot = 3 * (Math.imul((prefix << 12) | symbol, 0x9e3779b1) >>> shift);
    while (((slots[slot] ^ prefix) | (slots[slot + 1] ^ symbol)) !== 0 && slots[slot] !== 0)
      slot = slot + 3 < slots.length ? slot + 3 : 0;
    return slot;
  };
  for (let at = 0; at < symbols.length; at++) {
    const prefix = prefixes[at];
    if (prefix === 0) continue;
    const slot = slotOf(prefix, symbols[at + place]);
    prefixes[at] = slots[slot + 2];
    if (prefixes[at] > 0) continue;
    slots[slot] = prefix;
    slots[slot + 1] = symbols[at + place];
    prefixes[at] = slots[slot + 2] = firstPlaces.push(at) - 1;
    if (8 * firstPlaces.length < slots.length) continue;
    const old = slots;
    slots = new Int32Array(4 * old.length);
    shift -= 2;
    for (let from = 0; from < old.length; from += 3) {
      if (old[from] === 0) continue;
      const to = slotOf(old[from], old[from + 1]);
      for (let word = 0; word < 3; word++) slots[to + word] = old[from + word];
    }
  }
  return firstPlaces;
}

/** A sample's different groups, numbered from 1, so that they can be counted again and again without hashing. */
export class GroupCounter {
  /** For each number, where that group first starts. */
  readonly starts: readonly number[];
  /** 1 for the groups that the stage replaces. */
  readonly isChosen: Uint8Array;
  readonly #shape: StageShape;
  /** The number of the group at each place, or 0 where no look-up can start. Some zeros follow the last. */
  readonly #numbers: Int32Array;
  /** Each group's hits, and then its thefts. */
  readonly #counts: Int32Array;

  constructor({ symbols, ends }: Sample<Symbols>, shape: StageShape) {
    const { groupSize, pairing } = shape;
    const numbers = new Int32Array(symbols.length + groupSize);
    for (let piece = 0, start = 0; piece < ends.length; start = ends[piece++]) {
      for (let at = start; at + groupSize <= ends[piece]; at++)
        if (pairing !== 'boundary' || mayPair(symbols, at, start, ends[piece])) numbers[at] = symbols[at] + 1;
    }
    this.starts = [];
    for (let place = 1; place < groupSize; place++) this.starts = numberPairs(numbers, symbols, place);
    this.isChosen = new Uint8Array(this.starts.length);
    this.#shape = shape;
    this.#numbers = numbers;
    this.#counts = new Int32Array(2 * this.starts.length);
  }

  /** How often the group was replaced at the last count, or could have been without losing a hit. */
  hitsOf(group: number): number {
    return this.#counts[2 * group];
  }

  /** How often replacing it would take a symbol from a hit that follows. */
  theftsOf(group: number): number {
    return this.#counts[2 * group + 1];
  }

  /** Parses the sample as a stage with the chosen groups would. */
  count(): void {
    const { groupSize, pairing } = this.#shape;
    const [numbers, counts, isChosen] = [this.#numbers, this.#counts.fill(0), this.isChosen];
    if (slidesPairs(this.#shape)) {
      countSlidingPairs(numbers, isChosen, counts);
      return;
    }
    for (let at = 0; at + groupSize < numbers.length; ) {
      const group = numbers[at];
      const slides = group === 0 || (pairing === 'slide' && !isChosen[group]);
      let steals = 0;
      for (let later = 1; slides && later < groupSize; later++) steals |= isChosen[numbers[at + later]];
      counts[2 * group + steals]++;
      at += slides ? 1 : groupSize;
    }
  }

  /** The `count` groups with the highest scores, and any that tie with the last, best first. None scores below `least`. */
  best(count: number, least: number, scoreOf: (group: number) => number): number[] {
    const groups = this.starts.length;
    // Sorting all would take longer than counting them did, so the rare ones are weeded out first.
    const scores = new Int32Array(groups);
    const tally = new Int32Array(256);
    for (let group = 1; group < groups; group++) {
      scores[group] = Math.max(0, scoreOf(group));
      tally[Math.min(scores[group], 255)]++;
    }
    let cutoff = 255;
    for (let above = tally[cutoff]; above < count && cutoff > least; ) above += tally[--cutoff];
    const keys: number[] = [];
    for (let group = 1; group < groups; group++)
      if (scores[group] >= cutoff) keys.push(group - scores[group] * 2 ** 26);
    const ranked = Array.from(new Float64Array(keys).sort(), (key) => key & (2 ** 26 - 1));
    return ranked.filter((group) => scores[group] >= scores[ranked[Math.min(count, ranked.length) - 1]]);
  }
}

function countSlidingPairs(numbers: Int32Array, isChosen: Uint8Array, counts: Int32Array): void {
  let group = numbers[0];
  let hits = isChosen[group];
  let isFree = 1;
  for (let at = 1; at < numbers.length; at++) {
    const next = numbers[at];
    const nextHits = isChosen[next];
    counts[2 * group + (nextHits & ~hits)] += isFree;
    isFree = 1 ^ (isFree & hits);
    group = next;
    hits = nextHits;
  }
}

/** The commonest groups of bytes, each met at least `least` times. Each round counts under the choice of the one before. */
export function rankGroups(sample: Sample, shape: StageShape, entries: number, least: number, rounds: number): Ranking {
  const counter = new GroupCounter(sample, shape);
  let chosen: number[] = [];
  for (let round = 0; round < rounds; round++) {
    counter.isChosen.fill(0);
    for (const group of chosen) counter.isChosen[group] = 1;
    counter.count();
    chosen = counter.best(entries, least, (group) => counter.hitsOf(group)).slice(0, entries);
  }
  return {
    groups: chosen.map((group) => joinSymbols(sample.symbols, counter.starts[group], shape)),
    hits: chosen.map((group) => counter.hitsOf(group)),
  };
}
