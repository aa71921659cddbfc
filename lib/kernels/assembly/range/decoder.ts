// Decodes a block. Each lane simply reads the next digits when its interval has room for them.
import { reverseInto } from '../bit-reader';
import { SLACK } from '../memory';
import {
  CURSOR,
  isPinned,
  LANE_BYTES,
  LANES,
  LOW,
  laneAfter,
  lanesEnd,
  MAX_LANES,
  MAX_SYMBOLS,
  nextLane,
  openLanes,
  passTurnTo,
  SPAN,
  settledBits,
  sizeBelowBoundary,
} from './lanes';
import {
  count,
  FREQUENCIES,
  GROUP_SUMS,
  INCREMENT,
  MODEL_BYTES,
  MODELS,
  SYMBOL_SUMS,
  settle,
  symbolsUntilHalving,
  TOTAL,
} from './model';

/** The digits, reversed, with room below for the most that any block could ask for. */
const DIGITS_BYTES: i32 = 3 * MAX_SYMBOLS + 4 * MAX_LANES + SLACK;
const DIGITS_END: usize = memory.data(DIGITS_BYTES, 64) + DIGITS_BYTES;

/** The word that has the next digit on top. */
let digits: usize = 0;
let digitsEnd: usize = 0;

export function startDecoding(lanes: i32, symbols: i32, address: usize, bytes: i32): void {
  reverseInto(DIGITS_END, address, bytes);
  digits = DIGITS_END - 4;
  digitsEnd = digits - bytes;
  openLanes(lanes, symbols);
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES, digits -= 4) store<u32>(lane, load<u32>(digits), CURSOR);
}

/** The last of 16 rising sums that is at most `target`. */
// @inline
function rankAmong(sums: usize, target: u32): i32 {
  const targets = i16x8.splat(i16(target));
  const reached = i8x16.narrow_i16x8_s(i16x8.le_u(v128.load(sums), targets), i16x8.le_u(v128.load(sums, 16), targets));
  return popcnt(i8x16.bitmask(reached)) - 1;
}

function decodeRun(model: usize, from: usize, to: usize): bool {
  const end = lanesEnd;
  let lane = nextLane;
  let input = digits;
  let total = load<u32>(model, TOTAL);
  for (let at = from; at < to; at++, total += INCREMENT) {
    const step = load<u32>(lane, SPAN) / total;
    let gap = load<u32>(lane, CURSOR);
    const target = gap / step;
    if (target >= total) return false;
    const group = rankAmong(model + GROUP_SUMS, target);
    const belowGroup = u32(load<u16>(model + (group << 1), GROUP_SUMS));
    const symbol = (group << 4) + rankAmong(model + SYMBOL_SUMS + (group << 5), target - belowGroup);
    const frequency = u32(load<u16>(model + (symbol << 1), FREQUENCIES));
    const skipped = step * (belowGroup + load<u16>(model + (symbol << 1), SYMBOL_SUMS));
    count(model, symbol, frequency);
    store<u8>(at, symbol);

    const low = load<u32>(lane, LOW) + skipped;
    gap -= skipped;
    let size = step * frequency;
    let bits = settledBits(low, size);
    if (isPinned(size, bits)) {
      size = sizeBelowBoundary(low, bits);
      if (gap >= size) return false;
      bits = settledBits(low, size);
    }
    store<u32>(lane, low << bits, LOW);
    store<u32>(lane, (size << bits) - 1, SPAN);
    store<u32>(lane, (gap << bits) | ((load<u32>(input) >> 8) >> (24 - bits)), CURSOR);
    input -= bits >> 3;
    lane = laneAfter(lane, end);
  }
  digits = input;
  passTurnTo(lane);
  return true;
}

/** False if the digits are not an encoder's. */
export function decodeSymbols(modelIndex: i32, address: usize, symbols: i32): bool {
  const model = MODELS + modelIndex * MODEL_BYTES;
  for (let done = 0; done < symbols; ) {
    const run = min(symbols - done, symbolsUntilHalving(model));
    if (digits < digitsEnd || !decodeRun(model, address + done, address + done + run)) return false;
    settle(model, run);
    done += run;
  }
  return true;
}

/** An encoder ends each lane on the low end of its interval, with no digit to spare. */
export function finishDecoding(): bool {
  let gaps: u32 = 0;
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) gaps |= load<u32>(lane, CURSOR);
  return gaps === 0 && digits === digitsEnd;
}
