// The quick priced parse. It takes the match that saves most by a rule of thumb, unless the next
// position has a better one.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { maxDistance, textEnd, textStart } from '../lz/rules';
import { TEXT } from '../memory';
import { MIN_LENGTH } from './alphabet';
import { earlierLong, earlierQuad, indexedEnd } from './far-index';
import { BIT, bytePrice } from './prices';

/** A flag and two symbols. A new distance costs its logarithm on top. */
const REPEAT_PRICE: i32 = 8 * BIT;
const MATCH_PRICE: i32 = 6 * BIT;
/** No better match is sought beyond one this long. */
const GOOD_LENGTH: i32 = 64;

let literalPrice: i32 = 0;
let foundLength: i32 = 0;
let foundDistance: i32 = 0;

/** Returns the saving of the best match, 0 if none saves anything. */
// @inline
function search(position: i32, depth: i32, latest: i32, second: i32): i32 {
  const lowest = max(position - maxDistance, textStart);
  const room = textEnd - position;
  const each = literalPrice;
  let best = 0;
  let bestLength = 0;
  let bestSource = 0;

  for (let turn = 0, at = position - latest; turn < 2; turn++, at = position - second) {
    if (at < lowest || load<u16>(at, TEXT) !== load<u16>(position, TEXT)) continue;
    const length = min(commonLength(at, position, room), room);
    const saving = length * each - REPEAT_PRICE;
    bestLength = select(length, bestLength, saving > best);
    bestSource = select(at, bestSource, saving > best);
    best = max(saving, best);
  }

  let at = earlierQuad(position);
  let following = earlierLong(position);
  // A candidate that only shares the short gram's hash must not use up the only probe.
  if (at < lowest || at === following || (depth === 1 && load<u32>(at, TEXT) !== load<u32>(position, TEXT))) {
    at = following;
    following = earlierLong(max(at, lowest));
  }
  for (let left = depth; at >= lowest && left > 0 && bestLength < GOOD_LENGTH; left--) {
    const length = min(commonLength(at, position, room), room);
    const saving = select(length * each - MATCH_PRICE - (32 - clz(position - at)) * BIT, 0, length >= MIN_LENGTH);
    bestLength = select(length, bestLength, saving > best);
    bestSource = select(at, bestSource, saving > best);
    best = max(saving, best);
    at = following;
    following = earlierLong(max(at, lowest));
  }
  foundLength = bestLength;
  foundDistance = position - bestSource;
  return best;
}

/** `depth` candidates are tried at each token, and `lazyDepth` one byte on. */
export function parseLazily(start: i32, depth: i32, lazyDepth: i32): void {
  // The bytes that stay literal are the rarer ones, and each has its flag.
  literalPrice = min(bytePrice + (bytePrice >> 3) + 2, 8 * BIT);
  let match = MATCHES;
  let literalsFrom = start;
  let latest = 1;
  let second = 2;
  for (let position = start; position < indexedEnd; ) {
    let saving = search(position, depth, latest, second);
    if (saving === 0) {
      // Data without matches is crossed in growing strides. A match that is entered late is extended backwards.
      position += 1 + min((position - literalsFrom) >> 5, 7);
      continue;
    }
    let length = foundLength;
    let distance = foundDistance;
    while (lazyDepth > 0 && length < GOOD_LENGTH && position + 1 < indexedEnd) {
      const later = search(position + 1, lazyDepth, latest, second);
      if (later <= saving + 2 * BIT) break;
      position++;
      saving = later;
      length = foundLength;
      distance = foundDistance;
    }
    const earliest = max(literalsFrom, textStart + distance);
    for (; position > earliest && load<u8>(position - 1, TEXT) === load<u8>(position - 1 - distance, TEXT); length++) {
      position--;
    }
    putMatch(match, position, length, distance);
    match += MATCH_BYTES;
    second = select(second, latest, distance === latest);
    latest = distance;
    position += length;
    literalsFrom = position;
  }
  closeParse(match, textEnd);
}
