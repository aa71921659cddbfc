// The matches that the cheapest parse chooses from. Each position has a list of offers by rising length. An offer also
// stands for the shorter lengths, down to the offer before it, which is nearer. The search hops as the lazy parse does.
import { agreeing, commonLength } from '../lz/compare';
import { buildRecentIndex, earlier, RECENT_INDEX_BYTES } from '../lz/recent-index';
import { textEnd, textStart } from '../lz/rules';
import { MAX_SEGMENT, SLACK, START } from '../memory';
import { MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES } from './alphabet';
import { CHAINS, gramBytes } from './chains';

const MAX_OFFERS: i32 = 12;
/** All the lists, end to end. An offer is a word, with its distance above 16 bits of length. */
const OFFERS: usize = memory.data(4 * MAX_OFFERS * MAX_SEGMENT + SLACK, 64);
/** A byte for each position from START on. */
export const OFFER_COUNTS: usize = memory.data(MAX_SEGMENT, 64);
/** Chains of grams that are a byte shorter, of which only the nearest candidate is tried. */
const SHORT_CHAINS: usize = memory.data(RECENT_INDEX_BYTES, 64);

const MAX_HOPS: i32 = 3;
/** A match that is shorter than this seldom grows after the first hop. */
const LEAST_TO_HOP_AGAIN: i32 = 12;

// @inline
function matchLength(source: i32, position: i32, room: i32): i32 {
  const length = agreeing(source, position);
  return min(length < 16 ? length : 16 + commonLength(source + 16, position + 16, room - 16), room);
}

/** Returns the address after the position's list. */
// @inline
function listOffers(list: usize, position: i32, probes: i32, hopProbes: i32): usize {
  const oldest = max(position - WINDOW_BYTES, textStart);
  const nearest = earlier(SHORT_CHAINS, position);
  if (nearest < oldest) return list;
  const room = min(MAX_LENGTH, textEnd - position);
  let length = matchLength(nearest, position, room);
  store<u32>(list, ((position - nearest) << 16) | length);
  let next = list + (i32(length >= MIN_LENGTH) << 2);
  let best = max(length, MIN_LENGTH - 1);
  for (let hop = 0, offset = 0, left = probes; best < room; hop++) {
    const before = best;
    for (let at = earlier(CHAINS, position + offset); left > 0 && at >= oldest + offset; left--) {
      length = matchLength(at - offset, position, room);
      store<u32>(next, ((position + offset - at) << 16) | length);
      next += (i32(length > best) & i32(next < list + 4 * MAX_OFFERS)) << 2;
      best = max(best, length);
      if (length === room) break;
      at = earlier(CHAINS, at);
    }
    if (hop === MAX_HOPS || best < gramBytes || (hop > 0 && (best === before || best < LEAST_TO_HOP_AGAIN))) break;
    offset = best + 1 - gramBytes;
    left = hopProbes;
  }
  return next;
}

/**
 * Needs CHAINS. Within a match of more than `longLength` bytes, only the last quarter of that many positions are
 * searched, and the others are offered the rest of the match. Returns the address after the last list.
 */
export function findOffers(probes: i32, hopProbes: i32, longLength: i32): usize {
  buildRecentIndex(SHORT_CHAINS, gramBytes - 1);
  let next = OFFERS;
  for (let position = START, end = textEnd; position < end; position++) {
    const list = next;
    next = listOffers(list, position, probes, hopProbes);
    store<u8>(position - START, (next - list) >> 2, OFFER_COUNTS);
    const longest = select(load<i32>(next - 4), 0, next > list);
    if ((longest & 0xffff) <= longLength) continue;
    // The match may go on past the greatest length.
    let rest = matchLength(position - (longest >>> 16), position, end - position);
    for (; rest > longLength >> 2; next += 4) {
      store<i32>(next, (longest & ~0xffff) | min(--rest, MAX_LENGTH));
      store<u8>(++position - START, 1, OFFER_COUNTS);
    }
  }
  return next;
}
