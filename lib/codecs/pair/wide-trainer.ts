// Builds wide tables. All stages draw on one supply of codes, so this also decides how many each of them gets.
//
// Each stage gets about 1.6 times as many codes as the one before. It picks its groups in rounds, by their hits less
// the hits that they would take from groups that are already chosen. The sample has at most about 128 bytes for each
// value of a symbol, taken from all over the input.
import { FIRST_WIDE_CODE, type Stage, type StageShape, type Symbols } from '../../support/pair-table.js';
import { applyStage, bestGroups, GroupCounter } from './groups.js';
import type { Sample } from './sample.js';
import { plainLengthsOf } from './stage.js';

/** A code that is no longer than this is decoded by one fixed copy. */
const MAX_TRAINED_BYTES = 16;
/**
 * The last of 8 stages is 32 times as large as the first, because a small early stage leaves the later ones a better
 * choice. With the rounds below, that gives 7% less output than the commonest pairs in equal stages.
 */
const GROWTH = 1.64;
const ROUNDS = 3;
/** A small stage takes only the commonest groups, which a part of the sample shows as well. That halves the time. */
const SYMBOLS_PER_ENTRY = 320;
const LEAST_PART = 12288;
const SLICE_SYMBOLS = 128;

/** Samples are thinned to about this many bytes: 512 KiB for 12 bits. More codes need more to be told from accidents. */
export function sampleBytesFor(symbolBits: number): number {
  return 128 << symbolBits;
}

interface WidePlan {
  readonly shape: StageShape;
  /** How many stages to add. */
  readonly count: number;
  /** The most entries in each. */
  readonly entries: number;
  /** The fewest hits in the sample that earn an entry. */
  readonly leastHits: number;
}

/** About `count` of the symbols, in slices that are evenly spread. */
function partOf(sample: Sample<Symbols>, count: number): Sample<Symbols> {
  const { symbols, ends } = sample;
  if (symbols.length <= count) return sample;
  const slices = Math.floor(count / SLICE_SYMBOLS);
  const part = { symbols: new Uint16Array(slices * SLICE_SYMBOLS), ends: [] as number[] };
  for (let slice = 0, piece = 0; slice < slices; slice++) {
    const [from, to] = [Math.floor((slice * symbols.length) / slices), slice * SLICE_SYMBOLS];
    part.symbols.set(symbols.subarray(from, from + SLICE_SYMBOLS), to);
    for (; ends[piece] < from + SLICE_SYMBOLS; piece++) if (ends[piece] > from) part.ends.push(to + ends[piece] - from);
    part.ends.push(to + SLICE_SYMBOLS);
  }
  return part;
}

/** Where each chosen group starts in the sample. They are picked in rounds, each counted under the ones before. */
function chooseGroups(sample: Sample<Symbols>, lengths: Uint16Array, room: number, plan: WidePlan): number[] {
  const { shape, leastHits } = plan;
  const { symbols } = sample;
  const counter = new GroupCounter(sample, shape);
  const { starts, isChosen } = counter;
  const isShort = (group: number): boolean => {
    let bytes = 0;
    for (let place = 0; place < shape.groupSize; place++) bytes += lengths[symbols[starts[group] + place]];
    return bytes <= MAX_TRAINED_BYTES;
  };
  const scoreOf = (group: number): number => (isChosen[group] ? 0 : counter.hitsOf(group) - counter.theftsOf(group));
  counter.count();
  const candidates = counter.frequent(leastHits).filter(isShort);

  let chosen: number[] = [];
  for (let left = shape.pairing === 'slide' ? ROUNDS : 1; left > 0 && chosen.length < room; left--) {
    if (chosen.length > 0) counter.count();
    for (const group of chosen) if (counter.hitsOf(group) < leastHits) isChosen[group] = 0;
    chosen = chosen.filter((group) => isChosen[group]);
    const quota = chosen.length + Math.ceil((room - chosen.length) / left);
    // A group that may overlap a better one waits for the next count, which shows what it is still worth.
    const [beginsOne, endsOne] = [new Uint8Array(lengths.length), new Uint8Array(lengths.length)];
    for (const group of bestGroups(candidates, room - chosen.length, leastHits, scoreOf)) {
      const [first, last] = [symbols[starts[group]], symbols[starts[group] + shape.groupSize - 1]];
      if (left > 1 && (endsOne[first] || beginsOne[last])) continue;
      beginsOne[first] = endsOne[last] = isChosen[group] = 1;
      if (chosen.push(group) === quota) break;
    }
  }
  return chosen.map((group) => starts[group]);
}

/** Gives the `earlier` stages, followed by the new ones. */
export function trainWideStages(plain: Sample, earlier: readonly Stage[], plan: WidePlan): Stage[] {
  const { shape, count, entries } = plan;
  const { groupSize, symbolBits } = shape;
  const stages = [...earlier];
  let sample: Sample<Symbols> = { symbols: new Uint16Array(plain.symbols), ends: plain.ends };
  for (const stage of earlier) sample = applyStage(sample, stage);
  for (let left = count; left > 0; left--) {
    const lengths = plainLengthsOf(stages, symbolBits);
    const free: number[] = [];
    for (let code = FIRST_WIDE_CODE; code < lengths.length; code++) if (lengths[code] === 0) free.push(code);
    const share = Math.ceil(free.length * ((GROWTH - 1) / (GROWTH ** left - 1)));
    // What the later stages have no room for is used now.
    const room = Math.min(entries, Math.max(share, free.length - entries * (left - 1)));
    // A slice would shift the groups of the other pairings.
    const part = shape.pairing === 'slide' ? partOf(sample, Math.max(LEAST_PART, room * SYMBOLS_PER_ENTRY)) : sample;
    const starts = chooseGroups(part, lengths, room, plan);
    const groups = new Uint16Array(starts.length * groupSize);
    for (let at = 0; at < groups.length; at++)
      groups[at] = part.symbols[starts[Math.floor(at / groupSize)] + (at % groupSize)];
    const stage = { ...shape, codes: new Uint16Array(free.slice(0, starts.length)), groups };
    stages.push(stage);
    if (left > 1) sample = applyStage(sample, stage);
  }
  return stages;
}
