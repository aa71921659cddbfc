// Undoes one stage. It reads its symbols at START and leaves those of the stage before there.
import { MAX_SEGMENT, PACKED } from '../memory';
import { areCodes, codeOf, gatherCodes, groupOf, lookUpEight, PAIR_FLAGS, SYMBOLS, slotAt } from './table';

const GROUPS: usize = memory.data(4 * 256, 64);
/** The stage's output grows here. Sixteen symbols may pass the limit before it is checked. */
const OUTPUT: usize = PACKED;

/** For each byte of hits, where each byte of the output comes from: among the pairs, and among the symbols. */
const ORDERS: usize = memory.data(32 * 256, 64);
memory.fill(ORDERS, 0x80, 32 * 256);
for (let hits = 0; hits < 256; hits++) {
  for (let lane = 0, order = ORDERS + (hits << 5); lane < 8; lane++) {
    const isHit = (hits >> (7 - lane)) & 1;
    if (isHit) store<u16>(order, 0x100 + lane * 0x202);
    else store<u8>(order, lane, 16);
    order += 1 + isHit;
  }
}

// @inline
function expandPairs(out: usize, at: usize, hits: i32): usize {
  const pairs = lookUpEight(GROUPS, at, 1);
  const passed = i8x16.swizzle(v128.load(at), v128.load(hits << 5, ORDERS + 16));
  v128.store(out, v128.or(i8x16.swizzle(pairs, v128.load(hits << 5, ORDERS)), passed));
  return out + 8 + popcnt(hits);
}

// @inline
function expandGroups(start: usize, at: usize, hits: i32, groupBytes: i32): usize {
  let out = start;
  for (let lane = 0; lane < 8; lane++) {
    const isHit = (hits >> (7 - lane)) & 1;
    store<u32>(out, select(load<u32>(slotAt(GROUPS, at + lane, 1)), u32(load<u8>(at + lane)), isHit));
    out += select(groupBytes, 1, isHit);
  }
  return out;
}

/**
 * Returns the count of symbols that it wrote, or -1 for an unknown code or more than a block of them.
 * For a flagless stage, a flag marks a symbol that only looks like a code.
 */
export function undoStage(count: i32, entries: i32, groupBytes: i32, hasFlags: bool): i32 {
  gatherCodes(entries);
  for (let entry = 0; entry < entries; entry++) store<u32>(codeOf(entry) << 2, groupOf(entry, groupBytes), GROUPS);
  let out = OUTPUT;
  for (let done = 0; done < count; done += 16) {
    const at = SYMBOLS + done;
    const lanes = areCodes(v128.load(at));
    // Both masks have the first symbol on top. Those past the end pass as they are, and are taken off below.
    const codes = i8x16.bitmask(i8x16.shuffle(lanes, lanes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    const flags = (i32(load<u8>(done >> 3, PAIR_FLAGS)) << 8) | i32(load<u8>(done >> 3, PAIR_FLAGS + 1));
    const hits = select(flags, codes & ~flags, hasFlags) & ~(0xffff >> min(count - done, 16));
    if ((hits & ~codes) !== 0 || out > OUTPUT + MAX_SEGMENT) return -1;
    if (groupBytes === 2) out = expandPairs(expandPairs(out, at, hits >> 8), at + 8, hits & 0xff);
    else out = expandGroups(expandGroups(out, at, hits >> 8, groupBytes), at + 8, hits & 0xff, groupBytes);
  }
  const written = i32(out - OUTPUT) - (-count & 15);
  if (written > MAX_SEGMENT) return -1;
  memory.copy(SYMBOLS, OUTPUT, written);
  return written;
}
