// What the writers and readers of split segments share: the format's constants (docs/format.md), and the workspace.
//
// A split segment has a body of three sections. The plan is a series of varints that says how to rebuild the
// segment from the other two, the text and the planes. The host codes the body with lzHuffman, so nothing
// in this folder knows about matches or Huffman codes.
import { reserve, SLACK } from '../memory';

/** The kinds of column. */
export const CONSTANT: i32 = 0;
export const TERMINATED: i32 = 1;
export const COUNTED: i32 = 2;
export const DICTIONARY: i32 = 3;
export const DECIMAL: i32 = 4;
export const PATTERN: i32 = 5;
export const TEMPLATE: i32 = 6;

/** A table is of bytes, or of pairs of bytes as in UTF-16. It then spells one byte of each pair, and a list has the other. */
export const OF_BYTES: i32 = 0;
export const OF_FIRST_BYTES: i32 = 1;
export const OF_SECOND_BYTES: i32 = 2;

/** The kinds of field in a record. */
export const INTEGER_FIELD: i32 = 0;
export const QUOTIENT_FIELD: i32 = 1;
export const STRING_FIELD: i32 = 2;

/** The flags of a list of integers. Its count of lags stands above them. */
export const IS_SIGNED: i32 = 1;
export const HAS_CENTER: i32 = 2;
export const HAS_BASE: i32 = 4;
export const HAS_FACTOR: i32 = 8;
export const HAS_REFERENCE: i32 = 16;
export const LAGS_SHIFT: i32 = 5;
export const MAX_LAGS: i32 = 3;

/** In a list's top plane, this says that an exception holds the rest. */
export const ESCAPE: i32 = 255;

/** A dictionary's codes. Those from FIRST_OLD on name an entry, or the row that last had it. */
export const NEW_ENTRY: i32 = 0;
export const GUESSED: i32 = 1;
export const FIRST_OLD: i32 = 2;

/** In a template, this byte stands for the next value of a part. */
export const MARKER: i32 = 1;
export const MAX_PARTS: i32 = 16;
export const MAX_DIGITS: i32 = 16;
export const MAX_PATTERN_BYTES: i32 = 32;
export const MAX_PLACES: i32 = 16;
/** Up to here, a double divides exactly by multiplying. */
export const MAX_PATTERN_NUMBERS: u64 = u64(1) << 48;
export const MAX_COLUMNS: i32 = 8192;
export const MAX_DEPTH: i32 = 16;

const MAX_BLOCK: i32 = 1 << 20;
export const MAX_BODY: i32 = 2 * MAX_BLOCK;
const HEAP_BYTES: i32 = 12 << 20;
/** Each list takes this much more, so that it starts on a whole vector, and a loop over it may run three past its end. */
export const LIST_SLACK: i32 = 64;

/** What a segment's lists and built strings may take in a decoder, which also bounds its time. */
// @inline
export function budgetOf(plainBytes: i32): i32 {
  return min(32 * plainBytes, HEAP_BYTES);
}

/** A writer gives each section of the body an area of this size. A reader has them end to end. */
export const SECTION_BYTES: i32 = MAX_BLOCK + MAX_BLOCK / 4;
export let COLUMNAR_BODY: usize = 0;
let HEAP: usize = 0;
/** The plain bytes. While no segment is open, the block's history may lie before them, in the heap. */
export let COLUMNAR_BLOCK: usize = 0;

export function reserveColumnar(): void {
  COLUMNAR_BODY = reserve(3 * SECTION_BYTES + SLACK);
  HEAP = reserve(HEAP_BYTES + SLACK + MAX_BLOCK + SLACK);
  COLUMNAR_BLOCK = HEAP + HEAP_BYTES + SLACK;
}

/** Throws in the host, which ends the call. A reader's segment is then corrupt, and a writer's does not fit. */
declare function refuseSegment(): void;

// @inline
export function demand(condition: bool): void {
  if (condition) return;
  refuseSegment();
  // Without this, V8 would keep a loop's variables in memory for a call that never returns.
  unreachable();
}

/** The free part of the heap. A writer frees what it allocated by setting the start back. */
export let heapStart: usize = 0;
export let heapEnd: usize = 0;

// @inline
export function setHeapStart(address: usize): void {
  heapStart = address;
}

// @inline
export function setHeapEnd(address: usize): void {
  heapEnd = address;
}

// @inline
function demandRoom(bytes: i32): void {
  demand(usize(bytes + LIST_SLACK) <= heapEnd - heapStart);
}

export function allocate(bytes: i32): usize {
  demandRoom(bytes);
  const address = (heapStart + 15) & ~15;
  heapStart += bytes + LIST_SLACK;
  return address;
}

/** Allocates from the other end, for a list that must outlast those before it. */
export function allocateLasting(bytes: i32): usize {
  demandRoom(bytes);
  heapEnd -= bytes + LIST_SLACK;
  return (heapEnd + 15) & ~15;
}

/** A later list may refer to one of this many of the latest lists of numbers, by its age from 1. */
export const MAX_AGE: i32 = 256;
const REMEMBERED: usize = memory.data(16 * MAX_AGE, 4);
export let rememberedLists: i32 = 0;

// @inline
function entryOfAge(age: i32): usize {
  return REMEMBERED + 16 * ((rememberedLists - age) & (MAX_AGE - 1));
}

/** `worth` is a writer's own note of how good a context the list is. */
export function remember(list: usize, count: i32, width: i32, worth: i32 = 0): void {
  rememberedLists++;
  const entry = entryOfAge(1);
  store<i32>(entry, worth, 12);
  store<usize>(entry, list);
  store<i32>(entry, count, 4);
  store<i32>(entry, width, 8);
}

/** The list of that age, or 0 unless it has at least `count` integers of that width. */
export function recall(age: i32, count: i32, width: i32): usize {
  const entry = entryOfAge(age);
  const exists = u32(age - 1) < u32(min(rememberedLists, MAX_AGE));
  return exists && load<i32>(entry, 4) >= count && load<i32>(entry, 8) === width ? load<usize>(entry) : 0;
}

export function worthOf(age: i32): i32 {
  return load<i32>(entryOfAge(age), 12);
}

export function openHeap(bytes: i32 = HEAP_BYTES): void {
  heapStart = HEAP;
  heapEnd = HEAP + bytes;
  rememberedLists = 0;
}

// @inline
export function itemOf<T>(list: usize, index: i32): T {
  return load<T>(list + index * sizeof<T>());
}

// @inline
export function setItem<T>(list: usize, index: i32, item: T): void {
  store<T>(list + index * sizeof<T>(), item);
}

/** A column is a list of spans. A span is a u64, with a string's address below its length. */
export const SPAN_BYTES: i32 = 8;

// @inline
export function spanOf(start: usize, length: i32): u64 {
  return u64(start) | (u64(u32(length)) << 32);
}

// @inline
export function startAt(column: usize, row: i32): usize {
  return load<usize>(column + row * SPAN_BYTES);
}

// @inline
export function lengthAt(column: usize, row: i32): i32 {
  return load<i32>(column + row * SPAN_BYTES, 4);
}

// @inline
export function setSpan(column: usize, row: i32, start: usize, length: i32): void {
  store<usize>(column + row * SPAN_BYTES, start);
  store<i32>(column + row * SPAN_BYTES, length, 4);
}

/** A dictionary's guesses are kept by a context's low bits: as many as tell that many rows apart, up to 16. */
// @inline
export function contextMask(rows: i32): i32 {
  return (1 << min(32 - clz(rows), 16)) - 1;
}
export const GUESSES: usize = memory.data(4 << 16, 16);

/** A bit for each of the 16 bytes at `at` that equals `byte`. */
// @inline
export function positionsOf(at: usize, byte: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(i8(byte))));
}

/** The bytes 0 to 15. V8 rebuilds a vector constant on every use, but keeps a loaded one in a register. */
export const LANE_NUMBERS: usize = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);

/** Changes the byte order of each integer of a list. */
export function reverseBytes<T>(list: usize, end: usize): void {
  const order = v128.xor(v128.load(LANE_NUMBERS), i8x16.splat(i8(sizeof<T>() - 1)));
  for (let at = list; at < end; at += 16) v128.store(at, i8x16.swizzle(v128.load(at), order));
}

export const ZERO: i32 = 0x30;
export const MINUS: i32 = 0x2d;
