// The parse of levels 8 and 9: the cheapest path through the offered matches, found from the end backwards.
// The prices come from the parse before, which at first is a quick lazy one.
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { textEnd, textStart } from '../lz/rules';
import { MAX_SEGMENT, START, TEXT } from '../memory';
import { MAX_LENGTH, MIN_LENGTH } from './alphabet';
import { parseDeflateLazily } from './lazy';
import { findOffers, OFFER_COUNTS } from './offers';
import { distancePrice, LENGTH_MASK, learnPrices, lengthPrice, literalPrice } from './prices';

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

/** The first three settings are those of `findOffers`. Each of the `rounds` learns prices and chooses anew. */
export function parseDeflateCheaply(probes: i32, hopProbes: i32, longLength: u32, rounds: i32): void {
  parseDeflateLazily(2, 8, 2);
  const offersEnd = findOffers(probes, hopProbes, longLength);
  for (let round = 0; round < rounds; round++) {
    learnPrices(round === 0);
    chooseBackwards(offersEnd, longLength);
    followChoices();
  }
}
