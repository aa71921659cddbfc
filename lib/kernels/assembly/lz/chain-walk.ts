// Walks over an oldest-first index. Only a strictly longer candidate replaces the best, which is how
// a tie goes to the oldest.
import { TEXT } from '../memory';
import { commonLength } from './compare';
import { later, oldest } from './oldest-index';
import { minDistance, textStart } from './rules';

/** Fruitless steps along one chain before the walk looks for a rarer one. */
const PATIENCE: i32 = 8;

/** Where the best match so far starts. */
export let source: i32 = 0;
/** Candidates that led nowhere. */
export let wastedSteps: i32 = 0;
/** Work that longer grams would not spare: a step for each run that was tried, and for each 32 bytes compared. */
export let otherSteps: i32 = 0;

// @inline
export function setSource(position: i32): void {
  source = position;
}

export function forgetSteps(): void {
  wastedSteps = otherSteps = 0;
}

/** Of the first `grams` grams of the best match, the offset of the one that recurs last. */
// @inline
function rarestOffset(index: usize, grams: i32): i32 {
  let rarest = 0;
  let farthest = 0;
  for (let offset = 0; offset < grams; offset++) {
    const candidate = later(index, source + offset) - offset;
    rarest = select(offset, rarest, candidate > farthest);
    farthest = max(candidate, farthest);
  }
  return rarest;
}

/**
 * The longest match, if it beats `known`, which is below `room` and at least `gramBytes` - 1.
 * A longer match must contain the gram that ends on the byte where the best one failed. That gram
 * is usually rare, so after each improvement the walk hops to its chain.
 */
export function walkChains(index: usize, gramBytes: i32, position: i32, known: i32, room: i32): i32 {
  const newest = position - minDistance;
  let best = known;
  let offset = best + 1 - gramBytes;
  let at = oldest(index, position + offset);
  let steps = 0;
  let lookAround = PATIENCE;
  while (at - offset <= newest) {
    const candidate = at - offset;
    const tails = load<u32>(candidate + best, TEXT - 3) ^ load<u32>(position + best, TEXT - 3);
    if (tails >> (max(3 - best, 0) << 3) === 0) {
      const length = commonLength(candidate, position, room);
      otherSteps += length >> 5;
      if (select(length, 0, candidate >= textStart) > best) {
        source = candidate;
        best = length;
        if (best >= room) break;
        offset = best + 1 - gramBytes;
        at = oldest(index, position + offset);
        lookAround = steps + PATIENCE;
        continue;
      }
    }
    at = later(index, at);
    if (++steps !== lookAround) continue;
    if (best < gramBytes) continue;
    const rarest = rarestOffset(index, best + 1 - gramBytes);
    const next = later(index, source + rarest);
    if ((next - rarest - source) * PATIENCE > at - oldest(index, position + offset)) {
      offset = rarest;
      at = next;
    }
  }
  wastedSteps += steps;
  return min(best, room);
}

/**
 * Finds the best match within the run of one byte value that starts at `position`, given an index
 * of 3-grams. No later start within a run of the window does better, so each costs one step.
 */
export function walkRuns(triples: usize, position: i32, known: i32, room: i32): i32 {
  const run = min(1 + commonLength(position, position + 1, room), room);
  const newest = position - minDistance;
  let best = known;
  let candidate = oldest(triples, position);
  while (best < run && candidate <= newest) {
    const length = min(commonLength(candidate, position, room), room);
    if (length > best) {
      best = length;
      source = candidate;
    }
    otherSteps += 1 + (length >> 5);
    candidate = later(triples, candidate + max(length - 3, 0));
  }
  return best;
}
