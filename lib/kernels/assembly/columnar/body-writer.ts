// Gathers a segment's body, and says where the host should cut it into lzHuffman payloads. Each payload has
// its own Huffman code, so a long run of planes or text gets one to itself, and short ones share.
import {
  budgetOf,
  COLUMNAR_BLOCK,
  COLUMNAR_BODY,
  demand,
  LIST_SLACK,
  openHeap,
  SECTION_BYTES,
  setItem,
} from './format';

/** The next free byte of each section. */
let plan: usize = 0;
let text: usize = 0;
let planes: usize = 0;

/** A run of at least this many bytes pays for a payload of its own. */
const LONG_TEXT: i32 = 2048;
const LONG_PLANE: i32 = 256;
const MAX_CUTS: i32 = 4096;
/** What the host reads: the sizes of the three sections, the count of cuts, and the cuts as offsets in the body's area. */
export const COLUMNAR_CUTS: usize = memory.data(4 * (4 + MAX_CUTS), 4);
let cuts: i32 = 0;

/** What a reader may still allocate. */
let budget: i32 = 0;

/** Begins the body of the block's first `plainBytes`. */
export function openBody(plainBytes: i32): void {
  plan = COLUMNAR_BODY;
  text = plan + SECTION_BYTES;
  planes = text + SECTION_BYTES;
  cuts = 0;
  // A reader builds a byte at most three times: in a number, and in two templates.
  budget = budgetOf(plainBytes) - 3 * plainBytes;
  openHeap();
  // Vector loads look past both ends, where another stream's bytes must not tip a choice.
  memory.fill(COLUMNAR_BLOCK - 128, 0, 128);
  memory.fill(COLUMNAR_BLOCK + plainBytes, 0, 128);
}

export function closeBody(): void {
  setItem<usize>(COLUMNAR_CUTS, 0, plan - COLUMNAR_BODY);
  setItem<usize>(COLUMNAR_CUTS, 1, text - COLUMNAR_BODY - SECTION_BYTES);
  setItem<usize>(COLUMNAR_CUTS, 2, planes - COLUMNAR_BODY - 2 * SECTION_BYTES);
  setItem<i32>(COLUMNAR_CUTS, 3, cuts);
}

/** Notes a list that the reader will allocate. */
export function charge(bytes: i32): void {
  budget -= bytes + LIST_SLACK;
  demand(budget >= 0);
}

export function putNumber(number: u64): void {
  demand(plan < COLUMNAR_BODY + SECTION_BYTES - 16);
  let rest = number;
  for (; rest >= 0x80; rest >>= 7) store<u8>(plan++, rest | 0x80);
  store<u8>(plan++, rest);
}

/** Gives 0, 1, 2, 3, 4 for 0, −1, 1, −2, 2. */
// @inline
export function fold(number: i64): u64 {
  return (number << 1) ^ (number >> 63);
}

function cutAround(start: usize, bytes: i32): void {
  if (cuts + 2 > MAX_CUTS) return;
  setItem<usize>(COLUMNAR_CUTS, 4 + cuts++, start - COLUMNAR_BODY);
  setItem<usize>(COLUMNAR_CUTS, 4 + cuts++, start + bytes - COLUMNAR_BODY);
}

/** Gives room for that much text, with slack after it. */
export function addText(bytes: i32): usize {
  demand(text + bytes + LIST_SLACK <= COLUMNAR_BODY + 2 * SECTION_BYTES);
  if (bytes >= LONG_TEXT) cutAround(text, bytes);
  text += bytes;
  return text - bytes;
}

/** Gives room for a plane, with slack after it. */
export function addPlane(bytes: i32): usize {
  demand(planes + bytes + LIST_SLACK <= COLUMNAR_BODY + 3 * SECTION_BYTES);
  if (bytes >= LONG_PLANE) cutAround(planes, bytes);
  planes += bytes;
  return planes - bytes;
}
