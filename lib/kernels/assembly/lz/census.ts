import { START } from '../memory';
import { maxLength, textEnd } from './rules';
import { longestMatch, prepareSearch } from './search';

/** For each length, the searches that found it. */
export const CENSUS: usize = memory.data(4 * 4097, 4);

/**
 * Counts the circuit's searches by their result, those that end in a literal too. `threshold` is 0
 * for LZ77's triples. Returns where the last token ends.
 */
export function takeCensus(stop: i32, threshold: i32): i32 {
  prepareSearch();
  memory.fill(CENSUS, 0, 4 * (maxLength + 1));
  const ownByte = i32(threshold === 0);
  let position = START;
  while (position < stop) {
    const length = longestMatch(position, min(maxLength, textEnd - position - ownByte));
    store<i32>(length << 2, load<i32>(length << 2, CENSUS) + 1, CENSUS);
    position += select(length + ownByte, 1, length > threshold);
  }
  return position;
}
