import { START } from '../memory';
import { source } from './chain-walk';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from './matches';
import { maxLength, minLength, textEnd } from './rules';
import { longestMatch, prepareSearch } from './search';

/** The circuit's parse of the tokens that start before `stop`. Returns where the last one ends. */
export function parseGreedy(stop: i32): i32 {
  prepareSearch();
  let match = MATCHES;
  let position = START;
  while (position < stop) {
    const length = longestMatch(position, min(maxLength, textEnd - position));
    const found = length >= minLength;
    putMatch(match, position, length, position - source);
    match += select(MATCH_BYTES, 0, found);
    position += select(length, 1, found);
  }
  return closeParse(match, position);
}
