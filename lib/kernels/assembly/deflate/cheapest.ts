// The parse of levels 8 and 9: the cheapest path through the offered matches, found from the end backwards.
// The prices come from the parse before, which at first is a lazy one.
//
// Each position has a list of offers by rising length. An offer also stands for the shorter lengths, down to the
// offer before it, which is nearer. The search for offers hops as the lazy parse does.
import { agreeing, commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { buildRecentIndex, earlier, RECENT_INDEX_BYTES } from '../lz/recent-index';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { MAX_SEGMENT, SLACK, START, TEXT } from '../memory';
import { MAX_LENGTH, MIN_LENGTH } from './alphabet';
import { CHAINS, gramBytes } from './lazy';
import { distancePrice, LENGTH_MASK, learnPrices, lengthPrice, literalPrice } from './prices';

const MAX_OFFERS: i32 = 12;
/** All the lists, end to end. An offer is a word, with its distance above 16 bits of length. */
const OFFERS: usize = memory.data(4 * MAX_OFFERS * MAX_SEGMENT + SLACK, 64);
/** A byte for each position from START on. */
const OFFER_COUNTS: usize = memory.data(MAX_SEGMENT, 64);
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
  const oldest = max(position - maxDistance, textStart);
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
function findOffers(probes: i32, hopProbes: i32, longLength: i32): usize {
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

/** For each position from START on, the least price of the rest of the text. */
const COSTS: usize = memory.data(4 * (MAX_SEGMENT + 1), 64);
/** The token that starts that path, in the form of an offer. A literal has the length 1. */
const CHOICES: usize = memory.data(4 * MAX_SEGMENT, 64);
/** Of a long offer, only this many lengths below its own are tried. */
const LONG_OFFER_CUTS: u32 = 7;
/** A match that is shorter than this has been found by the search at each of its positions. */
const LEAST_TO_STRETCH: u32 = 8;

// @inline
function costVia(index: i32, length: u32): u32 {
  return load<u32>((index + length) << 2, COSTS) + lengthPrice(length);
}

/** Whether the match that was chosen one byte on could start here too. The search skips the inside of long matches. */
// @inline
function canStretch(choice: u32, position: i32): bool {
  if ((choice & LENGTH_MASK) - LEAST_TO_STRETCH >= u32(MAX_LENGTH) - LEAST_TO_STRETCH) return false;
  const source = position - i32(choice >> 16);
  return source >= textStart && load<u8>(source, TEXT) === load<u8>(position, TEXT);
}

function chooseBackwards(offersEnd: usize, longLength: u32): void {
  let list = offersEnd;
  let cost: u32 = 0;
  let choice: u32 = 0;
  store<u32>((textEnd - START) << 2, cost, COSTS);
  for (let index = textEnd - START - 1; index >= 0; index--) {
    const end = list;
    list -= u32(load<u8>(index, OFFER_COUNTS)) << 2;
    let best = cost + literalPrice(load<u8>(index, TEXT + START));
    let chosen: u32 = 0;
    for (let slot = list, length = u32(MIN_LENGTH); slot < end; slot += 4) {
      const offer = load<u32>(slot);
      const longest = offer & LENGTH_MASK;
      if (longest > longLength) length = max(length, end - list === 4 ? longest : longest - LONG_OFFER_CUTS);
      let cheapest = costVia(index, length++);
      for (; length <= longest; length++) cheapest = min(cheapest, costVia(index, length));
      cheapest += distancePrice(offer >> 16);
      chosen = select(offer, chosen, cheapest < best);
      best = min(best, cheapest);
    }
    if (canStretch(choice, START + index)) {
      const stretched = costVia(index, (choice & LENGTH_MASK) + 1) + distancePrice(choice >> 16);
      chosen = select(choice, chosen, stretched < best);
      best = min(best, stretched);
    }
    cost = best & ~LENGTH_MASK;
    choice = (chosen & ~0xffff) | (best & LENGTH_MASK);
    store<u32>(index << 2, cost, COSTS);
    store<u32>(index << 2, choice, CHOICES);
  }
}

function followChoices(): void {
  let match = MATCHES;
  for (let position = START, end = textEnd; position < end; ) {
    const choice = load<u32>((position - START) << 2, CHOICES);
    const length = i32(choice & LENGTH_MASK);
    putMatch(match, position, length, choice >> 16);
    match += select(MATCH_BYTES, 0, length > 1);
    position += length;
  }
  closeParse(match, textEnd);
}

/** Improves on the latest parse, and needs the lazy parse's chains. The first settings are those of `findOffers`. */
export function parseCheaply(probes: i32, hopProbes: i32, longLength: u32, followsLazy: bool): void {
  const offersEnd = findOffers(probes, hopProbes, longLength);
  learnPrices(followsLazy);
  chooseBackwards(offersEnd, longLength);
  followChoices();
}
