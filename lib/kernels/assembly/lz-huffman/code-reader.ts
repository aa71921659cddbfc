// Turns a code's lengths into a table that decodes a symbol with one look-up.

import { takeNumber } from '../huffman/bits-in';
import { reversedCode } from '../huffman/canonical';
import { CODE_BITS, FIRST_LENGTH } from './alphabet';
import { fixedLengths, fixedSymbols } from './fixed-codes';

/** For each value of the next 11 bits, a table has two bytes: the code's length, and its symbol. */
const TABLE_BYTES: i32 = 2 << CODE_BITS;
export const DESCRIBED_TABLE: usize = memory.data(TABLE_BYTES, 64);
const FIXED_TABLES: usize = memory.data(4 * TABLE_BYTES, 64);

/** For each length, how many symbols have it, and which. */
const GROUP_SIZES: usize = memory.data(4 * (CODE_BITS + 1), 16);
const GROUPS: usize = memory.data(256 * (CODE_BITS + 1), 64);

// @inline
function addSymbol(symbol: i32, length: i32): void {
  const size = load<i32>(length << 2, GROUP_SIZES);
  store<i32>(length << 2, size + 1, GROUP_SIZES);
  store<u8>((length << 8) + size, symbol, GROUPS);
}

function clearGroups(): void {
  for (let length = 0; length <= CODE_BITS; length++) store<i32>(length << 2, 0, GROUP_SIZES);
}

/** The table for codes of up to n bits is that for n - 1 bits twice over, with one entry for each new code. */
function buildTable(table: usize): void {
  for (let length = 0, code = 0; length <= CODE_BITS; length++) {
    const halfBytes = (1 << length) & ~1;
    for (let at = table; at < table + halfBytes; at += 16) v128.store(at + halfBytes, v128.load(at));
    const end = (length << 8) + load<i32>(length << 2, GROUP_SIZES);
    for (let member = length << 8; member < end; member++, code += 0x10000 >> length) {
      store<u16>(table + 2 * reversedCode(code), length | (i32(load<u8>(member, GROUPS)) << 8));
    }
  }
}

/** Fills DESCRIBED_TABLE. False for a code that is oversubscribed or incomplete, or has a length out of range. */
export function readCode(): bool {
  clearGroups();
  let room = 1 << CODE_BITS;
  let length = FIRST_LENGTH;
  for (let symbol = 0; room > 0; symbol++) {
    symbol += takeNumber(0);
    const end = symbol + takeNumber(0) + 1;
    if (end > 256) return false;
    for (; symbol < end; symbol++) {
      const change = takeNumber(0);
      length += (change >> 1) ^ -(change & 1);
      if (u32(length) > u32(CODE_BITS)) return false;
      addSymbol(symbol, length);
      room -= (1 << CODE_BITS) >> length;
    }
  }
  if (room < 0) return false;
  buildTable(DESCRIBED_TABLE);
  return true;
}

/** Builds it on first use. */
export function fixedTable(kind: i32): usize {
  const table = FIXED_TABLES + kind * TABLE_BYTES;
  if (load<u8>(table) !== 0) return table;
  clearGroups();
  for (let symbol = 0; symbol < fixedSymbols(kind); symbol++) addSymbol(symbol, load<u8>(fixedLengths(kind) + symbol));
  buildTable(table);
  return table;
}
