// Writes the code lengths of a dynamic block (RFC 1951, 3.2.7). It is planned first, since its size decides the block's type.

import { putBits } from '../huffman/bits-out';
import { assignCodes } from '../huffman/canonical';
import { buildCodeLengths } from '../huffman/code-lengths';
import {
  ALL_SLOTS,
  DISTANCE_SYMBOLS,
  FEW_ZEROS,
  FIRST_LENGTH_SYMBOL,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  LITERAL_SLOTS,
  LITERAL_SYMBOLS,
  MANY_ZEROS,
  MAX_HEADER_CODE_BITS,
  REPEAT_LAST,
  runExtraBits,
  shortestRun,
} from './alphabet';

const LISTED: usize = memory.data(ALL_SLOTS, 16);
/** Two bytes for each run: its symbol and its extra bits. */
const RUNS: usize = memory.data(2 * ALL_SLOTS, 16);
const RUN_COUNTS: usize = memory.data(4 * HEADER_SYMBOLS, 16);
const RUN_LENGTHS: usize = memory.data(HEADER_SYMBOLS, 16);
const RUN_CODES: usize = memory.data(2 * HEADER_SYMBOLS, 16);

let literals: i32 = 0;
let distances: i32 = 0;
let headerSymbols: i32 = 0;
let runs: i32 = 0;

function withoutLastZeros(lengths: usize, count: i32): i32 {
  let kept = count;
  while (load<u8>(lengths + kept - 1) === 0) kept--;
  return kept;
}

/** Returns the extra bits that the runs take. */
function findRuns(count: i32): i32 {
  memory.fill(RUN_COUNTS, 0, 4 * HEADER_SYMBOLS);
  let extraBits = 0;
  runs = 0;
  for (let at = 0, before = -1; at < count; runs++) {
    const length = i32(load<u8>(at, LISTED));
    const longest = min(length === 0 ? 138 : length === before ? 6 : 1, count - at);
    let run = 1;
    while (run < longest && load<u8>(at + run, LISTED) === length) run++;
    const symbol = run < 3 ? length : length !== 0 ? REPEAT_LAST : run < 11 ? FEW_ZEROS : MANY_ZEROS;
    store<u8>(runs << 1, symbol, RUNS);
    store<u8>(runs << 1, max(run - shortestRun(symbol), 0), RUNS + 1);
    store<u32>(symbol << 2, load<u32>(symbol << 2, RUN_COUNTS) + 1, RUN_COUNTS);
    extraBits += runExtraBits(symbol);
    at += run < 3 ? 1 : run;
    before = length;
  }
  return extraBits;
}

// @inline
function lengthAtRank(rank: i32): u32 {
  return load<u8>(load<u8>(rank, HEADER_ORDER), RUN_LENGTHS);
}

/** Takes a length for each slot, where both codes are complete. Returns the header's bits. */
export function planHeader(lengths: usize): i32 {
  literals = withoutLastZeros(lengths, LITERAL_SYMBOLS);
  distances = withoutLastZeros(lengths + LITERAL_SLOTS, DISTANCE_SYMBOLS);
  memory.copy(LISTED, lengths, literals);
  memory.copy(LISTED + literals, lengths + LITERAL_SLOTS, distances);
  const extraBits = findRuns(literals + distances);
  const codeBits = buildCodeLengths(RUN_COUNTS, HEADER_SYMBOLS, MAX_HEADER_CODE_BITS, RUN_LENGTHS);
  headerSymbols = HEADER_SYMBOLS;
  while (lengthAtRank(headerSymbols - 1) === 0) headerSymbols--;
  return 14 + 3 * headerSymbols + codeBits + extraBits;
}

export function writeHeader(): void {
  putBits((literals - FIRST_LENGTH_SYMBOL) | ((distances - 1) << 5) | ((headerSymbols - 4) << 10), 14);
  for (let rank = 0; rank < headerSymbols; rank++) putBits(lengthAtRank(rank), 3);
  assignCodes(RUN_LENGTHS, HEADER_SYMBOLS, RUN_CODES);
  for (let run = 0; run < runs; run++) {
    const symbol = i32(load<u8>(run << 1, RUNS));
    const codeBits = u32(load<u8>(symbol, RUN_LENGTHS));
    const extra = u32(load<u8>(run << 1, RUNS + 1));
    putBits((extra << codeBits) | load<u16>(symbol << 1, RUN_CODES), codeBits + runExtraBits(symbol));
  }
}
