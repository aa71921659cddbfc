// The lazy parse for repetitive text, such as logs and JSON, where indexing every position would take longer than
// the search. It indexes as it goes: each literal, but only every few positions of the history and of a match.
//
// A sparse index finds many matches some bytes after their true start. So each match is grown backwards, over
// literals and over earlier matches, which it replaces if it leaves next to nothing of them. The search for a
// better match hops to another chain, as in lazy.ts.
import { wordAt } from '../lz/compare';
import { HEADS } from '../lz/gram-hash';
import { addMatch, differences, grownStart, HASH_FACTOR, reachFrom } from '../lz/long-matches';
import { closeParse, MATCHES } from '../lz/matches';
import { earlier } from '../lz/recent-index';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { START } from '../memory';
import { MAX_LENGTH } from './alphabet';
import { CHAINS, POSITION_BITS, POSITION_MASK, penaltyOf, reachOf, scoreOf } from './lazy';

/** With 4, the chains of logs fill up with digits, which makes the search a quarter slower and often the output larger. */
const GRAM_BYTES: i32 = 5;
const HASH_BITS: i32 = 14;

// @inline
function gramAt(position: i32): u64 {
  return wordAt(position) << (64 - 8 * GRAM_BYTES);
}

// @inline
function headOf(position: i32): usize {
  return usize((wordAt(position) * (HASH_FACTOR << (64 - 8 * GRAM_BYTES))) >> (64 - HASH_BITS)) << 2;
}

/** Returns the position that it now links to. */
// @inline
function enter(position: i32): i32 {
  const head = headOf(position);
  const before = load<i32>(head, HEADS);
  store<i32>(head, position, HEADS);
  store<i32>(position << 2, before, CHAINS);
  return before;
}

/** The best key on the chain that starts with the candidate `nearest`. */
// @inline
function probeHere(nearest: i32, position: i32, oldest: i32, room: i32, probes: i32): i32 {
  let best = 0;
  let at = nearest;
  let left = probes;
  // A farther candidate must be longer, so it must have the gram that ends on the byte where the longest has failed.
  let decisive = 0;
  do {
    if (gramAt(at + decisive) === gramAt(position + decisive)) {
      const reach = reachFrom(differences(at, position), at, position, room);
      best = max(best, (scoreOf(reach, position - at) << POSITION_BITS) + at);
      if (reach === room) break;
      decisive = max(decisive, reach + 1 - GRAM_BYTES);
    }
    at = earlier(CHAINS, at);
  } while (--left > 0 && at >= oldest);
  return best;
}

/** The best key on the chain of the gram that starts `offset` bytes on, or else `toBeat`. */
// @inline
function probeAhead(position: i32, offset: i32, oldest: i32, room: i32, probes: i32, toBeat: i32): i32 {
  let best = toBeat;
  let at = load<i32>(headOf(position + offset), HEADS);
  for (let left = probes; left > 0 && at >= oldest + offset; left--, at = earlier(CHAINS, at)) {
    const source = at - offset;
    if (gramAt(source + 2) !== gramAt(position + 2)) continue;
    const differing = differences(source, position);
    const reach = reachFrom(differing & ~3, source, position, room);
    best = max(best, ((scoreOf(reach, position - source) - penaltyOf(~differing)) << POSITION_BITS) + source);
  }
  return best;
}

/** Tries `probes` candidates on each of two chains, and indexes one position in `stride` where it does not search. */
export function parseSparsely(probes: i32, stride: i32): void {
  const first = textStart;
  const end = textEnd;
  memory.fill(HEADS, 0, 4 << HASH_BITS);
  for (let position = first; position < START; position += stride) enter(position);
  let match = MATCHES;
  for (let position = START; position <= end - GRAM_BYTES; ) {
    let nearest: i32;
    let oldest: i32;
    // V8 counts a loop's whole body for each turn, so without this one of their own, literals would soon make it optimise.
    do {
      nearest = enter(position);
      oldest = max(position - maxDistance, first);
    } while (i32(nearest < oldest) | i32(gramAt(nearest) !== gramAt(position)) && ++position <= end - GRAM_BYTES);
    if (position > end - GRAM_BYTES) break;
    const room = min(MAX_LENGTH, end - position);
    const here = probeHere(nearest, position, oldest, room, probes);
    let distance = position - (here & POSITION_MASK);
    let reach = reachOf(here >> POSITION_BITS, distance);
    let start = position;
    if (reach < room) {
      const toBeat = here | POSITION_MASK;
      const better = probeAhead(position, reach + 1 - GRAM_BYTES, oldest, room, probes, toBeat);
      if (better !== toBeat) {
        distance = position - (better & POSITION_MASK);
        const differing = differences(position - distance, position) & 3;
        reach = reachOf((better >> POSITION_BITS) + penaltyOf(~differing), distance);
        start += 32 - clz(differing);
      }
    }
    const stop = position + reach;
    const lowest = max(max(first + distance, START), stop - MAX_LENGTH);
    match = addMatch(match, grownStart(start, distance, lowest), stop, distance);
    for (let inner = position + 1; inner < stop - 4; inner += stride) enter(inner);
    // These grams reach past the match, so they are new.
    enter(stop - 4);
    enter(stop - 3);
    enter(stop - 2);
    enter(stop - 1);
    position = stop;
  }
  closeParse(match, end);
}
