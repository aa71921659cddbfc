// Writes text as a table. A cutter has found the fields, and given each a column. From there:
//
// 1. A column with too few fields gives them to the rest.
// 2. Each field's value goes into its column's list, with the column of the field after it.
// 3. Columns that always follow one another form a group, such as a CSV row. Only a group names its successors.
// 4. What all of a column's values begin or end with moves into the keys. That takes care of quotes, brackets,
//    carriage returns and constants, which the cutters therefore need not know.
import { charge, closeBody, openBody, putNumber } from './body-writer';
import { ANY_KIND, isConstant, writeColumn } from './column-writer';
import {
  closeFields,
  columnCount,
  cutDelimited,
  cutJson,
  cutMarkup,
  cutWords,
  fieldColumns,
  fieldCount,
  fieldStarts,
  keyLengthOf,
  keyStartOf,
  MOST_COLUMNS,
  openFields,
  REST,
  setLineEnd,
} from './cutters';
import {
  allocate,
  allocateLasting,
  COLUMNAR_BLOCK,
  heapStart,
  itemOf,
  lengthAt,
  MAX_COLUMNS,
  MINUS,
  OF_BYTES,
  OF_FIRST_BYTES,
  OF_SECOND_BYTES,
  SPAN_BYTES,
  setHeapStart,
  setItem,
  setSpan,
  startAt,
} from './format';
import { writeIntegers, writeUnpredicted } from './integer-writer';
import { agreeingBytes, isDigit, pickAlternate } from './measures';
import { DELIMITED, ENDS_LINES_IN_RETURN, JOINED_ROWS, JSON_LINES, JSON_TEXT, SPELLING_SHIFT, WORDS } from './syntax';

const LEAST_FIELDS: i32 = 6;

/** For each column, as lists of i32: its count of fields, and where in the lists of all fields its own begin and end. */
const FIELDS: usize = memory.data(4 * MOST_COLUMNS, 16);
const FIRSTS: usize = memory.data(4 * MOST_COLUMNS, 16);
const ENDS: usize = memory.data(4 * MOST_COLUMNS, 16);
/** The next column of its group, or REST after the last. */
const LINKS: usize = memory.data(4 * MOST_COLUMNS, 16);
/** The number of the group that it begins, or -1. */
const GROUPS: usize = memory.data(4 * MOST_COLUMNS, 16);

/** The lists of all fields, sorted by column: the spans of their values, and the next fields' columns as u16. */
let values: usize = 0;
let followers: usize = 0;

// @inline
function rowsOf(column: i32): i32 {
  return itemOf<i32>(ENDS, column) - itemOf<i32>(FIRSTS, column);
}

// @inline
function valuesOf(column: i32): usize {
  return values + itemOf<i32>(FIRSTS, column) * SPAN_BYTES;
}

// @inline
function followersOf(column: i32): usize {
  return followers + 2 * itemOf<i32>(FIRSTS, column);
}

/** Counts each column's fields, and gives it room for them. A rare one is left with a count of 0, like the rest. */
function countFields(): void {
  memory.fill(FIELDS, 0, 4 * columnCount);
  for (let at = fieldColumns, end = at + 2 * fieldCount; at < end; at += 2) {
    const slot = usize(load<u16>(at)) << 2;
    store<i32>(slot, load<i32>(slot, FIELDS) + 1, FIELDS);
  }
  let used = 0;
  for (let column = columnCount - 1; column >= REST; column--) {
    if (column === REST || itemOf<i32>(FIELDS, column) < LEAST_FIELDS) setItem<i32>(FIELDS, column, 0);
    setItem<i32>(FIRSTS, column, used);
    setItem<i32>(ENDS, column, used);
    used += itemOf<i32>(FIELDS, column);
  }
}

// @inline
function keptColumnOf(columns: usize, field: i32): i32 {
  const column = i32(itemOf<u16>(columns, field));
  return select(column, REST, itemOf<i32>(FIELDS, column));
}

function sortFields(): void {
  values = allocateLasting(fieldCount * SPAN_BYTES);
  followers = allocateLasting(2 * fieldCount);
  const spans = values;
  const nexts = followers;
  const starts = fieldStarts;
  const columns = fieldColumns;
  const count = fieldCount;
  setItem<u16>(columns, count, u16(REST));
  for (let field = 0, column = REST; field < count; ) {
    const start = itemOf<usize>(starts, field) + keyLengthOf(column);
    let follower = keptColumnOf(columns, ++field);
    // Neighbours in the rest become one value.
    while ((column | follower) === REST && field < count) follower = keptColumnOf(columns, ++field);
    const place = itemOf<i32>(ENDS, column);
    setItem<i32>(ENDS, column, place + 1);
    setSpan(spans, place, start, i32(itemOf<usize>(starts, field) - start));
    setItem<u16>(nexts, place, u16(follower));
    column = follower;
  }
}

/** Links the columns, and returns the count of groups. */
function formGroups(): i32 {
  memory.fill(GROUPS, 0, 4 * columnCount);
  for (let column = REST; column < columnCount; column++) {
    const rows = rowsOf(column);
    const list = followersOf(column);
    const first = rows > 0 ? i32(load<u16>(list)) : REST;
    const isSole = agreeingBytes(list, list + 2, 2 * rows - 2) >= 2 * rows - 2;
    const isLinked = first !== REST && isSole && rowsOf(first) === rows;
    setItem<i32>(LINKS, column, isLinked ? first : REST);
    if (isLinked) setItem<i32>(GROUPS, first, -1);
    if (rows === 0) setItem<i32>(GROUPS, column, -1);
  }
  let groups = 0;
  for (let column = REST; column < columnCount; column++) {
    if (itemOf<i32>(GROUPS, column) === 0) setItem<i32>(GROUPS, column, groups++);
  }
  return groups;
}

/** What all values begin with, short of any number. */
function commonPrefix(column: usize, rows: i32): i32 {
  const first = startAt(column, 0);
  let length = 0;
  while (length < lengthAt(column, 0) && !isDigit(load<u8>(first + length))) length++;
  if (length > 0 && load<u8>(first + length - 1) === MINUS) length--;
  for (let row = 1; row < rows && length > 0; row++) {
    length = min(min(length, lengthAt(column, row)), agreeingBytes(first, startAt(column, row), length));
  }
  return length;
}

/** What all values end with after their prefix, short of any number, and up to 16 bytes. */
function commonSuffix(column: usize, rows: i32, prefix: i32): i32 {
  const firstEnd = startAt(column, 0) + lengthAt(column, 0);
  let length = 0;
  while (length < min(lengthAt(column, 0) - prefix, 16) && !isDigit(load<u8>(firstEnd - 1 - length))) length++;
  const last = v128.load(firstEnd - 16);
  for (let row = 1; row < rows && length > 0; row++) {
    const equal = i8x16.bitmask(i8x16.eq(last, v128.load(startAt(column, row) + lengthAt(column, row) - 16)));
    length = min(min(length, lengthAt(column, row) - prefix), clz(~equal << 16));
  }
  return length;
}

/** The columns as they are written: the spans of their keys, and their values. */
let keys: usize = 0;
let written: usize = 0;
let writtenCount: i32 = 0;
/** The key that is being put together. */
let keyStart: usize = 0;
let keyEnd: usize = 0;

function extendKey(start: usize, length: i32): void {
  memory.copy(keyEnd, start, length);
  keyEnd += length;
}

function addWritten(column: usize): void {
  setSpan(keys, writtenCount, keyStart, i32(keyEnd - keyStart));
  setItem<usize>(written, writtenCount++, column);
  keyStart = keyEnd;
}

/** Adds the columns of the group that begins with `first`. A key that is left at its end gets a column of empty values. */
function trimGroup(first: i32): void {
  const rows = rowsOf(first);
  const firstWritten = writtenCount;
  let column = first;
  do {
    const list = valuesOf(column);
    const start = startAt(list, 0);
    const length = lengthAt(list, 0);
    extendKey(keyStartOf(column), keyLengthOf(column));
    if (isConstant(list, rows)) {
      extendKey(start, length);
    } else {
      const prefix = commonPrefix(list, rows);
      const suffix = commonSuffix(list, rows, prefix);
      extendKey(start, prefix);
      addWritten(list);
      extendKey(start + length - suffix, suffix);
      for (let row = 0; row < rows && prefix + suffix > 0; row++) {
        setSpan(list, row, startAt(list, row) + prefix, lengthAt(list, row) - prefix - suffix);
      }
    }
    column = itemOf<i32>(LINKS, column);
  } while (column !== REST);
  if (keyEnd > keyStart || writtenCount === firstWritten) addWritten(0);
}

function writeGroup(first: i32): void {
  const rows = rowsOf(first);
  const firstWritten = writtenCount;
  trimGroup(first);
  putNumber(rows);
  putNumber(writtenCount - firstWritten);

  let last = first;
  while (itemOf<i32>(LINKS, last) !== REST) last = itemOf<i32>(LINKS, last);
  const mark = heapStart;
  const list = allocate(rows * SPAN_BYTES);
  for (let row = 0, nexts = followersOf(last), own = itemOf<i32>(GROUPS, first); row < rows; row++) {
    setItem<i32>(list, row, itemOf<i32>(GROUPS, itemOf<u16>(nexts, row)) - own);
  }
  writeIntegers<u32>(list, rows);
  for (let each = firstWritten; each < writtenCount; each++) {
    const column = itemOf<usize>(written, each);
    if (column === 0) memory.fill(list, 0, rows * SPAN_BYTES);
    writeColumn(column === 0 ? list : column, rows, first === REST ? 0 : ANY_KIND);
  }
  setHeapStart(mark);
}

/** The most columns that one row of the table went through, before any were trimmed away. */
function widestGroup(): i32 {
  let widest = 0;
  for (let first = REST; first < columnCount; first++) {
    let width = 1;
    if (itemOf<i32>(GROUPS, first) < 0) continue;
    for (let column = itemOf<i32>(LINKS, first); column !== REST; column = itemOf<i32>(LINKS, column)) width++;
    widest = max(widest, width);
  }
  return widest;
}

/** Writes the bytes of UTF-16 that are mostly 0, and leaves the others as text. Returns the text's length. */
function narrowText(plainBytes: i32, spelling: i32): i32 {
  const count = plainBytes >> 1;
  const mark = heapStart;
  const others = allocate(count);
  pickAlternate(others, COLUMNAR_BLOCK + usize(spelling === OF_FIRST_BYTES), count);
  pickAlternate(COLUMNAR_BLOCK, COLUMNAR_BLOCK + usize(spelling === OF_SECOND_BYTES), count);
  memory.fill(COLUMNAR_BLOCK + count, 0, 128);
  writeUnpredicted<u8>(others, count);
  setHeapStart(mark);
  return count;
}

/** Writes the body of the block's first `plainBytes`, which the survey gave this shape. Returns its count of columns. */
export function writeTable(plainBytes: i32, shape: i32): i32 {
  const syntax = shape & 0xff;
  const spelling = shape >> SPELLING_SHIFT;
  const isDelimited = syntax === DELIMITED || syntax === JOINED_ROWS;
  openBody(plainBytes);
  putNumber(spelling);
  const start = COLUMNAR_BLOCK;
  const end = start + (spelling === OF_BYTES ? plainBytes : narrowText(plainBytes, spelling));
  const mark = heapStart;
  setLineEnd((shape & ENDS_LINES_IN_RETURN) !== 0);
  openFields(start);
  if (isDelimited) cutDelimited(start, end, (shape >> 8) & 0xff, (shape >> 16) & 0xff, syntax === JOINED_ROWS);
  else if (syntax === JSON_TEXT || syntax === JSON_LINES) cutJson(start, end, syntax === JSON_LINES);
  else if (syntax === WORDS) cutWords(start, end);
  else cutMarkup(start, end);
  closeFields(end);
  countFields();
  sortFields();
  setHeapStart(mark);

  const groups = formGroups();
  keys = allocate(MAX_COLUMNS * SPAN_BYTES);
  written = allocate(4 * MAX_COLUMNS);
  keyStart = keyEnd = allocate(plainBytes);
  writtenCount = 0;
  putNumber(groups);
  let columns = -1;
  for (let column = REST; column < columnCount; column++) {
    if (itemOf<i32>(GROUPS, column) >= 0) writeGroup(column);
    columns += i32(rowsOf(column) > 0);
  }
  charge(32 * groups);
  writeColumn(keys, writtenCount, 0);
  closeBody();
  return isDelimited ? widestGroup() : columns;
}
