// What symbols would cost in a code that is fitted to their counts.
import { LITERAL_SLOTS } from './alphabet';
import { COUNTS_BYTES } from './items';

/** Within 0.01 of the true value: the exponent, and a parabola through the mantissa. */
// @inline
export function log2(values: v128): v128 {
  const one = f32x4.splat(1);
  const fraction = f32x4.sub(v128.or(v128.and(values, i32x4.splat(0x7fffff)), one), one);
  const bulge = f32x4.mul(f32x4.mul(fraction, f32x4.sub(one, fraction)), f32x4.splat(0.3466));
  return f32x4.add(
    f32x4.add(f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(values, 23), i32x4.splat(127))), fraction),
    bulge,
  );
}

// @inline
function total(lanes: v128): f32 {
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** A header spends about this much on each symbol that is used, and on the rest of a code. */
const BITS_FOR_SYMBOL: f32 = 3;
const BITS_FOR_CODE: f32 = 80;

function codeBits(counts: usize, end: usize): f32 {
  let symbols = f32x4.splat(0);
  let weighted = symbols;
  let used = symbols;
  for (let at = counts; at < end; at += 16) {
    const four = f32x4.convert_i32x4_s(v128.load(at));
    symbols = f32x4.add(symbols, four);
    weighted = f32x4.add(weighted, f32x4.mul(four, log2(four)));
    used = f32x4.add(used, f32x4.pmin(four, f32x4.splat(1)));
  }
  const count = total(symbols);
  const entropy = count * f32x4.extract_lane(log2(f32x4.splat(count)), 0) - total(weighted);
  return entropy + BITS_FOR_SYMBOL * total(used) + BITS_FOR_CODE;
}

/** The bits of a dynamic block with these counts, but for the extra bits, which no choice of blocks changes. */
export function estimateBits(counts: usize): f32 {
  const distances = counts + 4 * LITERAL_SLOTS;
  return codeBits(counts, distances) + codeBits(distances, counts + COUNTS_BYTES);
}
