// The quickest parse: from repeat to repeat, each taken as far as it goes. Seeking 4 bytes rather than 3 gives
// fewer, longer matches, and on most data less output.
import { agreeing, commonLength } from './compare';
import { takeToken } from './lanes';
import { REPEATS_IN_VIEW, repeatDistance, repeatsFrom } from './repeats';
import { maxLength } from './rules';

// @inline
export function advanceToRepeat(lane: usize, start: i32, end: i32): void {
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
