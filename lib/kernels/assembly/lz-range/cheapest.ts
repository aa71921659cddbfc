// The price-driven parse: a shortest path through the block, at the prices of the parse before.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { MAX_SEGMENT, TEXT } from '../memory';
import { distanceExtraBits, distanceSymbol, lengthExtraBits, lengthSymbol, MIN_LENGTH, REPEATS } from './alphabet';
import { DISTANCES, LENGTHS, LITERALS, LONG_MATCH } from './columns';
import { earlierLong, earlierQuad, earlierTriple, indexedEnd } from './far-index';
import { BIT, dealsLiterals, literalFlagPrice, matchFlagPrice, priceOf } from './prices';

/** A match this long is taken as it is, which keeps runs linear. */
const SURE_LENGTH: i32 = 128;
/** While this much of a match is left, most positions are offered just the rest of it. */
const CARRIED_LENGTH: i32 = 24;

/** For each position, pairs of a length and a distance, both rising, and then a 0. */
const OFFERS_BYTES: i32 = 64;
const OFFERS: usize = memory.data(OFFERS_BYTES * MAX_SEGMENT, 64);

/** For each position, the cheapest way there: its price, its last token's length, and the latest distances after it. */
const STEP: i32 = 4;
const LATEST: i32 = 8;
const NODE_BYTES: i32 = 20;
const NODES: usize = memory.data(NODE_BYTES * (MAX_SEGMENT + 1), 64);

/** Returns the address after the offers that it wrote. */
// @inline
function search(position: i32, first: usize, depth: i32): usize {
  const lowest = max(position - maxDistance, textStart);
  const room = textEnd - position;
  let offer = first;
  let best = MIN_LENGTH;
  // Two turns for the short grams come before the long gram's chain.
  for (let turn = -2, at = earlierTriple(position); turn < depth && best < min(room, SURE_LENGTH); turn++) {
    if (at < lowest && turn >= 0) break;
    if (at >= lowest && load<u16>(at + best, TEXT - 1) === load<u16>(position + best, TEXT - 1)) {
      const length = min(commonLength(at, position, room), room);
      if (length > best) {
        offer = min(offer, first + OFFERS_BYTES - 16);
        store<i32>(offer, length);
        store<i32>(offer, position - at, 4);
        offer += 8;
        best = length;
      }
    }
    at = turn === -2 ? earlierQuad(position) : earlierLong(turn === -1 ? position : at);
  }
  return offer;
}

export function gatherOffers(start: i32, depth: i32): void {
  let carried = 0;
  let distance = 0;
  for (let position = start; position < textEnd; position++, carried--) {
    const first = OFFERS + (position - start) * OFFERS_BYTES;
    let end = first;
    if (carried >= SURE_LENGTH || (carried >= CARRIED_LENGTH && (carried & 3) !== 0)) {
      store<i32>(end, carried);
      store<i32>(end, distance, 4);
      end += 8;
    } else if (position < indexedEnd) {
      end = search(position, first, depth);
      if (end > first && load<i32>(end - 8) > carried) {
        carried = load<i32>(end - 8);
        distance = load<i32>(end - 4);
      }
    }
    store<i32>(end, 0);
  }
}

/** Offers `node` the lengths from `shortest` to `longest` at a distance with this symbol. */
// @inline
function relax(node: usize, shortest: i32, longest: i32, distance: i32, symbol: i32, extraBits: i32): void {
  const base = load<i32>(node) + matchFlagPrice + extraBits * BIT;
  const shortPrice = base + priceOf(DISTANCES, symbol);
  const longPrice = base + priceOf(DISTANCES + 1, symbol);
  for (let length = longest < SURE_LENGTH ? shortest : longest; length <= longest; length++) {
    const lengthPrice = priceOf(LENGTHS, lengthSymbol(length)) + lengthExtraBits(length) * BIT;
    const price = select(shortPrice, longPrice, length < LONG_MATCH) + lengthPrice;
    const target = node + length * NODE_BYTES;
    if (price >= load<i32>(target)) continue;
    store<i32>(target, price);
    store<i32>(target, length, STEP);
    store<i32>(target, distance, LATEST);
    store<i32>(target, load<i32>(node + select(4, 0, symbol === 0), LATEST), LATEST + 4);
    store<i32>(target, load<i32>(node + select(8, 4, symbol <= 1), LATEST), LATEST + 8);
  }
}

/** Returns the longest match that it tried. */
// @inline
function relaxMatches(node: usize, position: i32, offers: usize): i32 {
  const room = textEnd - position;
  const reach = min(maxDistance, position - textStart);
  let longest = MIN_LENGTH - 1;
  for (let symbol = 0; symbol < REPEATS; symbol++) {
    const distance = load<i32>(node + (symbol << 2), LATEST);
    if (distance > reach || load<u16>(position - distance, TEXT) !== load<u16>(position, TEXT)) continue;
    const length = min(commonLength(position - distance, position, room), room);
    relax(node, longest + 1, select(length, 0, length > longest), distance, symbol, 0);
    longest = max(longest, length);
  }
  for (let offer = offers; load<i32>(offer) !== 0; offer += 8) {
    const length = load<i32>(offer);
    const distance = load<i32>(offer, 4);
    if (length <= longest) continue;
    relax(node, longest + 1, length, distance, distanceSymbol(distance), distanceExtraBits(distance));
    longest = length;
  }
  return longest;
}

function traceBack(start: i32): void {
  const last = MATCHES + MAX_SEGMENT * MATCH_BYTES;
  let match = last;
  for (let offset = textEnd - start; offset > 0; ) {
    const node = NODES + offset * NODE_BYTES;
    const length = load<i32>(node, STEP);
    offset -= length;
    if (length === 1) continue;
    match -= MATCH_BYTES;
    putMatch(match, start + offset, length, load<i32>(node, LATEST));
  }
  memory.copy(MATCHES, match, last - match);
  closeParse(MATCHES + last - match, textEnd);
}

export function parseCheaply(start: i32): void {
  const bytes = textEnd - start;
  for (let offset = 0; offset <= bytes; offset++)
    store<i32>(offset * NODE_BYTES, offset > 0 ? i32.MAX_VALUE : 0, NODES);
  for (let symbol = 0; symbol < REPEATS; symbol++) store<i32>(symbol << 2, symbol + 1, NODES + LATEST);

  for (let offset = 0; offset < bytes; ) {
    const node = NODES + offset * NODE_BYTES;
    const literalPrice = priceOf(LITERALS + (offset & i32(dealsLiterals)), load<u8>(start + offset, TEXT));
    const price = load<i32>(node) + literalFlagPrice + literalPrice;
    // Where the next position costs no more than this one, a match from here is as good from there.
    const isOvertaken = load<i32>(node, NODE_BYTES) <= load<i32>(node);
    if (price < load<i32>(node, NODE_BYTES)) {
      v128.store(node, v128.load(node, STEP), NODE_BYTES + STEP);
      store<i32>(node, price, NODE_BYTES);
      store<i32>(node, 1, NODE_BYTES + STEP);
    }
    const longest = isOvertaken ? 0 : relaxMatches(node, start + offset, OFFERS + offset * OFFERS_BYTES);
    offset += longest < SURE_LENGTH ? 1 : longest;
  }
  traceBack(start);
}
