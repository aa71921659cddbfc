// On some texts an exact search takes thousands of steps, and a segment would hold the event loop for a
// fifth of a second. So a parse pauses after a count of steps, and tells the host what to save. The host
// later puts that back, with the text, and calls the same parser again.
import { START } from '../memory';
import { otherSteps, wastedSteps } from './chain-walk';
import { closeParse, MATCHES, matchesEnd, parsedEnd } from './matches';
import { indexLongGrams, longGramBytes, prepareSearch } from './search';

/** What a parser returns in place of a position. */
export const PAUSED: i32 = -1;
/** This many take about 6 ms, and indexing the text again takes under 1 ms. */
const STEPS_PER_CALL: i32 = 1 << 20;

/** The address and size of the parser's work so far, the length of the long grams, and three words of the parser's own. */
export const PROGRESS_BYTES: i32 = 24;
export const PROGRESS: usize = memory.data(PROGRESS_BYTES, 16);
const OWN_WORDS: usize = PROGRESS + 12;

let isResuming: bool = false;

/** Says that the next call of a parser goes on from PROGRESS. */
export function resumeParse(): void {
  isResuming = true;
}

/** Prepares the search, and returns whether the parse is a resumed one. */
export function beginOrResume(): bool {
  const resumes = isResuming;
  isResuming = false;
  prepareSearch();
  if (resumes && load<i32>(PROGRESS, 8) !== 0) indexLongGrams(load<i32>(PROGRESS, 8));
  return resumes;
}

// @inline
export function mustPause(): bool {
  return wastedSteps + otherSteps > STEPS_PER_CALL;
}

/** The parser's work so far lies from `start` to `end`. */
export function pause(start: usize, end: usize): i32 {
  store<usize>(PROGRESS, start);
  store<usize>(PROGRESS, end - start, 4);
  store<i32>(PROGRESS, longGramBytes, 8);
  return PAUSED;
}

// @inline
export function saveWord(index: i32, value: i32): void {
  store<i32>(index << 2, value, OWN_WORDS);
}

// @inline
export function savedWord(index: i32): i32 {
  return load<i32>(index << 2, OWN_WORDS);
}

/** For a parser whose only state is its matches so far: begins them, or goes on with them. Returns which. */
export function beginOrResumeMatches(): bool {
  const resumes = beginOrResume();
  closeParse(MATCHES + (resumes ? load<usize>(PROGRESS, 4) : 0), resumes ? savedWord(0) : START);
  return resumes;
}

/** What such a parser returns. */
export function endOrPauseMatches(stop: i32): i32 {
  if (parsedEnd >= stop) return parsedEnd;
  saveWord(0, parsedEnd);
  return pause(MATCHES, matchesEnd);
}
