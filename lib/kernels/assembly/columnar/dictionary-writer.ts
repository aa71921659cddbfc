// Writes a column as codes for its different strings, the entries.
//
// Entries are numbered as they first occur, so a new one needs no number. An old one is named by its number, by
// how many rows back it last stood, or as the guess. The guess is the entry that stood here when another column,
// the context, last had the entry that it has now. So a browser costs little once the client's address is known.
import { charge, putNumber } from './body-writer';
import {
  allocate,
  contextMask,
  DICTIONARY,
  FIRST_OLD,
  GUESSED,
  GUESSES,
  heapStart,
  itemOf,
  lengthAt,
  MAX_AGE,
  NEW_ENTRY,
  recall,
  remember,
  rememberedLists,
  SPAN_BYTES,
  setHeapStart,
  setItem,
  startAt,
  worthOf,
} from './format';
import { unpredictedBits, writeUnpredicted } from './integer-writer';
import { agreeingBytes, hashOf, headOf } from './measures';

const MAX_ENTRIES: i32 = 1 << 15;
/** An open hash table. A slot holds an entry's number plus 1. */
const SLOTS: usize = memory.data(2 * 2 * MAX_ENTRIES, 16);

/** Among `rows` that have half as many different strings, about this many of the first `seen` would be repeats. */
// @inline
function usefulRepeats(seen: i32, rows: i32): i32 {
  return min(i32((i64(seen) * seen) / rows), seen) >> 2;
}

/** Lists the column's entries, and each row's entry number. Returns their count, or 0 if too few strings repeat. */
export function findEntries(column: usize, rows: i32, numbers: usize, entries: usize): i32 {
  const slotBits = min(33 - clz(rows), 16);
  const slotMask = (1 << slotBits) - 1;
  memory.fill(SLOTS, 0, 2 << slotBits);
  let count = 0;
  // Strings that were made to collide must not take quadratic time.
  let probesLeft = 2 * rows;
  for (let row = 0; row < rows; row++) {
    const start = startAt(column, row);
    const length = lengthAt(column, row);
    let slot = i32(hashOf(start, length, headOf(start, length)) >> (64 - slotBits));
    let entry = i32(itemOf<u16>(SLOTS, slot)) - 1;
    while (entry >= 0) {
      if (lengthAt(entries, entry) === length && agreeingBytes(startAt(entries, entry), start, length) >= length) break;
      probesLeft -= 1 + (length >> 8);
      if (probesLeft < 0) return 0;
      slot = (slot + 1) & slotMask;
      entry = i32(itemOf<u16>(SLOTS, slot)) - 1;
    }
    if (entry < 0) {
      entry = count++;
      if ((count & 127) === 0 && (count === MAX_ENTRIES || row - entry < usefulRepeats(row, rows) - 8)) return 0;
      setItem<u64>(entries, entry, itemOf<u64>(column, row));
      setItem<u16>(SLOTS, slot, u16(count));
    }
    setItem<i32>(numbers, row, entry);
  }
  return 8 * count <= 7 * rows ? count : 0;
}

/** The ways to name an old entry. The one between these is by guess or number. */
const BY_NUMBER: i32 = 0;
const BY_GUESS_OR_ROW: i32 = 2;

/** The plan: one of those ways, and the context's age, or 0 where the guess is the row before. */
let naming: i32 = 0;
let contextAge: i32 = 0;
let isWellGuessed: bool = false;

const TRIED_CONTEXTS: i32 = 6;
/** A plan is made from this many of the first rows. */
const PLANNED_ROWS: i32 = 1024;

function makeCodes(numbers: usize, rows: i32, codes: usize, way: i32, context: usize, mask: i32): void {
  const mark = heapStart;
  const lastRows = allocate(4 * min(rows, MAX_ENTRIES));
  memory.fill(GUESSES, 0, 4 * (mask + 1));
  for (let row = 0, count = 0; row < rows; row++) {
    const entry = itemOf<i32>(numbers, row);
    let code = entry + FIRST_OLD;
    if (way === BY_GUESS_OR_ROW) {
      code = row - itemOf<i32>(lastRows, entry) + FIRST_OLD - 1;
      setItem<i32>(lastRows, entry, row);
    }
    if (way !== BY_NUMBER) {
      const slot = itemOf<i32>(context, row) & mask;
      code = select(GUESSED, code, itemOf<i32>(GUESSES, slot) === entry);
      setItem<i32>(GUESSES, slot, entry);
    }
    setItem<i32>(codes, row, select(NEW_ENTRY, code, entry === count));
    count += i32(entry === count);
  }
  setHeapStart(mark);
}

function rightGuesses(numbers: usize, rows: i32, context: usize, mask: i32): i32 {
  memory.fill(GUESSES, 0, 4 * (mask + 1));
  let right = 0;
  for (let row = 0; row < rows; row++) {
    const slot = itemOf<i32>(context, row) & mask;
    right += i32(itemOf<i32>(GUESSES, slot) === itemOf<i32>(numbers, row));
    setItem<i32>(GUESSES, slot, itemOf<i32>(numbers, row));
  }
  return right;
}

/** Tries the nearest dictionaries that have about as many rows, and enough entries to tell this one's apart. */
function chooseContext(numbers: usize, rows: i32, count: i32): void {
  const judged = min(rows, PLANNED_ROWS / 2);
  let mostRight = rightGuesses(numbers, judged, numbers, 0) + (judged >> 4);
  contextAge = 0;
  for (let age = 1, tried = 0; age <= min(rememberedLists, MAX_AGE) && tried < TRIED_CONTEXTS; age++) {
    if (mostRight + min(count, judged) >= judged + (judged >> 4) && count < judged >> 1) break;
    const context = recall(age, rows, 4);
    if (context === 0 || recall(age, rows + 2, 4) !== 0) continue;
    if (2 * worthOf(age) < count) continue;
    tried++;
    const right = rightGuesses(numbers, judged, context, contextMask(judged));
    if (right > mostRight) {
      mostRight = right;
      contextAge = age;
    }
  }
  isWellGuessed = contextAge !== 0 && 16 * mostRight > 15 * judged;
}

function makePlannedCodes(numbers: usize, rows: i32, codes: usize, way: i32): void {
  if (contextAge === 0) makeCodes(numbers, rows, codes, way, numbers, 0);
  else makeCodes(numbers, rows, codes, way, recall(contextAge, rows, 4), contextMask(rows));
}

/** Picks a context and a way to name old entries. Returns the bits that each row's code should take. */
export function planCodes(numbers: usize, rows: i32, count: i32): f32 {
  chooseContext(numbers, rows, count);
  const mark = heapStart;
  const judged = min(rows, max(PLANNED_ROWS, 4 * count));
  const codes = allocate(4 * judged);
  let leastBits: f32 = 100;
  for (let way = BY_NUMBER; way <= BY_GUESS_OR_ROW; way++) {
    makePlannedCodes(numbers, judged, codes, way);
    const bits = unpredictedBits<u32>(codes, judged);
    if (bits < 0.96 * leastBits) {
      leastBits = bits;
      naming = way;
    }
  }
  if (naming === BY_NUMBER) contextAge = 0;
  setHeapStart(mark);
  return leastBits;
}

/** Writes the codes that were planned last. The column of the entries must follow. */
export function writeCodes(numbers: usize, rows: i32, count: i32): void {
  const mark = heapStart;
  const codes = allocate(4 * rows);
  makePlannedCodes(numbers, rows, codes, naming);
  charge(rows * SPAN_BYTES);
  putNumber(DICTIONARY);
  putNumber(u64(naming === BY_GUESS_OR_ROW));
  putNumber(contextAge);
  writeUnpredicted<u32>(codes, rows);
  // A column that its own context foretells is no better a context than that one.
  remember(numbers, rows, 4, isWellGuessed ? 0 : count);
  setHeapStart(mark);
}
