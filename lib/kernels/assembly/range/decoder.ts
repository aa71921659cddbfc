// Decodes a block. Each lane simply reads the next digits when its interval has room for them.
import { digits, digitsEnd, loadDigits, readDigitsTo } from './digits';
import {
  CURSOR,
  isPinned,
  LANE_BYTES,
  LANES,
  LOW,
  lanesEnd,
  nextLane,
  openLanes,
  passTurnTo,
  SCRATCH,
  SPAN,
  settledBits,
  sizeBelowBoundary,
} from './lanes';
import { INCREMENT, MODEL_BYTES, MODELS, settle, symbolsUntilHalving, TOTAL } from './model';
import { decodeQuads } from './quad-decoder';
import { MODEL, searchRound } from './symbol-search';

/** Fewer symbols than this do not repay moving the lanes into vectors. It is a round of the most lanes. */
const MIN_QUAD_SYMBOLS: u32 = 32;

export function startDecoding(lanes: i32, symbols: i32, address: usize, bytes: i32): void {
  loadDigits(address, bytes);
  openLanes(lanes, symbols);
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
    readDigitsTo(digits - 4);
    store<u32>(lane, load<u32>(digits), CURSOR);
  }
}

/**
 * One symbol for each lane from `first` up to `end`. A symbol's steps depend on one another for a
 * hundred cycles, so each is taken for all these lanes before the next. That is a third faster.
 */
// @inline
function decodeRound(first: usize, end: usize, out: usize, firstTotal: u32): bool {
  for (let lane = first, total = firstTotal; lane < end; lane += LANE_BYTES, total += INCREMENT) {
    const step = load<u32>(lane, SPAN) / total;
    const target = load<u32>(lane, CURSOR) / step;
    if (target >= total) return false;
    store<u32>(lane, step, SPAN);
    store<u32>(lane, target, SCRATCH);
  }

  searchRound(out, first + SCRATCH, end, LANE_BYTES);

  let input = digits - 4;
  for (let lane = first; lane < end; lane += LANE_BYTES) {
    const step = load<u32>(lane, SPAN);
    const found = load<u32>(lane, SCRATCH);
    const skipped = step * (found >> 16);
    const low = load<u32>(lane, LOW) + skipped;
    const gap = load<u32>(lane, CURSOR) - skipped;
    let size = step * (found & 0xffff);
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
  readDigitsTo(input + 4);
  return true;
}

function decodeRun(from: usize, to: usize): bool {
  let lane = nextLane;
  let total = load<u32>(MODEL + TOTAL);
  const lanes = u32(lanesEnd - LANES) / LANE_BYTES;
  for (let at = from; at < to; ) {
    let symbols = u32(to - at);
    if (lane === LANES && (lanes & 3) === 0 && symbols >= MIN_QUAD_SYMBOLS) {
      symbols -= symbols % lanes;
      if (!decodeQuads(at, at + symbols, total)) return false;
    } else {
      symbols = min(u32(lanesEnd - lane) / LANE_BYTES, symbols);
      const end = lane + symbols * LANE_BYTES;
      if (!decodeRound(lane, end, at, total)) return false;
      lane = select(LANES, end, end === lanesEnd);
    }
    at += symbols;
    total += symbols * INCREMENT;
  }
  passTurnTo(lane);
  return true;
}

/** False if the digits are not an encoder's. */
export function decodeSymbols(modelIndex: i32, address: usize, symbols: i32): bool {
  const model = MODELS + modelIndex * MODEL_BYTES;
  memory.copy(MODEL, model, MODEL_BYTES);
  for (let done = 0; done < symbols; ) {
    const run = min(symbols - done, symbolsUntilHalving(MODEL));
    if (digits < digitsEnd || !decodeRun(address + done, address + done + run)) return false;
    settle(MODEL, run);
    done += run;
  }
  memory.copy(model, MODEL, MODEL_BYTES);
  return true;
}

/** An encoder ends each lane on the low end of its interval, with no digit to spare. */
export function finishDecoding(): bool {
  let gaps: u32 = 0;
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) gaps |= load<u32>(lane, CURSOR);
  return gaps === 0 && digits === digitsEnd;
}
