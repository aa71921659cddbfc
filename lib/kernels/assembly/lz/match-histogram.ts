import { START } from '../memory';
import { maxLength, textEnd } from './rules';
import { longestMatch, prepareSearch } from './search';

/** For each length, the searches that found it. */
export const MATCH_HISTOGRAM: usize = memory.data(4 * 4097, 4);

/**
 * Counts the circuit's searches by their result, those that end in a literal too. A token takes
 * a match that is longer than `threshold`, and then `ownByte` more, which is 1 for LZ77's triples.
 * Returns where the last token ends.
 */
export function countMatches(stop: i32, threshold: i32, ownByte: i32): i32 {
  prepareSearch();
  memory.fill(MATCH_HISTOGRAM, 0, 4 * (maxLength + 1));
  let position = START;
  while (position < stop) {
    const length = longestMatch(position, min(maxLength, textEnd - position - ownByte));
    store<i32>(length << 2, load<i32>(length << 2, MATCH_HISTOGRAM) + 1, MATCH_HISTOGRAM);
    position += select(length + ownByte, 1, length > threshold);
  }
  return position;
}
