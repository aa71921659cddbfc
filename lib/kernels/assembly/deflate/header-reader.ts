// Reads the code lengths of a dynamic block (RFC 1951, 3.2.7).
import { SLACK } from '../memory';
import {
  ALL_SLOTS,
  DISTANCE_SYMBOLS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  LITERAL_SLOTS,
  LITERAL_SYMBOLS,
  MAX_HEADER_CODE_BITS,
  REPEAT_LAST,
  shortestRun,
} from './alphabet';
import { buildHeaderTable, entryAt, extraOf, HEADER_TABLE } from './decode-tables';
import { bitsAt, bitsRead, inputBits, seek, takeBits } from './input';

/** The lengths as the header lists them, where a run may pass from one code into the other. */
const LISTED: usize = memory.data(ALL_SLOTS + SLACK, 16);

function readList(count: i32): bool {
  let bit = bitsRead;
  let listed = 0;
  while (listed < count && bit <= inputBits) {
    const bits = bitsAt(bit);
    const entry = entryAt(HEADER_TABLE, MAX_HEADER_CODE_BITS, bits);
    const symbol = i32(entry >> 16);
    bit += entry & 63;
    if (symbol < REPEAT_LAST) {
      store<u8>(listed++, symbol, LISTED);
      continue;
    }
    if (symbol === REPEAT_LAST && listed === 0) break;
    const run = shortestRun(symbol) + i32(extraOf(entry, bits));
    const repeated = i8x16.splat(symbol === REPEAT_LAST ? load<i8>(listed, LISTED - 1) : 0);
    for (let done = 0; done < run; done += 16) v128.store(listed + done, repeated, LISTED);
    listed += run;
  }
  seek(bit);
  return listed === count;
}

/** Writes a length for each of ALL_SLOTS. False if the header is impossible, or has not arrived whole. */
export function readCodeLengths(lengths: usize): bool {
  const literals = FIRST_LENGTH_SYMBOL + takeBits(5);
  const distances = 1 + takeBits(5);
  const headerSymbols = 4 + takeBits(4);
  if (literals > LITERAL_SYMBOLS || distances > DISTANCE_SYMBOLS) return false;
  for (let rank = 0; rank < HEADER_SYMBOLS; rank++) {
    store<u8>(load<u8>(rank, HEADER_ORDER), rank < headerSymbols ? takeBits(3) : 0, LISTED);
  }
  if (!buildHeaderTable(LISTED) || !readList(literals + distances)) return false;
  memory.fill(lengths, 0, ALL_SLOTS);
  memory.copy(lengths, LISTED, literals);
  memory.copy(lengths + LITERAL_SLOTS, LISTED + literals, distances);
  return load<u8>(lengths + END_OF_BLOCK) !== 0;
}
