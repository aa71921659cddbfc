// Writes a parse as the blocks of RFC 1951. The text is taken in parts, and a part starts a new block if its
// symbols differ enough from those before it to pay for a header. Each block gets the type that makes it shortest.

import { cursor, putBits, putPadding, seek } from '../huffman/bits-out';
import { buildCodeLengths, MAX_CODE_BITS, usedSymbols } from '../huffman/code-lengths';
import { parsedEnd } from '../lz/matches';
import { PACKED, START, TEXT } from '../memory';
import { sumOfLanes } from '../sum-of-lanes';
import { report } from '../tokens/status';
import {
  ALL_SLOTS,
  DISTANCE_SLOTS,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIXED_BLOCK,
  LITERAL_SLOTS,
  STORED_BLOCK,
} from './alphabet';
import { planHeader, writeHeader } from './header-writer';
import {
  addCounts,
  COUNTS_BYTES,
  countItems,
  EXTRA_BITS,
  FIXED_LENGTHS,
  ITEMS,
  itemsEnd,
  listedTo,
  listItems,
  startItems,
  useCodes,
  writeEndOfBlock,
  writeItems,
} from './items';
import { estimateBits } from './prices';

const PART_BYTES: i32 = 8192;
const MAX_STORED: i32 = 65535;
/** A block also costs both ends some microseconds, so it must save this much more than its header takes. */
const LEAST_SAVING_BITS: f32 = 100;

const BLOCK_COUNTS: usize = memory.data(COUNTS_BYTES, 64);
const PART_COUNTS: usize = memory.data(COUNTS_BYTES, 64);
const JOINED_COUNTS: usize = memory.data(COUNTS_BYTES, 64);
const LENGTHS: usize = memory.data(ALL_SLOTS, 16);

let lastHeaderBit: i32 = 0;
let mayFitCodes = true;

/** The bits that the block's symbols take, given a byte for each slot's width. */
function bitsAt(widths: usize): i32 {
  let sums = i32x4.splat(0);
  for (let slot = 0; slot < ALL_SLOTS; slot += 4) {
    const four = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(widths + slot)));
    sums = i32x4.add(sums, i32x4.mul(four, v128.load(slot << 2, BLOCK_COUNTS)));
  }
  return sumOfLanes(sums);
}

/** Some decoders refuse a code of fewer than two symbols, so like zlib this adds unused ones. */
function fitCode(firstSlot: i32, slots: i32): i32 {
  const lengths = LENGTHS + firstSlot;
  const bits = buildCodeLengths(BLOCK_COUNTS + (firstSlot << 2), slots, MAX_CODE_BITS, lengths);
  for (let missing = 2 - usedSymbols, at = lengths; missing > 0; at++) {
    missing -= 1 - load<u8>(at);
    store<u8>(at, 1);
  }
  return bits;
}

function putType(type: i32): void {
  lastHeaderBit = cursor;
  putBits(type << 1, 3);
}

function writeStored(from: i32, to: i32): void {
  let position = from;
  do {
    const bytes = min(to - position, MAX_STORED);
    putType(STORED_BLOCK);
    putPadding();
    putBits(u32(bytes | (~bytes << 16)), 32);
    memory.copy(PACKED + (cursor >> 3), TEXT + position, bytes);
    seek(cursor + 8 * bytes);
    position += bytes;
  } while (position < to);
}

/** The items that BLOCK_COUNTS counts, which stand for the text between two positions. */
function writeBlock(firstItem: usize, lastItem: usize, from: i32, to: i32): void {
  store<u32>(BLOCK_COUNTS, 1, 4 * END_OF_BLOCK);
  const fixedBits = bitsAt(FIXED_LENGTHS);
  const dynamicBits = mayFitCodes
    ? fitCode(0, LITERAL_SLOTS) + fitCode(LITERAL_SLOTS, DISTANCE_SLOTS) + planHeader(LENGTHS)
    : fixedBits;
  // Stored bytes come after the padding to a byte and their length, and more than MAX_STORED need a second header.
  const storedBits = 8 * (to - from) + 32 + ((5 - i32(cursor)) & 7) + 40 * ((to - from) / MAX_STORED);
  if (i32(storedBits) <= min(fixedBits, dynamicBits) + bitsAt(EXTRA_BITS)) {
    writeStored(from, to);
    return;
  }
  const isFixed = fixedBits <= dynamicBits;
  putType(isFixed ? FIXED_BLOCK : DYNAMIC_BLOCK);
  if (!isFixed) writeHeader();
  useCodes(isFixed ? FIXED_LENGTHS : LENGTHS);
  writeItems(firstItem, lastItem);
  writeEndOfBlock();
}

/**
 * Writes the parse into PACKED, and returns the count of bytes. It ends in an empty stored block, as zlib's sync flush
 * does, so that the next call starts on a byte and needs to know nothing of this one. It reports how the stream could
 * end here: the count of bytes without that empty block, and the bit that would mark the block before it as the last.
 */
export function writeDeflateBlocks(onlyFixedCodes: bool): i32 {
  mayFitCodes = !onlyFixedCodes;
  seek(0);
  startItems();
  listItems(min(START + PART_BYTES, parsedEnd));
  countItems(BLOCK_COUNTS, ITEMS);
  let blockItem = ITEMS;
  let blockStart = START;
  let blockBits = listedTo < parsedEnd ? estimateBits(BLOCK_COUNTS) : 0;
  while (listedTo < parsedEnd) {
    const partItem = itemsEnd;
    const partStart = listedTo;
    listItems(min(partStart + PART_BYTES, parsedEnd));
    countItems(PART_COUNTS, partItem);
    addCounts(JOINED_COUNTS, BLOCK_COUNTS, PART_COUNTS);
    const partBits = estimateBits(PART_COUNTS);
    const joinedBits = estimateBits(JOINED_COUNTS);
    const startsBlock = blockBits + partBits + LEAST_SAVING_BITS < joinedBits;
    if (startsBlock) {
      writeBlock(blockItem, partItem, blockStart, partStart);
      blockItem = partItem;
      blockStart = partStart;
    }
    memory.copy(BLOCK_COUNTS, startsBlock ? PART_COUNTS : JOINED_COUNTS, COUNTS_BYTES);
    blockBits = startsBlock ? partBits : joinedBits;
  }
  writeBlock(blockItem, itemsEnd, blockStart, parsedEnd);
  report((cursor + 7) >> 3, lastHeaderBit, 0);
  writeStored(START, START);
  return cursor >> 3;
}

/**
 * Writes the parse's tokens in the fixed codes, after the first `usedBits` bits of PACKED, and nothing else.
 * Returns the count of whole bytes, and reports the bits of the next one.
 */
export function writeFixedTokens(usedBits: u32): i32 {
  seek(usedBits);
  startItems();
  listItems(parsedEnd);
  useCodes(FIXED_LENGTHS);
  writeItems(ITEMS, itemsEnd);
  report(cursor >> 3, cursor & 7, 0);
  return cursor >> 3;
}
