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

/** The grams of a sample that the dictionary does not hold yet. */
export class Grams {
  /** For each position, the hash of its gram of each length. */
  readonly #hashes: Uint32Array;
  /** By hash. A gram earns its weight for each piece that has it, but for the first. */
  readonly #worths: Uint32Array;
  /** By hash, the last visit that met the gram. A repeat within a piece or a segment needs no dictionary. */
  readonly #lastVisits: Uint32Array;
  #visit = 0;

  constructor({ symbols, ends }: Sample) {
    const hashBits = Math.min(bitsFor(symbols.length * LENGTHS + 1), MAX_HASH_BITS);
    this.#hashes = new Uint32Array(symbols.length * LENGTHS);
    this.#worths = new Uint32Array(2 ** hashBits);
    this.#lastVisits = new Uint32Array(2 ** hashBits);
    for (const [index, end] of ends.entries()) this.#count(symbols, ends[index - 1] ?? 0, end, hashBits);
  }

  /** Gives the worth of the segment's grams, and trims the ends that add nothing. */
  measure(segment: Segment): number {
    const { start, end } = segment;
    const [hashes, worths, lastVisits, visit] = [this.#hashes, this.#worths, this.#lastVisits, ++this.#visit];
    let worth = 0;
    segment.end = start;
    for (let at = start; at < end; at++) {
      for (let kind = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++) {
        const hash = hashes[at * LENGTHS + kind];
        if (worths[hash] === 0 || lastVisits[hash] === visit) continue;
        lastVisits[hash] = visit;
        if (worth === 0) segment.start = at;
        segment.end = Math.max(segment.end, at + GRAM_BYTES[kind]);
        worth += worths[hash];
      }
    }
    return worth;
  }

  /** Notes that the dictionary now holds the segment. */
  cover({ start, end }: Segment): void {
    for (let at = start; at < end; at++) {
      for (let kind = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++)
        this.#worths[this.#hashes[at * LENGTHS + kind]] = 0;
    }
  }

  #count(symbols: Uint8Array, start: number, end: number, hashBits: number): void {
    const [hashes, worths, lastVisits, visit] = [this.#hashes, this.#worths, this.#lastVisits, ++this.#visit];
    for (let at = start; at < end; at++) {
      for (let kind = 0, next = at, state = 0; kind < LENGTHS && at + GRAM_BYTES[kind] <= end; kind++) {
        for (; next < at + GRAM_BYTES[kind]; next++) {
          state = Math.imul(state + symbols[next] + 1, 0x9e3779b1);
          state ^= state >>> 15;
        }
        const hash = state >>> (32 - hashBits);
        hashes[at * LENGTHS + kind] = hash;
        if (lastVisits[hash] !== 0 && lastVisits[hash] !== visit) worths[hash] += GRAM_WEIGHTS[kind];
        lastVisits[hash] = visit;
      }
    }
  }
}
