// Passes over a finished parse.
import { agreeing } from '../lz/compare';
import {
  closeParse,
  distanceOf,
  lengthOf,
  MATCH_BYTES,
  MATCHES,
  matchesEnd,
  positionOf,
  putMatch,
} from '../lz/matches';
import { textEnd, textStart } from '../lz/rules';

/** Without a bound, a match that keeps growing would be compared again and again. */
const MAX_EXTENSION: i32 = 1024;

// @inline
function repeats(from: i32, to: i32, distance: i32): bool {
  if (from - distance < textStart || to - from > MAX_EXTENSION) return false;
  let at = from;
  for (let step = 16; step === 16 && at < to; at += step) step = agreeing(at - distance, at);
  return at >= to;
}

/**
 * Extends each match backwards over all those before it that it can cover whole. In records and log
 * lines, a gram's latest source is seldom the one that agrees longest, but the next match often has that.
 */
export function mergeMatches(): void {
  let kept = MATCHES;
  for (let match = MATCHES, end = matchesEnd; match < end; match += MATCH_BYTES, kept += MATCH_BYTES) {
    const distance = distanceOf(match);
    let position = positionOf(match);
    const matchEnd = position + lengthOf(match);
    while (kept > MATCHES && repeats(positionOf(kept - MATCH_BYTES), position, distance)) {
      kept -= MATCH_BYTES;
      position = positionOf(kept);
    }
    putMatch(kept, position, matchEnd - position, distance);
  }
  closeParse(kept, textEnd);
}

/** Shortens each match to a multiple of `unit`, a power of two, and drops it if less than `minLength` is left. */
export function trimMatches(minLength: i32, unit: i32): void {
  let kept = MATCHES;
  for (let match = MATCHES, end = matchesEnd; match < end; match += MATCH_BYTES) {
    const length = lengthOf(match) & -unit;
    putMatch(kept, positionOf(match), length, distanceOf(match));
    kept += select(MATCH_BYTES, 0, length >= minLength);
  }
  closeParse(kept, textEnd);
}

/** Drops the matches below this length. With 0 it drops all, and the text need not have been parsed. */
export function dropMatches(minLength: i32): void {
  if (minLength === 0) closeParse(MATCHES, textEnd);
  else trimMatches(minLength, 1);
}
