// The quickest parse: from repeat to repeat, each taken as far as it goes. Seeking 4 bytes rather than 3 gives
// fewer, longer matches, and on most data less output.
import { agreeing, commonLength } from './compare';
import { closeLanes, LANE_BYTES, LANES, openLanes, takeToken } from './lanes';
import { findRepeats, REPEATS_IN_VIEW, repeatDistance, repeatsFrom } from './repeats';
import { maxLength, minDistance, textStart } from './rules';

// @inline
function advance(lane: usize, start: i32, end: i32): void {
  const repeats = repeatsFrom(start);
  if (repeats === 0) {
    store<i32>(lane, start + REPEATS_IN_VIEW);
    return;
  }
  const position = start + i32(ctz(repeats));
  const distance = repeatDistance(position);
  const room = min(maxLength, end - position);
  let length = agreeing(position - distance, position);
  if (length === 16) length = commonLength(position - distance, position, room);
  takeToken(lane, position, min(length, room), distance);
}

export function parseQuickest(stop: i32): i32 {
  findRepeats();
  const lanesEnd = openLanes(textStart + minDistance, stop);
  for (let busy = true; busy; ) {
    busy = false;
    for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
      const position = load<i32>(lane);
      const end = load<i32>(lane, 4);
      if (position >= end) continue;
      busy = true;
      advance(lane, position, end);
    }
  }
  return closeLanes(lanesEnd, stop);
}
