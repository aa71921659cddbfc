// Recognises two kinds of data on which a parse's usual rules waste bits. Literals that differ by their place in a
// 4-byte word are split into four columns. In text of few letters, short matches are dropped.
import { buildCodeLengths } from '../huffman/code-lengths';
import { distanceOf, lengthOf, MATCH_BYTES, MATCHES, matchesEnd, positionOf } from '../lz/matches';
import { textEnd } from '../lz/rules';
import { TEXT } from '../memory';
import { CODE_BITS, PLANES } from './alphabet';
import { COUNTS, clearTables, countSymbols, TABLE_BYTES, tallyFour } from './histogram';
import { literalCount, matchCount } from './symbols';

/** Fewer literals than this could not pay for three more codes. */
const MIN_LITERALS: i32 = 4096;
const SAMPLED_WORDS: i32 = 768;

/** Even random bytes seem to differ by about this much in a sample. */
const CHANCE_BITS: i32 = 700;
/** A match that is trimmed for the planes leaves a byte or two more as literals. */
const MATCH_LOSS_BITS: i32 = 12;
/** What three more descriptions take. */
const PLANES_BITS: i32 = 2048;

/** Each count times its logarithm, in 256ths. A float's bits are its logarithm to within a tenth. */
// @inline
function weights(counts: v128): v128 {
  return i32x4.mul(counts, i32x4.sub(i32x4.shr_u(f32x4.convert_i32x4_s(counts), 15), i32x4.splat(127 << 8)));
}

/**
 * Samples and other binary numbers have few matches, but their high and low bytes differ in kind, and
 * gain from a code each. This compares the entropy of a sample of the literals, together and in planes.
 */
export function wantsPlanes(start: i32): bool {
  if (literalCount < MIN_LITERALS || literalCount < 6 * matchCount) return false;
  clearTables(256);
  // An odd count of words meets every field of a record.
  const stride = PLANES * (((textEnd - start) / (PLANES * SAMPLED_WORDS)) | 1);
  let words = 0;
  for (let at = start, match = MATCHES; at + PLANES <= textEnd; at += stride) {
    while (match < matchesEnd && positionOf(match) + lengthOf(match) <= at) match += MATCH_BYTES;
    if (match < matchesEnd && positionOf(match) < at + PLANES) continue;
    tallyFour(TEXT + at);
    words++;
  }
  if (words < SAMPLED_WORDS / 8) return false;
  let saving = i32x4.splat(0);
  for (let slot = 0; slot < 4 * 256; slot += 16) {
    let together = i32x4.splat(0);
    for (let plane = 0; plane < PLANES; plane++) {
      const counts = v128.load(plane * TABLE_BYTES + slot, COUNTS);
      saving = i32x4.add(saving, weights(counts));
      together = i32x4.add(together, counts);
    }
    saving = i32x4.sub(saving, weights(together));
  }
  saving = i32x4.add(saving, i32x4.shuffle(saving, saving, 2, 3, 0, 1));
  const savedBits = ((i32x4.extract_lane(saving, 0) + i32x4.extract_lane(saving, 1)) >> 8) + 2 * PLANES * words;
  const costBits = MATCH_LOSS_BITS * matchCount + PLANES_BITS;
  return i64(savedBits - CHANCE_BITS) * literalCount > i64(PLANES * words) * costBits;
}

/** A match this long pays even where a literal takes one bit. */
export const SURE_LENGTH: i32 = 32;
const SAMPLED_BYTES: i32 = 48;
const FEW_LETTERS: i32 = 8;
/** The costs are compared over this much of the block's start. */
const JUDGED_BYTES: i32 = 8192;
const TRIAL_LENGTHS: usize = memory.data(256, 16);
/** About what a match takes besides the logarithm of a new distance. */
const MATCH_BITS: i32 = 7;

/** In text of few letters, such as DNA, short matches occur by chance and cost more than their literals. */
export function prefersLiterals(start: i32): bool {
  const bytes = textEnd - start;
  if (bytes < SAMPLED_BYTES) return false;
  let letters: u64 = 0;
  for (let sample = 0; sample < SAMPLED_BYTES; sample++) {
    letters |= u64(1) << load<u8>(start + (sample * bytes) / SAMPLED_BYTES, TEXT);
  }
  if (i32(popcnt(letters)) > FEW_LETTERS) return false;

  const judgedBytes = min(bytes, JUDGED_BYTES);
  let matchedBytes = 0;
  let matchBits = 0;
  let latest = 1;
  for (let match = MATCHES; match < matchesEnd && positionOf(match) < start + judgedBytes; match += MATCH_BYTES) {
    const isShort = lengthOf(match) < SURE_LENGTH;
    const distance = distanceOf(match);
    matchedBytes += select(lengthOf(match), 0, isShort);
    matchBits += select(MATCH_BITS + select(0, 31 - clz(distance), distance === latest), 0, isShort);
    latest = distance;
  }
  if (2 * matchedBytes < judgedBytes) return false;
  countSymbols(TEXT + start, judgedBytes, 256);
  return buildCodeLengths(COUNTS, 256, CODE_BITS, TRIAL_LENGTHS) * matchedBytes < matchBits * judgedBytes;
}
