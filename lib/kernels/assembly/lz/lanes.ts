// A token's probes wait on one another, so in the quick parses four quarters of the text take turns and overlap.
import { START } from '../memory';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from './matches';
import { minLength } from './rules';

/** A lane's words are its position, its end, the addresses of its next match and its first, its start, and three spare. */
export const LANE_BYTES: i32 = 32;
const MAX_LANES: i32 = 4;
export const LANES: usize = memory.data(MAX_LANES * LANE_BYTES, 64);
/** A lane's end cuts a match, which a short text would feel. */
const MIN_BYTES_TO_SPLIT: i32 = 8192;

/** Shares out the positions from `first` to `stop`, and the room at `matches`. Returns the address after the last lane. */
export function openLanes(first: i32, stop: i32, matches: usize): usize {
  const lanes = stop - START < MIN_BYTES_TO_SPLIT ? 1 : MAX_LANES;
  const share = (stop - START + lanes - 1) / lanes;
  for (let number = 0; number < lanes; number++) {
    const lane = LANES + number * LANE_BYTES;
    store<i32>(lane, max(START + share * number, first));
    store<i32>(lane, load<i32>(lane), 16);
    store<i32>(lane, min(START + share * (number + 1), stop), 4);
    store<usize>(lane, matches + share * number * MATCH_BYTES, 8);
    store<usize>(lane, matches + share * number * MATCH_BYTES, 12);
  }
  return LANES + lanes * LANE_BYTES;
}

/** Moves a lane past a match, or past one literal if that is too short. It has no branch, which would often miss. */
// @inline
export function takeToken(lane: usize, position: i32, length: i32, distance: i32): void {
  const found = length >= minLength;
  const match = load<usize>(lane, 8);
  putMatch(match, position, length, distance);
  store<usize>(lane, match + select(MATCH_BYTES, 0, found), 8);
  store<i32>(lane, position + select(length, 1, found));
}

/** Joins the lanes' matches into one parse. */
export function closeLanes(lanesEnd: usize, stop: i32): i32 {
  let end = MATCHES;
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
    const first = load<usize>(lane, 12);
    const bytes = load<usize>(lane, 8) - first;
    memory.copy(end, first, bytes);
    end += bytes;
  }
  return closeParse(end, stop);
}
