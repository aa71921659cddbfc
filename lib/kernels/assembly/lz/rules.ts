// What a format lets a match be. The host sets these before each parse.
import { TEXT } from '../memory';

export let minDistance: i32 = 1;
export let maxDistance: i32 = 1;
export let minLength: i32 = 1;
export let maxLength: i32 = 1;
/** The first position that a match may copy from: START where the window is still empty. */
export let textStart: i32 = 0;
/** No match passes this position. */
export let textEnd: i32 = 0;

export function setMatchRules(nearest: i32, farthest: i32, shortest: i32, longest: i32): void {
  minDistance = nearest;
  maxDistance = farthest;
  minLength = shortest;
  maxLength = longest;
}

export function setText(start: i32, end: i32): void {
  textStart = start;
  textEnd = end;
  // Comparisons run a little past the end, where another stream's bytes must not tip a choice.
  v128.store(end, i8x16.splat(0), TEXT);
  v128.store(end, i8x16.splat(0), TEXT + 16);
}

/** ⌈log2 count⌉ */
// @inline
export function bitsFor(count: i32): i32 {
  return 32 - clz(count - 1);
}
