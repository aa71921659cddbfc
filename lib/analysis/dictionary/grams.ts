// What each short string of the samples would be worth in a dictionary.
import type { Sample } from '../../codecs/pair/sample.js';
import { bitsFor } from '../../support/bytes.js';

/**
 * Short grams stand for the literals that a match saves, and long ones for the matches that a longer match saves.
 * On lines of logs and tables, the six together gave packets about 2% smaller than the best single length did.
 */
const GRAM_BYTES: readonly number[] = [3, 4, 6, 10, 16, 32];
const GRAM_WEIGHTS: readonly number[] = [8, 8, 8, 4, 2, 1];
const LENGTHS = GRAM_BYTES.length;
const MAX_HASH_BITS = 23;

/** A stretch of the sample, from `start` up to `end`. */
export interface Segment {
  start: number;
  end: number;
}

/**
 * Hashes the grams of one piece. `tallies` has two words for each hash, which then share a cache line: its worth, and
 * the end of the last piece that had it.
 */
function countPiece(
  symbols: Uint8Array,
  start: number,
  end: number,
  hashBits: number,
  hashes: Uint32Array,
  tallies: Uint32Array,
): void {
  for (let at = start; at < end; at++) {
    for (let kind = 0, next = at, state = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++) {
      for (; next < at + GRAM_BYTES[kind]; next++) {
        state = Math.imul(state + symbols[next] + 1, 0x9e3779b1);
        state ^= state >>> 15;
      }
      const hash = state >>> (32 - hashBits);
      hashes[at * LENGTHS + kind] = hash;
      const lastEnd = tallies[2 * hash + 1];
      if (lastEnd !== 0 && lastEnd !== end) tallies[2 * hash] += GRAM_WEIGHTS[kind];
      tallies[2 * hash + 1] = end;
    }
  }
}

/**
 * Replaces the hashes with numbers in order of first use, and gives the worth of each number. A segment is measured
 * many times, and by hash each of its grams would miss the cache.
 */
function renumber(hashes: Uint32Array, tallies: Uint32Array): Uint32Array {
  const worths = [0];
  for (let at = 1; at < tallies.length; at += 2) tallies[at] = 0;
  for (let at = 0; at < hashes.length; at++) {
    const slot = 2 * hashes[at];
    if (tallies[slot] > 0) tallies[slot + 1] ||= worths.push(tallies[slot]) - 1;
    hashes[at] = tallies[slot + 1];
  }
  return new Uint32Array(worths);
}

/** The grams of a sample that the dictionary does not hold yet. */
export class Grams {
  /** For each position, the number of its gram of each length. All grams that are worth nothing have number 0. */
  readonly #numbers: Uint32Array;
  /** By number. A gram earns its weight for each piece that has it, but for the first. */
  readonly #worths: Uint32Array;
  /** By number, the last visit that met the gram. A repeat within a segment needs no dictionary. */
  readonly #lastVisits: Uint32Array;
  #visit = 0;

  constructor({ symbols, ends }: Sample) {
    const hashBits = Math.min(bitsFor(symbols.length * LENGTHS + 1), MAX_HASH_BITS);
    const hashes = new Uint32Array(symbols.length * LENGTHS);
    const tallies = new Uint32Array(2 * 2 ** hashBits);
    for (const [index, end] of ends.entries())
      countPiece(symbols, ends[index - 1] ?? 0, end, hashBits, hashes, tallies);
    this.#worths = renumber(hashes, tallies);
    this.#numbers = hashes;
    this.#lastVisits = new Uint32Array(this.#worths.length);
  }

  /** Gives the worth of the segment's grams, and trims the ends that add nothing. */
  measure(segment: Segment): number {
    const { start, end } = segment;
    const [numbers, worths, lastVisits, visit] = [this.#numbers, this.#worths, this.#lastVisits, ++this.#visit];
    let worth = 0;
    segment.end = start;
    for (let at = start; at < end; at++) {
      for (let kind = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++) {
        const gram = numbers[at * LENGTHS + kind];
        if (worths[gram] === 0 || lastVisits[gram] === visit) continue;
        lastVisits[gram] = visit;
        if (worth === 0) segment.start = at;
        segment.end = Math.max(segment.end, at + GRAM_BYTES[kind]);
        worth += worths[gram];
      }
    }
    return worth;
  }

  /** Notes that the dictionary now holds the segment. */
  cover({ start, end }: Segment): void {
    for (let at = start; at < end; at++) {
      for (let kind = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++)
        this.#worths[this.#numbers[at * LENGTHS + kind]] = 0;
    }
  }
}
