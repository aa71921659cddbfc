// Rebuilds a split segment from its body, which the host has decoded. It follows the plan, and knows no syntax.
import { copyAhead } from '../copy';
import { readColumn } from './column-reader';
import {
  allocate,
  demand,
  INTEGER_FIELD,
  itemOf,
  lengthAt,
  MAX_COLUMNS,
  OF_BYTES,
  OF_FIRST_BYTES,
  OF_SECOND_BYTES,
  QUOTIENT_FIELD,
  remember,
  reverseBytes,
  SPAN_BYTES,
  STRING_FIELD,
  setItem,
  startAt,
} from './format';
import { closeBody, openBody, readIntegers, takeNumber, takeText, takeWide } from './integer-reader';

/** A table is groups of columns. A group's members: its columns, its successors, its count of rows and the next row. */
const COLUMNS_START: i32 = 0;
const COLUMNS_END: i32 = 4;
const SUCCESSORS: i32 = 8;
const ROWS: i32 = 12;
const NEXT_ROW: i32 = 16;
const GROUP_BYTES: i32 = 32;

/** A column's members: the span of the key that stands before each of its values, and the values. */
const KEY_START: i32 = 0;
const KEY_LENGTH: i32 = 4;
const VALUES: i32 = 8;
const COLUMN_BYTES: i32 = 12;
const COLUMNS: usize = memory.data(MAX_COLUMNS * COLUMN_BYTES, 64);

/** Writes a row of each group in turn, until `rows` are written. Each row names the group of the next. */
function walkGroups(groups: usize, groupCount: u32, rows: i32, start: usize, end: usize): void {
  let out = start;
  let number: u32 = 0;
  for (let left = rows; left > 0; left--) {
    demand(number < groupCount);
    const group = groups + number * GROUP_BYTES;
    const row = load<i32>(group, NEXT_ROW);
    demand(row < load<i32>(group, ROWS));
    store<i32>(group, row + 1, NEXT_ROW);
    number += itemOf<u32>(load<usize>(group, SUCCESSORS), row);
    const columnsEnd = load<usize>(group, COLUMNS_END);
    let column = load<usize>(group, COLUMNS_START);
    do {
      const keyLength = load<i32>(column, KEY_LENGTH);
      const value = load<usize>(column, VALUES) + row * SPAN_BYTES;
      const length = lengthAt(value, 0);
      const next = out + keyLength + length;
      demand(next <= end);
      copyString(out, load<usize>(column, KEY_START), keyLength);
      copyString(out + keyLength, startAt(value, 0), length);
      out = next;
      column += COLUMN_BYTES;
    } while (column < columnsEnd);
  }
  demand(out === end);
}

/** Copies two vectors before it looks, because a branch on a value's length is often mispredicted. */
// @inline
function copyString(to: usize, from: usize, length: i32): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  if (length > 32) copyAhead(to + 32, from + 32, length - 32);
}

/** Takes bytes from two lists in turn. One of them may be the second half of the output. */
function pairUp(start: usize, end: usize, firsts: usize, seconds: usize): void {
  for (let out = start, at: usize = 0; out < end; out += 32, at += 16) {
    const a = v128.load(firsts + at);
    const b = v128.load(seconds + at);
    v128.store(out, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(out, i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16);
  }
}

/** Decodes text of `plainBytes` to `start`, from a body whose sections have these sizes. Returns its columns' count. */
export function readTable(planBytes: i32, textBytes: i32, planeBytes: i32, start: usize, plainBytes: i32): i32 {
  openBody(planBytes, textBytes, planeBytes, plainBytes);
  const spelling = takeNumber(OF_BYTES, plainBytes % 2 === 0 ? OF_SECOND_BYTES : OF_BYTES);
  const others: usize = spelling === OF_BYTES ? 0 : readIntegers<u8>(plainBytes >> 1);
  const groupCount = takeNumber(1, MAX_COLUMNS);
  const groups = allocate(groupCount * GROUP_BYTES);
  let allRows = 0;
  let columnCount = 0;
  for (let group = groups; group < groups + groupCount * GROUP_BYTES; group += GROUP_BYTES) {
    const rows = takeNumber(1, plainBytes);
    const groupEnd = columnCount + takeNumber(1, MAX_COLUMNS - columnCount);
    store<usize>(group, COLUMNS + columnCount * COLUMN_BYTES, COLUMNS_START);
    store<usize>(group, COLUMNS + groupEnd * COLUMN_BYTES, COLUMNS_END);
    store<usize>(group, readIntegers<u32>(rows), SUCCESSORS);
    store<i32>(group, rows, ROWS);
    store<i32>(group, 0, NEXT_ROW);
    for (; columnCount < groupEnd; columnCount++) {
      store<usize>(COLUMNS + columnCount * COLUMN_BYTES, readColumn(rows, 0), VALUES);
    }
    allRows += rows;
  }
  const keys = readColumn(columnCount, 0);
  for (let column = 0; column < columnCount; column++) {
    store<u64>(COLUMNS + column * COLUMN_BYTES, itemOf<u64>(keys, column), KEY_START);
  }
  closeBody();
  const end = start + plainBytes;
  const spelt = spelling === OF_BYTES ? start : start + (plainBytes >> 1);
  walkGroups(groups, groupCount, allRows, spelt, end);
  if (spelling === OF_FIRST_BYTES) pairUp(start, end, spelt, others);
  if (spelling === OF_SECOND_BYTES) pairUp(start, end, others, spelt);
  return columnCount;
}

/** Gives the bits of floats that are whole numbers divided by one divisor, or nearly so. */
function readQuotients<T>(records: i32): usize {
  const divisor = f64(takeWide());
  demand(divisor > 0);
  const numerators = readIntegers<T>(records);
  const list = readIntegers<T>(records);
  remember(numerators, records, sizeof<T>());
  for (let index = 0; index < records; index++) {
    const bits =
      sizeof<T>() === 4
        ? <T>reinterpret<u32>(f32(f64(itemOf<i32>(numerators, index)) / divisor))
        : <T>reinterpret<u64>(f64(itemOf<i64>(numerators, index)) / divisor);
    setItem<T>(list, index, itemOf<T>(list, index) + bits);
  }
  return list;
}

function readNumberField<T>(kind: i32, width: i32, first: usize, stride: i32, records: i32): void {
  const isBigEndian = takeNumber(0, 1) === 1;
  demand(kind === INTEGER_FIELD || (width === sizeof<T>() && width >= 4));
  const list = sizeof<T>() >= 4 && kind === QUOTIENT_FIELD ? readQuotients<T>(records) : readIntegers<T>(records);
  if (kind === INTEGER_FIELD) remember(list, records, sizeof<T>());
  const end = list + records * sizeof<T>();
  if (width < sizeof<T>()) {
    for (let place = 0; place < width; place++) {
      let out = first + (isBigEndian ? width - 1 - place : place);
      for (let at = list + place; at < end; at += sizeof<T>(), out += stride) store<u8>(out, load<u8>(at));
    }
    return;
  }
  if (isBigEndian) reverseBytes<T>(list, end);
  if (stride === width) memory.copy(first, list, end - list);
  else for (let at = list, out = first; at < end; at += sizeof<T>(), out += stride) store<T>(out, load<T>(at));
  // A later field may refer to the list.
  if (isBigEndian) reverseBytes<T>(list, end);
}

function readStringField(width: i32, first: usize, stride: i32, records: i32): void {
  const column = readColumn(records, 0);
  for (let row = 0, out = first; row < records; row++, out += stride) {
    demand(lengthAt(column, row) === width);
    const start = startAt(column, row);
    let done = 0;
    for (; done + 4 <= width; done += 4) store<u32>(out + done, load<u32>(start + done));
    for (; done < width; done++) store<u8>(out + done, load<u8>(start + done));
  }
}

/** Decodes records of one size, with a few other bytes before and after them. The arguments are `readTable`'s. */
export function readRecords(planBytes: i32, textBytes: i32, planeBytes: i32, start: usize, plainBytes: i32): i32 {
  openBody(planBytes, textBytes, planeBytes, plainBytes);
  const stride = takeNumber(1, plainBytes);
  const headBytes = takeNumber(0, plainBytes - stride);
  const records = (plainBytes - headBytes) / stride;
  const tailBytes = (plainBytes - headBytes) % stride;
  const first = start + headBytes;
  memory.copy(first - headBytes, takeText(headBytes), headBytes);
  memory.copy(first + records * stride, takeText(tailBytes), tailBytes);
  for (let at = 0; at < stride; ) {
    const kind = takeNumber(INTEGER_FIELD, STRING_FIELD);
    const width = takeNumber(1, kind === STRING_FIELD ? stride - at : min(stride - at, 8));
    if (kind === STRING_FIELD) readStringField(width, first + at, stride, records);
    else if (width === 1) readNumberField<u8>(kind, width, first + at, stride, records);
    else if (width === 2) readNumberField<u16>(kind, width, first + at, stride, records);
    else if (width <= 4) readNumberField<u32>(kind, width, first + at, stride, records);
    else readNumberField<u64>(kind, width, first + at, stride, records);
    at += width;
  }
  closeBody();
  return stride;
}
