// Decodes a block. Each lane simply reads the next digits when its interval has room for them.
import { reverseInto } from '../bit-reader';
import { SLACK } from '../memory';
import {
  CURSOR,
  isPinned,
  LANE_BYTES,
  LANES,
  LOW,
  lanesEnd,
  MAX_LANES,
  MAX_SYMBOLS,
  nextLane,
  openLanes,
  passTurnTo,
  SCRATCH,
  SPAN,
  settledBits,
  sizeBelowBoundary,
} from './lanes';
import {
  FREQUENCIES,
  GROUP_SUMS,
  INCREMENT,
  MODEL_BYTES,
  MODELS,
  STEPS,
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

/**
 * Finds the last of 16 rising sums that is at most `target`, and counts the symbol in those after it.
 * The comparison itself is the mask for that, so the next symbol need not wait for this one's rank.
 */
// @inline
function searchAndCount(sums: usize, target: u32, increments: v128): i32 {
  const targets = i16x8.splat(i16(target));
  const first = v128.load(sums);
  const second = v128.load(sums, 16);
  const firstReached = i16x8.le_u(first, targets);
  const secondReached = i16x8.le_u(second, targets);
  v128.store(sums, i16x8.add(first, v128.andnot(increments, firstReached)));
  v128.store(sums, i16x8.add(second, v128.andnot(increments, secondReached)), 16);
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(firstReached, secondReached))) - 1;
}

/**
 * One symbol for each lane from `first` up to `end`. A symbol's steps depend on one another for a
 * hundred cycles, so each is taken for all these lanes before the next. That is a third faster.
 */
// @inline
function decodeRound(model: usize, first: usize, end: usize, out: usize, firstTotal: u32): bool {
  for (let lane = first, total = firstTotal; lane < end; lane += LANE_BYTES, total += INCREMENT) {
    const step = load<u32>(lane, SPAN) / total;
    const target = load<u32>(lane, CURSOR) / step;
    if (target >= total) return false;
    store<u32>(lane, step, SPAN);
    store<u32>(lane, target, SCRATCH);
  }

  const increments = v128.load(STEPS + 16);
  for (let lane = first, at = out; lane < end; lane += LANE_BYTES, at++) {
    const target = load<u32>(lane, SCRATCH);
    const group = searchAndCount(model + GROUP_SUMS, target, increments);
    const belowGroup = u32(load<u16>(model + (group << 1), GROUP_SUMS));
    const symbol = (group << 4) + searchAndCount(model + SYMBOL_SUMS + (group << 5), target - belowGroup, increments);
    const frequency = load<u16>(model + (symbol << 1), FREQUENCIES);
    store<u16>(model + (symbol << 1), frequency + INCREMENT, FREQUENCIES);
    store<u16>(lane, belowGroup + load<u16>(model + (symbol << 1), SYMBOL_SUMS), SCRATCH);
    store<u16>(lane, frequency, SCRATCH + 2);
    store<u8>(at, symbol);
  }

  let input = digits;
  for (let lane = first; lane < end; lane += LANE_BYTES) {
    const step = load<u32>(lane, SPAN);
    const skipped = step * load<u16>(lane, SCRATCH);
    const low = load<u32>(lane, LOW) + skipped;
    const gap = load<u32>(lane, CURSOR) - skipped;
    let size = step * load<u16>(lane, SCRATCH + 2);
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
  }
  digits = input;
  return true;
}

function decodeRun(model: usize, from: usize, to: usize): bool {
  let lane = nextLane;
  let total = load<u32>(model, TOTAL);
  for (let at = from; at < to; ) {
    const symbols = min(u32(lanesEnd - lane) / LANE_BYTES, u32(to - at));
    const end = lane + symbols * LANE_BYTES;
    if (!decodeRound(model, lane, end, at, total)) return false;
    at += symbols;
    total += symbols * INCREMENT;
    lane = select(LANES, end, end === lanesEnd);
  }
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
