// Codes a block in two passes. The first fills the paper's data queues, and notes each symbol's count
// of digits, which is its index queue. The second merges them in the order that a decoder will ask.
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
  frequencyBelow,
  INCREMENT,
  MODEL_BYTES,
  MODELS,
  settle,
  symbolsUntilHalving,
  TOTAL,
} from './model';

// A data queue grows downwards, so that a plain store puts a word's top digit first.
const DATA_QUEUES_BYTES: i32 = 3 * MAX_SYMBOLS + 16 * MAX_LANES;
const DATA_QUEUES: usize = memory.data(DATA_QUEUES_BYTES, 64);
const DIGIT_COUNTS: usize = memory.data(MAX_SYMBOLS, 64);

let queueBytes: i32 = 0;
let countsEnd: usize = 0;

// @inline
function queueStart(lane: usize): usize {
  return DATA_QUEUES + (i32(lane - LANES) / LANE_BYTES + 1) * queueBytes - 4;
}

export function startEncoding(lanes: i32, symbols: i32): void {
  queueBytes = 3 * (symbols / openLanes(lanes, symbols)) + 16;
  countsEnd = DIGIT_COUNTS;
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) store<usize>(lane, queueStart(lane), CURSOR);
}

function encodeRun(model: usize, from: usize, to: usize): void {
  const end = lanesEnd;
  const toCount = countsEnd - from;
  let lane = nextLane;
  let total = load<u32>(model, TOTAL);
  for (let at = from; at < to; at++, total += INCREMENT) {
    const symbol = i32(load<u8>(at));
    const frequency = u32(load<u16>(model + (symbol << 1), FREQUENCIES));
    const step = load<u32>(lane, SPAN) / total;
    const low = load<u32>(lane, LOW) + step * frequencyBelow(model, symbol);
    let size = step * frequency;
    let bits = settledBits(low, size);
    if (isPinned(size, bits)) {
      size = sizeBelowBoundary(low, bits);
      bits = settledBits(low, size);
    }
    const cursor = load<usize>(lane, CURSOR);
    store<u32>(cursor, low);
    store<usize>(lane, cursor - (bits >> 3), CURSOR);
    store<u8>(at + toCount, bits >> 3);
    store<u32>(lane, low << bits, LOW);
    store<u32>(lane, (size << bits) - 1, SPAN);
    count(model, symbol, frequency);
    lane = laneAfter(lane, end);
  }
  countsEnd += to - from;
  passTurnTo(lane);
}

export function encodeSymbols(modelIndex: i32, address: usize, symbols: i32): void {
  const model = MODELS + modelIndex * MODEL_BYTES;
  for (let done = 0; done < symbols; ) {
    const run = min(symbols - done, symbolsUntilHalving(model));
    encodeRun(model, address + done, address + done + run);
    settle(model, run);
    done += run;
  }
}

/** Returns the address after the merged digits. */
export function finishEncoding(address: usize): usize {
  const end = lanesEnd;
  let out = address;
  for (let lane = LANES; lane < end; lane += LANE_BYTES, out += 4) {
    store<u32>(load<usize>(lane, CURSOR), load<u32>(lane, LOW));
    store<u32>(out, bswap<u32>(load<u32>(queueStart(lane))));
    store<usize>(lane, queueStart(lane) - 4, CURSOR);
  }
  for (let at = DIGIT_COUNTS, last = countsEnd, lane = LANES; at < last; at++, lane = laneAfter(lane, end)) {
    const digits = load<u8>(at);
    const cursor = load<usize>(lane, CURSOR);
    store<u32>(out, bswap<u32>(load<u32>(cursor)));
    store<usize>(lane, cursor - digits, CURSOR);
    out += digits;
  }
  return out;
}
