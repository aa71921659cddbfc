// A parse, as every parser hands it to every writer: the matches in order. The gaps are literals.
import { MAX_SEGMENT } from '../memory';

export const MATCH_BYTES: i32 = 12;
export const MATCHES: usize = memory.data((MAX_SEGMENT + 16) * MATCH_BYTES, 64);

export let matchesEnd: usize = MATCHES;
/** The position after the last token. */
export let parsedEnd: i32 = 0;

// @inline
export function putMatch(match: usize, position: i32, length: i32, distance: i32): void {
  store<i32>(match, position);
  store<i32>(match, length, 4);
  store<i32>(match, distance, 8);
}

export function closeParse(end: usize, position: i32): i32 {
  matchesEnd = end;
  parsedEnd = position;
  return position;
}

// @inline
export function positionOf(match: usize): i32 {
  return load<i32>(match);
}

// @inline
export function lengthOf(match: usize): i32 {
  return load<i32>(match, 4);
}

// @inline
export function distanceOf(match: usize): i32 {
  return load<i32>(match, 8);
}
