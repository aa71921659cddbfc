// A stage of any width and any size of group, in plain TypeScript: applying it, and counting what it would replace.
// sample.ts has the quicker loops that pairs of bytes allow.
import {
  joinSymbols,
  MAX_SYMBOL_BITS,
  newSymbols,
  type Stage,
  type StageShape,
  type Symbols,
} from '../../support/pair-table.js';
import { type LookUp, lookUpsOf } from './lookup.js';
import { mayPair, type Ranking, type Sample } from './sample.js';

export function slidesPairs({ pairing, groupSize }: StageShape): boolean {
  return pairing === 'slide' && groupSize === 2;
}

/** Sees one hit: where its group starts in the stage's input, and its code. */
type HitVisitor = (at: number, code: number) => void;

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

/**
 * Joins each prefix's number to the symbol `place` further on, and writes the number of the result over it. Numbers
 * start at 1, and 0 is no group. Returns a place for each number.
 *
 * A hash table would miss the cache and mispredict. So the places are sorted by their prefix, by counting. Among those
 * of one prefix, a small table by symbol then tells which groups are new.
 */
function numberPairs(prefixes: Int32Array, prefixCount: number, symbols: Symbols, place: number): Int32Array {
  const count = Math.max(0, symbols.length - place);
  const ends = new Int32Array(prefixCount + 1);
  for (let at = 0; at < count; at++) ends[prefixes[at] + 1]++;
  for (let prefix = 0; prefix < prefixCount; prefix++) ends[prefix + 1] += ends[prefix];
  const sorted = new Int32Array(count + 1);
  for (let at = 0; at < count; at++) sorted[++ends[prefixes[at]]] = at;

  const latest = new Int32Array(1 << MAX_SYMBOL_BITS);
  let numbers = 0;
  for (let prefix = 1, index = ends[0] + 1; prefix < prefixCount; prefix++) {
    for (const first = numbers + 1, end = ends[prefix]; index <= end; index++) {
      const at = sorted[index];
      const symbol = symbols[at + place];
      const newMask = (latest[symbol] - first) >> 31;
      numbers -= newMask;
      const number = (numbers & newMask) | (latest[symbol] & ~newMask);
      latest[symbol] = prefixes[at] = number;
      // No number is greater than the index, so this overwrites only what has been read.
      sorted[number] = at;
    }
  }
  return sorted.subarray(0, numbers + 1);
}

/** Each symbol plus 1, or 0 where no look-up can start. Some zeros follow the last. */
function firstSymbols({ symbols, ends }: Sample<Symbols>, { groupSize, pairing }: StageShape): Int32Array {
  const numbers = new Int32Array(symbols.length + groupSize);
  for (let at = 0; at < symbols.length; at++) numbers[at] = symbols[at] + 1;
  for (let piece = 0, start = 0; piece < ends.length; start = ends[piece++]) {
    const end = ends[piece];
    for (let at = Math.max(start, end - groupSize + 1); at < end; at++) numbers[at] = 0;
    if (pairing !== 'boundary') continue;
    for (let at = start; at + 1 < end; at++) if (!mayPair(symbols, at, start, end)) numbers[at] = 0;
  }
  return numbers;
}

/** A sample's different groups, numbered from 1, so that they can be counted again and again without hashing. */
export class GroupCounter {
  /** For each number, a place where that group starts. */
  readonly starts: Int32Array;
  /** 1 for the groups that the stage replaces. */
  readonly isChosen: Uint8Array;
  readonly #shape: StageShape;
  /** The number of the group at each place, or 0 where no look-up can start. Some zeros follow the last. */
  readonly #numbers: Int32Array;
  /** Each group's hits, and then its thefts. */
  readonly #counts: Int32Array;

  constructor(sample: Sample<Symbols>, shape: StageShape) {
    const numbers = firstSymbols(sample, shape);
    this.starts = numberPairs(numbers, 1 + 2 ** shape.symbolBits, sample.symbols, 1);
    for (let place = 2; place < shape.groupSize; place++)
      this.starts = numberPairs(numbers, this.starts.length, sample.symbols, place);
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
    if (pairing === 'slide' && !isChosen.includes(1)) {
      for (let at = 0; at < numbers.length; at++) counts[2 * numbers[at]]++;
      return;
    }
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

  /** The groups that had `least` hits or more at the last count. */
  frequent(least: number): number[] {
    const groups: number[] = [];
    for (let group = 1; group < this.starts.length; group++) if (this.hitsOf(group) >= least) groups.push(group);
    return groups;
  }
}

/** The `count` groups with the highest scores, and any that tie with the last, best first. None scores below `least`. */
export function bestGroups(
  groups: readonly number[],
  count: number,
  least: number,
  scoreOf: (group: number) => number,
): number[] {
  // Sorting all would take longer than counting them did, so the rare ones are weeded out first.
  const scores = new Int32Array(groups.length);
  const tally = new Int32Array(256);
  for (let at = 0; at < groups.length; at++) {
    scores[at] = Math.max(0, scoreOf(groups[at]));
    tally[Math.min(scores[at], 255)]++;
  }
  let cutoff = 255;
  for (let above = tally[cutoff]; above < count && cutoff > least; ) above += tally[--cutoff];
  const kept: number[] = [];
  for (let at = 0; at < groups.length; at++) if (scores[at] >= cutoff) kept.push(at);
  kept.sort((a, b) => scores[b] - scores[a]);
  const bar = scores[kept[Math.min(count, kept.length) - 1]];
  return kept.filter((at) => scores[at] >= bar).map((at) => groups[at]);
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
    chosen = bestGroups(counter.frequent(least), entries, least, (group) => counter.hitsOf(group)).slice(0, entries);
  }
  return {
    groups: chosen.map((group) => joinSymbols(sample.symbols, counter.starts[group], shape)),
    hits: chosen.map((group) => counter.hitsOf(group)),
  };
}
