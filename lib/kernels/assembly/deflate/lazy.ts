// The parse of levels 2 to 7. Like zlib's, it is lazy: it gives up a match for a better one that starts a little later.
//
// zlib walks a whole hash chain at a position, and then another at the next one. Here a few probes of the position's
// own chain find a first match. Any better one, whether it starts here or one or two bytes on, must contain the gram
// that ends on the byte where that match failed. So the search hops to that gram's chain, which is usually short, and
// compares its candidates with the first two bytes forgiven. One walk thus finds both longer and later matches.
import { commonLength } from '../lz/compare';
import { closeParse, MATCH_BYTES, MATCHES, putMatch } from '../lz/matches';
import { buildRecentIndex, earlier, RECENT_INDEX_BYTES } from '../lz/recent-index';
import { maxDistance, minLength, textEnd, textStart } from '../lz/rules';
import { START, TEXT } from '../memory';
import { MAX_LENGTH, WINDOW_BYTES } from './alphabet';

export const CHAINS: usize = memory.data(RECENT_INDEX_BYTES, 64);
const USUAL_GRAM_BYTES: i32 = 4;
/** Where there are few letters, as in DNA, literals are so cheap that a shorter match would not pay. */
const FEW_LETTERS_GRAM_BYTES: i32 = 8;
const FEW_LETTERS: i32 = 6;

const SAMPLES: i32 = 255;
const SAMPLE_COUNTS: usize = memory.data(256, 16);

export let gramBytes: i32 = USUAL_GRAM_BYTES;

/** Text that is mostly one byte does not count, because its literals are the other bytes, and those are dear. */
export function hasFewLetters(): bool {
  if (textEnd - START < 8 * SAMPLES) return false;
  memory.fill(SAMPLE_COUNTS, 0, 256);
  // An odd step does not stay in one column of a table of words.
  const step = ((textEnd - START) / SAMPLES - 1) | 1;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const letter = load<u8>(START + sample * step, TEXT);
    store<u8>(letter, load<u8>(letter, SAMPLE_COUNTS) + 1, SAMPLE_COUNTS);
  }
  let letters = 0;
  for (let letter = 0; letter < 256; letter++) {
    const count = i32(load<u8>(letter, SAMPLE_COUNTS));
    if (8 * count > 5 * SAMPLES) return false;
    letters += i32(count > 1);
  }
  return letters <= FEW_LETTERS;
}

function buildChains(): void {
  gramBytes = hasFewLetters() ? FEW_LETTERS_GRAM_BYTES : max(USUAL_GRAM_BYTES, minLength);
  buildRecentIndex(CHAINS, gramBytes);
}

/** A key is a score above a candidate's position, so that one comparison picks both. */
export const POSITION_BITS: i32 = 20;
export const POSITION_MASK: i32 = (1 << POSITION_BITS) - 1;
/** What the literals before a later match take from its score, by which of the first two bytes agree. */
const PENALTIES: usize = memory.data<u8>([14, 14, 6, 0]);

/** Most matches are short, and gain little from a long search. One with this much more than a gram may gain a lot. */
const PROMISING_BYTES: i32 = 6;

/** About the bits that a match saves: 4 for each byte up to its end, less 1 for each doubling of its distance. */
// @inline
export function scoreOf(reach: i32, distance: i32): i32 {
  return (reach << 2) + clz(distance);
}

// @inline
export function penaltyOf(equal: i32): i32 {
  return load<u8>(equal & 3, PENALTIES);
}

// @inline
export function reachOf(score: i32, distance: i32): i32 {
  return (score - clz(distance)) >> 2;
}

/** A bit for each of 16 bytes. */
// @inline
function equalBytes(candidate: i32, head: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(candidate, TEXT), head));
}

// @inline
function keyOf(candidate: i32, position: i32, head: v128, room: i32, mayStartLater: bool): i32 {
  const equal = equalBytes(candidate, head);
  let reach = ctz(~(mayStartLater ? equal | 3 : equal));
  if (reach === 16) reach = min(16 + commonLength(candidate + 16, position + 16, room - 16), room);
  const penalty = mayStartLater ? penaltyOf(equal) : 0;
  return ((scoreOf(reach, position - candidate) - penalty) << POSITION_BITS) + candidate;
}

/** The best key on the position's own chain, whose first link lies within the window. */
// @inline
function probeHere(position: i32, room: i32, probes: i32): i32 {
  const head = v128.load(position, TEXT);
  let at = earlier(CHAINS, position);
  let best = keyOf(at, position, head, room, false);
  for (let left = probes - 1; left > 0; left--) {
    at = earlier(CHAINS, at);
    if (at < position - maxDistance) break;
    best = max(best, keyOf(at, position, head, room, false));
  }
  return best;
}

/** The best key on the chain of the gram that starts `offset` bytes on, or else `toBeat`. */
// @inline
function probeAhead(position: i32, offset: i32, room: i32, probes: i32, toBeat: i32): i32 {
  const head = v128.load(position, TEXT);
  const lowest = max(position - maxDistance, textStart) + offset;
  let best = toBeat;
  let at = earlier(CHAINS, position + offset);
  for (let left = probes; left > 0 && at >= lowest; left--, at = earlier(CHAINS, at)) {
    best = max(best, keyOf(at - offset, position, head, room, true));
  }
  return best;
}

/** Tries `probes` candidates for a first match, and then up to `hopProbes` on each of at most `hops` other chains. */
export function parseLazily(probes: i32, hopProbes: i32, hops: i32): void {
  buildChains();
  const gram = gramBytes;
  // A match of a whole gram pays at any distance. One that is a byte shorter has turned up by chance, and must be near.
  const leastKey = scoreOf(gram, WINDOW_BYTES - 1) << POSITION_BITS;
  const end = textEnd;
  let match = MATCHES;
  let position = START;
  while (position < end) {
    const inWindow = i32x4.ge_s(v128.load(position << 2, CHAINS), i32x4.splat(position + 3 - maxDistance));
    const haveCandidates = i32x4.bitmask(inWindow);
    if (haveCandidates === 0) {
      position += 4;
      continue;
    }
    position += ctz(haveCandidates);
    let room = min(MAX_LENGTH, end - position);
    const first = probeHere(position, room, probes);
    if (first < leastKey) {
      position++;
      continue;
    }
    let distance = position - (first & POSITION_MASK);
    let length = reachOf(first >> POSITION_BITS, distance);
    for (let hop = hops; hop > 0 && length < room; hop--) {
      const toBeat = (scoreOf(length, distance) << POSITION_BITS) | POSITION_MASK;
      const tries = select(hopProbes, (hopProbes + 1) >> 1, length >= gram + PROMISING_BYTES);
      const better = probeAhead(position, max(length + 1 - gram, 1), room, tries, toBeat);
      if (better === toBeat) break;
      distance = position - (better & POSITION_MASK);
      const firstTwo = equalBytes(position - distance, v128.load(position, TEXT)) & 3;
      const skipped = 32 - clz(firstTwo ^ 3);
      length = reachOf((better >> POSITION_BITS) + penaltyOf(firstTwo), distance) - skipped;
      position += skipped;
      room = min(MAX_LENGTH, end - position);
    }
    length = min(length, room);
    putMatch(match, position, length, distance);
    match += select(MATCH_BYTES, 0, length >= minLength);
    position += length;
  }
  closeParse(match, end);
}
