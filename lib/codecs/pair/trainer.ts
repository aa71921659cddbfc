// Builds 8-bit tables one stage at a time, each for the symbols that the stages before it leave.
//
// A table takes the groups that are most common. A hit hides the groups that overlap it, so groups are counted as the
// stage would meet them, and the count is repeated over several rounds.
//
// Without flags, the codes are values that the input never has. With flags, a code may have the value of a plain
// symbol. The commonest code gets that of the commonest symbol, so the next stage sees fewer different pairs, and each
// more often.
import { type Pairing, type Stage, type StageShape, stageOf } from '../../support/pair-table.js';
import { applyStage, rankGroups } from './groups.js';
import { applyTable, countPairs, HIT, type Ranking, type Sample } from './sample.js';

/** The commonest first. */
function valuesByFrequency(frequencies: Int32Array): number[] {
  const keys = new Float64Array(256).map((_, value) => value - 256 * frequencies[value]);
  return [...keys.sort()].map((key) => key & 0xff);
}

/** Lists the pairs that were counted `least` times or more, and clears all counts. Returns how many. */
function drainCounts(
  symbols: Uint8Array,
  counts: Int32Array,
  least: number,
  pairs: Uint16Array,
  savings: Int32Array,
): number {
  let found = 0;
  for (let at = 1, pair = symbols[0] << 8; at < symbols.length; at++) {
    pair = (pair >> 8) | (symbols[at] << 8);
    const count = counts[pair];
    counts[pair] = 0;
    pairs[found] = pair;
    savings[found] = count;
    found += (least - 1 - count) >>> 31;
  }
  return found;
}

export class Trainer {
  readonly #shape: StageShape;
  /** All 0 between calls. */
  readonly #table = new Uint16Array(65536);
  readonly #counts = new Int32Array(65536);
  readonly #foundPairs = new Uint16Array(65537);
  readonly #foundCounts = new Int32Array(65537);

  constructor(pairing: Pairing, groupSize = 2) {
    this.#shape = { pairing, groupSize, symbolBits: 8, hasFlags: true };
  }

  /** The best groups, each met at least `least` times. Each round counts under the table of the one before. */
  rank(sample: Sample, entries: number, least: number, rounds: number): Ranking {
    const counts = this.#shape.pairing === 'slide' ? rounds : 1;
    if (this.#shape.groupSize > 2) return rankGroups(sample, this.#shape, entries, least, counts);
    let ranking: Ranking = { groups: [], hits: [] };
    for (let left = counts; left > 0; left--) ranking = this.#rankPairs(sample, ranking.groups, entries, least);
    return ranking;
  }

  /** A stage without flags. Its codes are values that its input never has. */
  flagless({ groups }: Ranking, unused: readonly number[]): Stage {
    return this.#stageOf(groups, unused, false);
  }

  /** A stage with flags. Its codes take the values of the commonest symbols that are left. */
  flagged({ groups, hits }: Ranking, { symbols }: Sample): Stage {
    const left = new Int32Array(256);
    for (let at = 0; at < symbols.length; at++) left[symbols[at]]++;
    for (const [index, group] of groups.entries()) {
      for (let place = 0; place < this.#shape.groupSize; place++) left[(group >>> (8 * place)) & 0xff] -= hits[index];
    }
    return this.#stageOf(groups, valuesByFrequency(left), true);
  }

  apply(stage: Stage, sample: Sample): Sample {
    const { codes, groups, pairing, groupSize } = stage;
    if (groupSize > 2) return applyStage(sample, stage) as Sample;
    const pairOf = (entry: number): number => groups[2 * entry] | (groups[2 * entry + 1] << 8);
    for (let entry = 0; entry < codes.length; entry++) this.#table[pairOf(entry)] = HIT | codes[entry];
    const result = applyTable(sample, pairing, this.#table);
    for (let entry = 0; entry < codes.length; entry++) this.#table[pairOf(entry)] = 0;
    return result;
  }

  #stageOf(groups: readonly number[], codes: readonly number[], hasFlags: boolean): Stage {
    const { groupSize } = this.#shape;
    const symbols = new Uint16Array(groupSize * groups.length);
    for (let at = 0; at < symbols.length; at++)
      symbols[at] = (groups[Math.floor(at / groupSize)] >>> (8 * (at % groupSize))) & 0xff;
    return stageOf({ ...this.#shape, hasFlags }, new Uint16Array(codes.slice(0, groups.length)), symbols);
  }

  /** What `rankGroups` does for longer groups, with a counter for every pair. */
  #rankPairs(sample: Sample, replaced: readonly number[], entries: number, least: number): Ranking {
    for (const pair of replaced) this.#table[pair] = HIT;
    countPairs(sample, this.#shape.pairing, this.#table, this.#counts);
    for (const pair of replaced) this.#table[pair] = 0;
    return this.#takeBest(sample.symbols, entries, least);
  }

  #takeBest(symbols: Uint8Array, entries: number, least: number): Ranking {
    const [pairs, savings] = [this.#foundPairs, this.#foundCounts];
    const found = drainCounts(symbols, this.#counts, least, pairs, savings);
    // Sorting all would take longer than counting them did, so the rare ones are weeded out first.
    const tally = new Int32Array(256);
    for (let index = 0; index < found; index++) tally[Math.min(savings[index], 255)]++;
    let cutoff = 255;
    for (let above = tally[cutoff]; above < entries && cutoff > least; ) above += tally[--cutoff];
    const keys: number[] = [];
    for (let index = 0; index < found; index++)
      if (savings[index] >= cutoff) keys.push(savings[index] * 65536 + pairs[index]);

    const best = new Float64Array(keys).sort().reverse().subarray(0, entries);
    const ranking = { groups: [] as number[], hits: [] as number[] };
    for (const key of best) {
      ranking.groups.push(key & 0xffff);
      ranking.hits.push(Math.floor(key / 65536));
    }
    return ranking;
  }
}

/** The values that none of the pieces has, rising. */
export function unusedValues(pieces: readonly Uint8Array[]): number[] {
  const isUsed = new Uint8Array(256);
  for (const piece of pieces) for (let at = 0; at < piece.length; at++) isUsed[piece[at]] = 1;
  const unused: number[] = [];
  for (let value = 0; value < 256; value++) if (!isUsed[value]) unused.push(value);
  return unused;
}
