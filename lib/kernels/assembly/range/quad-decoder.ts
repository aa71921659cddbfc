// Decodes four lanes at a time, as one vector: a quad. Only the search of the model goes symbol by
// symbol, because each symbol changes the model. A round first searches for all its lanes, and then narrows
// and divides for all its quads, so that their long waits overlap.
import { digits, readDigitsTo } from './digits';
import { CURSOR, LANE_BYTES, LANES, LOW, lanesEnd, MAX_LANES, SPAN } from './lanes';
import { INCREMENT } from './model';
import { searchRound } from './symbol-search';

/** Each of these has a word for every lane, so a quad's words form a vector. */
const LOWS: usize = memory.data(4 * MAX_LANES, 64);
const GAPS: usize = memory.data(4 * MAX_LANES, 64);
const SPANS: usize = memory.data(4 * MAX_LANES, 64);
const STEP_SIZES: usize = memory.data(4 * MAX_LANES, 64);
/** A lane's target, and then what the search found for it. */
const TARGETS: usize = memory.data(4 * MAX_LANES, 64);
const QUAD_BYTES: i32 = 16;

// A row says what to do when the four lanes settle 0 to 3 digits each. Two bits a lane make its number.
/** The swizzle that shifts each lane left by its digits. */
const SHIFT: i32 = 0;
/** The swizzle that deals the next digits to the lanes. */
const DEAL: i32 = 16;
/** For each lane, the bits below its first unsettled digit. */
const UNSETTLED: i32 = 32;
const DIGIT_COUNT: i32 = 48;
const ROW_BITS: i32 = 6;
const ROWS: usize = memory.data(256 << ROW_BITS, 64);
/** Two lanes' part of a row's number, for each set of their eight bytes that agree. */
const HALF_ROWS: usize = memory.data(256, 64);
const NO_BYTE: i32 = 0x80;

let hasTables: bool = false;

function buildTables(): void {
  for (let number = 0; number < 256; number++) {
    store<u8>(number, min(clz(~(number << 28)), 3) | (min(clz(~(number << 24)), 3) << 2), HALF_ROWS);
    const row = ROWS + (number << ROW_BITS);
    let dealt = 0;
    for (let lane = 0; lane < 4; lane++) {
      const settled = (number >> (2 * lane)) & 3;
      dealt += settled;
      for (let byte = 0, at = 4 * lane; byte < 4; byte++, at++) {
        store<u8>(row + at, byte < settled ? NO_BYTE : at - settled, SHIFT);
        store<u8>(row + at, byte < settled ? 16 - dealt + byte : NO_BYTE, DEAL);
      }
      store<u32>(row + 4 * lane, 0xffffff >> (8 * settled), UNSETTLED);
    }
    store<i32>(row, dealt, DIGIT_COUNT);
  }
  hasTables = true;
}

// V8 rebuilds a vector constant on every use, and a load is cheaper.
/** In the doubles from 2^52 on, the low 32 bits are a whole number's. */
const TWO_TO_52: usize = memory.data<f64>([2 ** 52, 2 ** 52], 16);
const HALF_BELOW_TWO_TO_52: usize = memory.data<f64>([2 ** 52 - 0.5, 2 ** 52 - 0.5], 16);
const ONES: usize = memory.data<f64>([1, 1], 16);
const TWO_TO_52_HIGH: usize = memory.data<u32>([0x43300000, 0x43300000, 0x43300000, 0x43300000], 16);
const LOW_HALVES: usize = memory.data<u32>([0xffff, 0xffff, 0xffff, 0xffff], 16);
const MINUS_ONES: usize = memory.data<i32>([-1, -1, -1, -1], 16);
const TWO_INCREMENTS: usize = memory.data<f64>([2 * INCREMENT, 2 * INCREMENT], 16);

/** Divides two whole numbers, each given as the low half of a double of 2^52. Doubles do that exactly. */
// @inline
function quotients(dividends: v128, divisors: v128): v128 {
  return f64x2.floor(f64x2.div(f64x2.sub(dividends, v128.load(TWO_TO_52)), divisors));
}

/**
 * The same for totals, which are known early, so that a dividend waits only for a product. Adding a half
 * to the dividend keeps the product further from a whole number than its rounding can move it.
 */
// @inline
function quotientsByTotals(dividends: v128, totals: v128): v128 {
  const reciprocals = f64x2.div(v128.load(ONES), totals);
  return f64x2.floor(f64x2.mul(f64x2.sub(dividends, v128.load(HALF_BELOW_TWO_TO_52)), reciprocals));
}

// @inline
function toIntegers(first: v128, second: v128): v128 {
  const magic = v128.load(TWO_TO_52);
  return v128.shuffle<u32>(f64x2.add(first, magic), f64x2.add(second, magic), 0, 2, 4, 6);
}

/** Finds the steps and targets for a quad's next symbols. Takes its first two totals, and returns the next quad's. */
// @inline
function aim(quad: usize, spans: v128, gaps: v128, totals: v128): v128 {
  const high = v128.load(TWO_TO_52_HIGH);
  const laterTotals = f64x2.add(totals, v128.load(TWO_INCREMENTS));
  const steps = quotientsByTotals(v128.shuffle<u32>(spans, high, 0, 4, 1, 5), totals);
  const laterSteps = quotientsByTotals(v128.shuffle<u32>(spans, high, 2, 6, 3, 7), laterTotals);
  const targets = quotients(v128.shuffle<u32>(gaps, high, 0, 4, 1, 5), steps);
  const laterTargets = quotients(v128.shuffle<u32>(gaps, high, 2, 6, 3, 7), laterSteps);
  v128.store(quad, toIntegers(steps, laterSteps), STEP_SIZES);
  v128.store(quad, toIntegers(targets, laterTargets), TARGETS);
  return f64x2.add(laterTotals, v128.load(TWO_INCREMENTS));
}

/** The row for the intervals from `lows` to `lows` + `lasts`. */
// @inline
function rowFor(lows: v128, lasts: v128): usize {
  const agreeing = i8x16.bitmask(i8x16.eq(lows, i32x4.add(lows, lasts)));
  return (usize(load<u8>(agreeing & 0xff, HALF_ROWS)) + (usize(load<u8>(agreeing >> 8, HALF_ROWS)) << 4)) << ROW_BITS;
}

function decodeAimed(from: usize, to: usize, quadsEnd: usize, firstTotals: v128): bool {
  let totals = firstTotals;
  let input = digits - 16;
  let faults = i32x4.splat(0);
  for (let out = from; out < to; out += quadsEnd >> 2) {
    searchRound(out, TARGETS, TARGETS + quadsEnd, 4);
    let quad: usize = 0;
    do {
      const minusOnes = v128.load(MINUS_ONES);
      const found = v128.load(quad, TARGETS);
      const steps = v128.load(quad, STEP_SIZES);
      const skipped = i32x4.mul(steps, i32x4.shr_u(found, 16));
      const lows = i32x4.add(v128.load(quad, LOWS), skipped);
      let gaps = i32x4.sub(v128.load(quad, GAPS), skipped);
      let sizes = i32x4.mul(steps, v128.and(found, v128.load(LOW_HALVES)));
      let lasts = i32x4.add(sizes, minusOnes);
      let row = rowFor(lows, lasts);
      let shift = v128.load(row, ROWS + SHIFT);
      let spans = i32x4.add(i8x16.swizzle(sizes, shift), minusOnes);
      const arePinned = i32x4.eq(i32x4.min_u(spans, v128.load(LOW_HALVES)), spans);
      if (v128.any_true(arePinned)) {
        lasts = v128.bitselect(v128.andnot(v128.load(row, ROWS + UNSETTLED), lows), lasts, arePinned);
        sizes = i32x4.sub(lasts, minusOnes);
        row = rowFor(lows, lasts);
        shift = v128.load(row, ROWS + SHIFT);
        spans = i32x4.add(i8x16.swizzle(sizes, shift), minusOnes);
      }
      // A code outside its interval does no harm to what follows, so it is reported at the end.
      faults = v128.or(faults, v128.xor(i32x4.min_u(gaps, lasts), gaps));
      gaps = v128.or(i8x16.swizzle(gaps, shift), i8x16.swizzle(v128.load(input), v128.load(row, ROWS + DEAL)));
      input -= load<usize>(row, ROWS + DIGIT_COUNT);
      v128.store(quad, i8x16.swizzle(lows, shift), LOWS);
      v128.store(quad, spans, SPANS);
      v128.store(quad, gaps, GAPS);
      totals = aim(quad, spans, gaps, totals);
      quad += QUAD_BYTES;
    } while (quad < quadsEnd);
  }
  readDigitsTo(input + 16);
  return !v128.any_true(faults);
}

// @inline
function slotOf(lane: usize): usize {
  return ((lane - LANES) / LANE_BYTES) << 2;
}

/**
 * Decodes whole rounds of a count of lanes that four divides, from the first lane on. The model must
 * not halve meanwhile. False if the digits are not an encoder's.
 */
export function decodeQuads(from: usize, to: usize, total: u32): bool {
  if (!hasTables) buildTables();
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
    store<u32>(slotOf(lane), load<u32>(lane, LOW), LOWS);
    store<u32>(slotOf(lane), load<u32>(lane, SPAN), SPANS);
    store<u32>(slotOf(lane), load<u32>(lane, CURSOR), GAPS);
  }
  const quadsEnd = slotOf(lanesEnd);
  let totals = f64x2(f64(total), f64(total + INCREMENT));
  for (let quad: usize = 0; quad < quadsEnd; quad += QUAD_BYTES) {
    totals = aim(quad, v128.load(quad, SPANS), v128.load(quad, GAPS), totals);
  }
  const isValid = decodeAimed(from, to, quadsEnd, totals);
  for (let lane = LANES; lane < lanesEnd; lane += LANE_BYTES) {
    store<u32>(lane, load<u32>(slotOf(lane), LOWS), LOW);
    store<u32>(lane, load<u32>(slotOf(lane), SPANS), SPAN);
    store<u32>(lane, load<u32>(slotOf(lane), GAPS), CURSOR);
  }
  return isValid;
}
