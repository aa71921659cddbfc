// Cuts text into fields. A field is a key, which is the same throughout its column, and a value, which runs up to
// the next field. Only these kernels and syntax.ts know any syntax, and they need not be right about it: any cut
// is restored exactly, and a bad one only costs bytes.
//
// Each cutter turns 64 bytes at a time into bit masks, and visits only the positions that matter.
import { allocate, demand, itemOf, LANE_NUMBERS, MAX_COLUMNS, positionsOf, setItem, ZERO } from './format';
import { agreeingBytes, bytesBetween, hashOf, headOf, joinMasks, MULTIPLIER, maskBetween, maskOf } from './measures';

export const NEWLINE: i32 = 0x0a;
export const RETURN: i32 = 0x0d;
export const BLANK: i32 = 0x20;
export const QUOTE: i32 = 0x22;
const COLON: i32 = 0x3a;
const EQUALS: i32 = 0x3d;
const BACKSLASH: i32 = 0x5c;
const LESS: i32 = 0x3c;
const GREATER: i32 = 0x3e;

export let lineEnd: i32 = NEWLINE;

/** Spreadsheets on the Macintosh end a line with a carriage return alone. */
export function setLineEnd(isReturn: bool): void {
  lineEnd = isReturn ? RETURN : NEWLINE;
}

/** Text with more fields is refused, and the host tries its halves. */
const MAX_FIELDS: i32 = 5 << 16;
/** For each field, the address of its key as a u32, and its column as a u16. */
export let fieldStarts: usize = 0;
export let fieldColumns: usize = 0;
export let fieldCount: i32 = 0;

/** The column without a key, which takes whatever fits no other. The first and the last field are in it. */
export const REST: i32 = 0;
/** The table's writer may add a column to each group. */
export const MOST_COLUMNS: i32 = MAX_COLUMNS / 2;
export let columnCount: i32 = 0;

/** A column's members. Columns with one key differ in their tags. */
const KEY_START: i32 = 0;
const KEY_LENGTH: i32 = 4;
const TAG: i32 = 8;
/** The column that followed it last, which is the first guess for the next time. */
const FOLLOWER: i32 = 12;
/** The last line in which it stood, or for words how many columns lead up to it. */
const MARK: i32 = 16;
const COLUMN_BYTES: i32 = 32;
const COLUMNS: usize = memory.data(MOST_COLUMNS * COLUMN_BYTES, 64);

// @inline
function memberOf(column: i32, member: i32): i32 {
  return load<i32>(column * COLUMN_BYTES + member, COLUMNS);
}

// @inline
function setMember(column: i32, member: i32, value: i32): void {
  store<i32>(column * COLUMN_BYTES + member, value, COLUMNS);
}

// @inline
export function keyStartOf(column: i32): usize {
  return memberOf(column, KEY_START);
}

// @inline
export function keyLengthOf(column: i32): i32 {
  return memberOf(column, KEY_LENGTH);
}

function addColumn(key: usize, keyLength: i32, tag: i32): i32 {
  const column = columnCount++;
  setMember(column, KEY_START, i32(key));
  setMember(column, KEY_LENGTH, keyLength);
  setMember(column, TAG, tag);
  setMember(column, FOLLOWER, REST);
  setMember(column, MARK, 0);
  return column;
}

// @inline
function addField(key: usize, column: i32): void {
  setItem<usize>(fieldStarts, fieldCount, key);
  setItem<u16>(fieldColumns, fieldCount++, u16(column));
}

const SLOT_BITS: i32 = 14;
/** An open hash table of columns, or for delimited text the first column of each kind of row. */
const SLOTS: usize = memory.data(2 << SLOT_BITS, 64);
const MOST_PROBES: i32 = 16;

export function openFields(start: usize): void {
  // A cutter checks its count after each 64 bytes, which may hold twice as many fields.
  fieldStarts = allocate(4 * (MAX_FIELDS + 256));
  fieldColumns = allocate(2 * (MAX_FIELDS + 256));
  fieldCount = columnCount = 0;
  memory.fill(SLOTS, 0, 2 << SLOT_BITS);
  addField(start, addColumn(start, 0, 0));
}

/** The last value may be cut off by the end, and would then be unlike the others of its column. */
export function closeFields(end: usize): void {
  setItem<u16>(fieldColumns, fieldCount - 1, u16(REST));
  setItem<usize>(fieldStarts, fieldCount, end);
}

// @inline
function hasKey(column: i32, key: usize, length: i32): bool {
  return keyLengthOf(column) === length && agreeingBytes(keyStartOf(column), key, length) >= length;
}

function findColumn(key: usize, length: i32, tag: i32): i32 {
  let slot = i32((hashOf(key, length, headOf(key, length)) + u64(tag) * MULTIPLIER) >> (64 - SLOT_BITS));
  for (let probes = 0; probes < MOST_PROBES; probes++, slot = (slot + 1) & ((1 << SLOT_BITS) - 1)) {
    const column = i32(itemOf<u16>(SLOTS, slot));
    if (column === REST) {
      if (columnCount === MOST_COLUMNS) break;
      setItem<u16>(SLOTS, slot, u16(columnCount));
      return addColumn(key, length, tag);
    }
    if (memberOf(column, TAG) === tag && hasKey(column, key, length)) return column;
  }
  return REST;
}

/** Whether the 64 bytes that were looked at last ended within quotes. */
let isQuoted: bool = false;

// @inline
export function leaveQuotes(): void {
  isQuoted = false;
}

/** A bit for each byte within quotes. A line's end closes a quote, so that a stray one spoils only its own row. */
// @inline
export function quotedMask(at: usize, quote: i32, newlines: u64): u64 {
  let inside = maskOf(at, quote);
  if (inside === 0 && !isQuoted) return 0;
  inside &= ~maskOf(at - 1, BACKSLASH);
  for (let shift: u64 = 1; shift < 64; shift <<= 1) inside ^= inside << shift;
  inside ^= -u64(isQuoted);
  for (let open = inside & newlines; open !== 0; open = inside & newlines) inside ^= -(open & -open);
  isQuoted = i64(inside) < 0;
  return inside;
}

/** A bit for each byte that stands between ")" and "(", or "]" and "[", as a comma does between two rows. */
// @inline
export function jointMask(at: usize): u64 {
  return (maskOf(at - 1, 0x29) & maskOf(at + 1, 0x28)) | (maskOf(at - 1, 0x5d) & maskOf(at + 1, 0x5b));
}

/** A row with this many fields is a list, and its fields after the first share a column. */
const LIST_FIELDS: i32 = 1024;
/** The first rows may be a title, a header, or the end of a row that the block cut. */
const HEADER_ROWS: i32 = 4;

/** The first column of rows like this one, or REST. Rows share columns if they have as many fields, and begin alike. */
function firstColumnOf(first: i32, fields: i32): i32 {
  const slot = 2 * min(fields, LIST_FIELDS) + i32(load<u8>(itemOf<usize>(fieldStarts, first)) === lineEnd);
  const width = fields < LIST_FIELDS ? fields : 2;
  if (itemOf<u16>(SLOTS, slot) === REST && columnCount + width <= MOST_COLUMNS) {
    setItem<u16>(SLOTS, slot, u16(columnCount));
    for (let field = first; field < first + width; field++) addColumn(itemOf<usize>(fieldStarts, field), 1, 0);
  }
  return itemOf<u16>(SLOTS, slot);
}

/** Gives a row's fields the columns from `column` on, or all REST. It may write over the next row's. */
// @inline
function assignRow(first: i32, fields: i32, column: i32): void {
  const last = i16x8.splat(i16(column === REST ? REST : column + (fields < LIST_FIELDS ? fields : 2) - 1));
  let columns = i16x8.add(i16x8.splat(i16(column)), v128.load8x8_u(LANE_NUMBERS));
  for (let at = fieldColumns + 2 * first, end = at + 2 * fields; at < end; at += 16) {
    v128.store(at, i16x8.min_u(columns, last));
    columns = i16x8.add_sat_u(columns, i16x8.splat(8));
  }
}

/** Lists where the bits of a mask stand. It takes four at a time, which leaves fewer branches to mispredict. */
// @inline
function listPositions(list: usize, at: usize, mask: u64): void {
  for (let out = list, left = mask; left !== 0; out += 16) {
    store<usize>(out, at + usize(ctz(left)));
    left &= left - 1;
    store<usize>(out, at + usize(ctz(left)), 4);
    left &= left - 1;
    store<usize>(out, at + usize(ctz(left)), 8);
    left &= left - 1;
    store<usize>(out, at + usize(ctz(left)), 12);
    left &= left - 1;
  }
}

/** CSV and its kin, SQL rows and JSON arrays. The key is the delimiter. With `hasJoints`, a line has many rows. */
export function cutDelimited(start: usize, end: usize, delimiter: i32, quote: i32, hasJoints: bool): void {
  let rowStart = 0;
  let rows = 0;
  leaveQuotes();
  for (let at = start; at < end; at += 64) {
    demand(fieldCount <= MAX_FIELDS);
    const newlines = maskOf(at, lineEnd);
    let delimiters = maskOf(at, delimiter) & ~quotedMask(at, quote, newlines);
    let rowEnds = newlines;
    if (hasJoints) {
      const joints = jointMask(at) & maskOf(at, delimiter);
      // One line may be all that the block has, and it may begin within quotes.
      if ((joints & ~delimiters) !== 0) isQuoted = !isQuoted;
      delimiters |= joints;
      rowEnds |= joints;
    }
    const keys = delimiters | newlines;
    listPositions(fieldStarts + 4 * fieldCount, at, keys);
    for (; rowEnds !== 0; rowEnds &= rowEnds - 1) {
      const fields = fieldCount + i32(popcnt(keys & (rowEnds - 1) & ~rowEnds)) - rowStart;
      const isData = rows++ >= HEADER_ROWS || (rows > 1 && fields >= LIST_FIELDS);
      assignRow(rowStart, fields, isData ? firstColumnOf(rowStart, fields) : REST);
      rowStart += fields;
    }
    fieldCount += i32(popcnt(keys));
  }
  assignRow(rowStart, fieldCount - rowStart, REST);
}

/** Whether a byte is white space or one of `,[]{}`. */
// @inline
function isJoint(byte: i32): bool {
  return byte <= BLANK || byte === 0x2c || (byte | 0x20) === 0x7b || (byte | 0x20) === 0x7d;
}

/** So many objects in one line may each have their own column for a name. */
const MOST_REPEATS: i32 = 16;

/** The column of a name. Where a line is a record, a name that it repeats has a column for each time. */
function findNamed(key: usize, length: i32, line: i32): i32 {
  let column = findColumn(key, length, 0);
  for (let tag = 1; line !== 0 && tag < MOST_REPEATS && column !== REST && memberOf(column, MARK) === line; tag++) {
    column = findColumn(key, length, tag);
  }
  return column;
}

/** Where the key of the JSON name that ends at `closer` begins, with the punctuation before it. 0 if there is no name. */
function jsonKeyStart(closer: usize, earliest: usize): usize {
  const quotes = maskOf(closer - 64, QUOTE);
  let key = closer - 1 - usize(clz(quotes));
  if (quotes === 0 || key < earliest) return 0;
  while (key > earliest && isJoint(load<u8>(key - 1))) key--;
  return key;
}

/** JSON objects. The key runs from the end of a value through the next name and its colon. */
export function cutJson(start: usize, end: usize, hasLines: bool): void {
  let before = REST;
  let value = start;
  let line = i32(hasLines);
  for (let at = start; at < end; at += 64) {
    demand(fieldCount <= MAX_FIELDS);
    const newlines = hasLines ? maskOf(at, lineEnd) : 0;
    for (let stops = (maskOf(at, QUOTE) & maskOf(at + 1, COLON)) | newlines; stops !== 0; stops &= stops - 1) {
      if ((stops & -stops & newlines) !== 0) {
        line++;
        continue;
      }
      const closer = at + usize(ctz(stops));
      const keyEnd = closer + 2 + usize(load<u8>(closer + 2) === BLANK);
      let column = memberOf(before, FOLLOWER);
      let key = keyEnd - keyLengthOf(column);
      const isGuessed = key >= value && key < closer && hasKey(column, key, i32(keyEnd - key));
      if (!isGuessed || (key > value && isJoint(load<u8>(key - 1)))) {
        key = jsonKeyStart(closer, value);
        if (key === 0) continue;
        column = findNamed(key, i32(keyEnd - key), line);
        setMember(before, FOLLOWER, column);
      }
      setMember(column, MARK, line);
      addField(key, column);
      before = column;
      value = keyEnd;
    }
  }
}

/** A key shorter than this, such as a blank, says little. So its column also depends on the one before. */
const TELLING_KEY: i32 = 4;
/** After so many such keys in a row, the line is a list. */
const LONGEST_CHAIN: i32 = 64;

function findFollower(before: i32, key: usize, length: i32): i32 {
  const isTelling = length >= TELLING_KEY || (positionsOf(key, lineEnd) & ((1 << length) - 1)) !== 0;
  if (isTelling || (length === 3 && (load<u8>(key) ^ load<u8>(key, 2)) === 6)) return findColumn(key, length, 0);
  const links = memberOf(before, MARK);
  if (before === REST || links >= LONGEST_CHAIN) {
    const shared = findColumn(key, length, -1);
    if (shared !== REST) setMember(shared, MARK, LONGEST_CHAIN);
    return shared;
  }
  const column = findColumn(key, length, before);
  if (column !== REST) setMember(column, MARK, links + 1);
  return column;
}

/** Adds a field whose key is all that stands between two values, and returns its column. */
// @inline
function addBetween(before: i32, key: usize, value: usize): i32 {
  let column = memberOf(before, FOLLOWER);
  if (!hasKey(column, key, i32(value - key))) {
    column = findFollower(before, key, i32(value - key));
    setMember(before, FOLLOWER, column);
  }
  addField(key, column);
  return column;
}

/** The first `byte` or line end from `from` on, or an address past `end`. */
// @inline
function findCloser(from: usize, end: usize, byte: i32): usize {
  let at = from;
  for (let step = 16; step === 16 && at < end; at += step) {
    step = ctz(positionsOf(at, byte) | positionsOf(at, lineEnd) | 0x10000);
  }
  return at;
}

/** By their low four bits, the marks that part words: `(),=[`. The last one, `]`, has the same bits as `=`. */
const GAP_MARKS: usize = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 0x28, 0x29, 0, 0x5b, 0x2c, 0x3d, 0, 0], 16);

// @inline
function gapsAt(at: usize): v128 {
  const bytes = v128.load(at);
  const marks = i8x16.eq(i8x16.swizzle(v128.load(GAP_MARKS), v128.and(bytes, i8x16.splat(15))), bytes);
  return v128.or(v128.or(marks, i8x16.eq(bytes, i8x16.splat(0x5d))), bytesBetween(bytes, 0, BLANK));
}

/** Logs. A value is a word with a digit in it, or all that stands in quotes. */
export function cutWords(start: usize, end: usize): void {
  let before = REST;
  let key = start;
  let wordStart = start;
  let carry: u64 = 0;
  for (let at = start; at < end; at += 64) {
    demand(fieldCount <= MAX_FIELDS);
    const gaps = joinMasks(gapsAt(at), gapsAt(at + 16), gapsAt(at + 32), gapsAt(at + 48));
    const digits = maskBetween(at, ZERO, ZERO + 9);
    // Adding a word's digits to its bits carries into the gap after it.
    const sum = ~gaps + digits;
    const wordEnds = (sum + carry) & gaps;
    carry = u64(sum < digits) | u64(sum + carry < sum);
    const newlines = maskOf(at, lineEnd);
    const quotes = maskOf(at, QUOTE);
    for (let stops = wordEnds | newlines | quotes; stops !== 0; stops &= stops - 1) {
      const bit = stops & -stops;
      const stop = at + usize(ctz(stops));
      if (stop < key) continue;
      if ((bit & quotes) !== 0) {
        const opener = i32(load<u8>(stop - 1));
        const closer = opener === BLANK || opener === EQUALS ? findCloser(stop + 1, end, QUOTE) : end;
        if (stop === key || closer >= end || load<u8>(closer) !== QUOTE) continue;
        before = addBetween(before, key, stop + 1);
        key = closer;
        continue;
      }
      const earlierGaps = gaps & (bit - 1);
      const word = earlierGaps === 0 ? wordStart : at + 64 - usize(clz(earlierGaps));
      if ((bit & wordEnds) !== 0 && word > key) {
        before = addBetween(before, key, word);
        key = stop;
      }
      // The words that end a line are a key of their own, so that every line begins afresh.
      const lastEnd = stop - usize(load<u8>(stop - 1) === RETURN);
      if ((bit & newlines) !== 0 && lastEnd > key) {
        before = addBetween(before, key, lastEnd);
        key = lastEnd;
      }
    }
    if (gaps !== 0) wordStart = at + 64 - usize(clz(gaps));
  }
  addField(key, REST);
}

/** XML. A value is an attribute's, or the text of an element that has no other in it. */
export function cutMarkup(start: usize, end: usize): void {
  let before = REST;
  let key = start;
  for (let at = start; at < end; at += 64) {
    demand(fieldCount <= MAX_FIELDS);
    const attributes = maskOf(at, QUOTE) & maskOf(at - 1, EQUALS);
    const texts = maskOf(at, GREATER) & ~maskOf(at + 1, LESS) & ~maskBetween(at + 1, 0, BLANK);
    for (let stops = attributes | texts; stops !== 0; stops &= stops - 1) {
      const value = at + usize(ctz(stops)) + 1;
      if (value <= key + 1) continue;
      before = addBetween(before, key, value);
      key = min(findCloser(value, end, (stops & -stops & attributes) !== 0 ? QUOTE : LESS), end);
    }
  }
  addField(key, REST);
}
