// The hash chains that the lazy and the cheapest parse walk, and the length of the grams that they link.
import { buildRecentIndex, RECENT_INDEX_BYTES } from '../lz/recent-index';
import { textEnd } from '../lz/rules';
import { START, TEXT } from '../memory';

export const CHAINS: usize = memory.data(RECENT_INDEX_BYTES, 64);
const USUAL_GRAM_BYTES: i32 = 4;
/** Where there are few letters, as in DNA, literals are so cheap that a shorter match would not pay. */
const FEW_LETTERS_GRAM_BYTES: i32 = 8;
const FEW_LETTERS: i32 = 6;

const SAMPLES: i32 = 255;
const SAMPLE_COUNTS: usize = memory.data(256, 16);

export let gramBytes: i32 = USUAL_GRAM_BYTES;

/** Text that is mostly one byte does not count, because its literals are the other bytes, and those are dear. */
function hasFewLetters(): bool {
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

export function buildChains(): void {
  gramBytes = hasFewLetters() ? FEW_LETTERS_GRAM_BYTES : USUAL_GRAM_BYTES;
  buildRecentIndex(CHAINS, gramBytes);
}
