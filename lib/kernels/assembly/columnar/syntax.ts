// Guesses the syntax of a sample of text, and so which cutter suits it. Names with colons mean JSON, and tags mean XML.
// A delimiter must occur equally often in most rows. A log has many digits, and some near the start of each line.
import { BLANK, jointMask, leaveQuotes, lineEnd, NEWLINE, QUOTE, quotedMask, RETURN, setLineEnd } from './cutters';
import { ZERO } from './format';
import { maskBetween, maskOf } from './measures';

/** A shape's lowest byte. Above it stand a record's size, or a delimiter and a quote. */
export const SHAPELESS: i32 = 0;
export const RECORDS: i32 = 1;
export const DELIMITED: i32 = 2;
export const JOINED_ROWS: i32 = 3;
export const JSON_TEXT: i32 = 4;
export const JSON_LINES: i32 = 5;
export const WORDS: i32 = 6;
const MARKUP: i32 = 7;

/** Above those, a text's shape has this flag, and then its spelling. */
export const ENDS_LINES_IN_RETURN: i32 = 1 << 24;
export const SPELLING_SHIFT: i32 = 25;

export const SAMPLE_BYTES: i32 = 2048;

/** How many of the sample's bytes lie in this range. */
function countBetween(sample: usize, least: i32, greatest: i32): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64) count += i32(popcnt(maskBetween(at, least, greatest)));
  return count;
}

/** How often one byte follows the other. */
function countPairs(sample: usize, first: i32, second: i32): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64)
    count += i32(popcnt(maskOf(at, first) & maskOf(at + 1, second)));
  return count;
}

/** Long rows need a longer look. */
const ROWS_BYTES: i32 = 16384;
const JUDGED_ROWS: i32 = 16;

/** The delimiters in a row, in 16ths, if most rows have as many as one of the two before. Otherwise 0. */
function steadyDelimiters(sample: usize, end: usize, delimiter: i32, quote: i32, hasJoints: bool): i32 {
  let rows = 0;
  let steadyRows = 0;
  let steadyTotal = 0;
  let count = 0;
  let lastCounts = 0;
  leaveQuotes();
  for (let at = sample; at < min(sample + ROWS_BYTES, end - 64) && rows < JUDGED_ROWS; at += 64) {
    let rowEnds = maskOf(at, lineEnd) | (hasJoints ? jointMask(at) : 0);
    let delimiters = maskOf(at, delimiter) & ~quotedMask(at, quote, rowEnds);
    for (; rowEnds !== 0; rowEnds &= rowEnds - 1, rows++) {
      const before = (rowEnds & -rowEnds) - 1;
      count += i32(popcnt(delimiters & before));
      delimiters &= ~before;
      if (count > 0 && (count === (lastCounts & 0xffff) || count === lastCounts >>> 16)) {
        steadyRows++;
        steadyTotal += count;
      }
      lastCounts = (lastCounts << 16) | count;
      count = 0;
    }
    count += i32(popcnt(delimiters));
  }
  // Rows of many fields may be ragged, but a few equal counts of one or two are chance.
  const isSteady =
    steadyRows >= 2 && (4 * steadyRows >= 3 * (rows - 2) || (3 * steadyRows >= rows && steadyTotal >= 6 * steadyRows));
  return isSteady ? (16 * steadyTotal) / (rows - 2) : 0;
}

const TAB: i32 = 0x09;
const COMMA: i32 = 0x2c;
const APOSTROPHE: i32 = 0x27;
/** Hive and Spark split fields by this control byte. */
const CONTROL_A: i32 = 0x01;
const DELIMITERS: usize = memory.data<u8>([0x01, 0x09, 0x3b, 0x7c, 0x2c], 4);

/** The delimiters in a row of the shape that `delimitedShape` gave last, in 16ths. */
let rowDelimiters: i32 = 0;

/** Source code has these bytes too, but mostly at the start or the end of its lines. */
function mayDelimit(sample: usize, delimiter: i32): bool {
  const count = countBetween(sample, delimiter, delimiter);
  if (count < 4) return false;
  const atEnds = countPairs(sample, delimiter, lineEnd) + countPairs(sample, delimiter, RETURN);
  const indents = delimiter === TAB ? countPairs(sample, lineEnd, TAB) : 0;
  return 5 * atEnds < 3 * count && 2 * indents <= countBetween(sample, lineEnd, lineEnd);
}

function delimitedShape(sample: usize, end: usize, hasJoints: bool): i32 {
  let shape = SHAPELESS;
  let best = 0;
  const apostrophes = countPairs(sample, APOSTROPHE, COMMA) + countPairs(sample, APOSTROPHE, 0x29);
  const quote = apostrophes > countBetween(sample, QUOTE, QUOTE) ? APOSTROPHE : QUOTE;
  for (let each = 0; each < 5; each++) {
    const delimiter = i32(load<u8>(each, DELIMITERS));
    if (!mayDelimit(sample, delimiter)) continue;
    const delimiters = steadyDelimiters(sample, end, delimiter, quote, hasJoints);
    // Beside another delimiter, commas may be decimal points.
    const score = delimiter === COMMA ? delimiters : 3 * delimiters;
    if (score <= best) continue;
    best = score;
    rowDelimiters = delimiters;
    shape = (hasJoints ? JOINED_ROWS : DELIMITED) | (delimiter << 8) | (quote << 16);
  }
  return shape;
}

/** How many lines have a digit near their start, as a log's do. */
function countStampedLines(sample: usize): i32 {
  let count = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64) {
    for (let ends = maskOf(at, lineEnd); ends !== 0; ends &= ends - 1) {
      count += i32(maskBetween(at + usize(ctz(ends)), ZERO, ZERO + 9) << 16 !== 0);
    }
  }
  return count;
}

/** A page of HTML has too many kinds of element to gain from columns. It is known by "href" and "class". */
function isHtml(sample: usize): bool {
  let names: u64 = 0;
  for (let at = sample; at < sample + SAMPLE_BYTES; at += 64) {
    const endings = (maskOf(at, 0x68) & maskOf(at + 3, 0x66)) | (maskOf(at, 0x6c) & maskOf(at + 3, 0x73));
    names += popcnt(endings & maskOf(at + 4, 0x3d));
  }
  return names >= 3;
}

function syntaxOf(sample: usize, end: usize): i32 {
  const lines = countBetween(sample, lineEnd, lineEnd);
  const names = countPairs(sample, QUOTE, 0x3a);
  const digits = countBetween(sample, ZERO, ZERO + 9);
  if (names >= 12) return names > 3 * lines && startsLinesWithBraces(sample, end) ? JSON_LINES : JSON_TEXT;
  if (countPairs(sample, 0x3d, QUOTE) + countPairs(sample, 0x3c, 0x2f) >= 24 && countBetween(sample, 0x3c, 0x3c) >= 4)
    return isHtml(sample) ? SHAPELESS : MARKUP;
  const hasJoints = countPairs(sample, 0x29, COMMA) + countPairs(sample, 0x5d, COMMA) > 2 * lines + 4 && lines < 2;
  const delimited = delimitedShape(sample, end, hasJoints);
  const isLog =
    20 * digits > SAMPLE_BYTES && (lines < 2 ? 3 * digits > SAMPLE_BYTES : 4 * countStampedLines(sample) >= 3 * lines);
  if (!isLog || delimited === SHAPELESS) return isLog ? WORDS : delimited;
  // A log may have a comma or two in every line.
  return rowDelimiters <= 2 * 16 + 8 && countBetween(sample, BLANK, BLANK) > 4 * lines ? WORDS : delimited;
}

export function textShape(sample: usize, end: usize): i32 {
  const hasReturns = countBetween(sample, NEWLINE, NEWLINE) === 0 && countBetween(sample, RETURN, RETURN) > 1;
  setLineEnd(hasReturns);
  const shape = syntaxOf(sample, end);
  return hasReturns && shape !== SHAPELESS ? shape | ENDS_LINES_IN_RETURN : shape;
}

/** Whether the next line is an object. */
function startsLinesWithBraces(sample: usize, end: usize): bool {
  for (let at = sample; at < min(sample + ROWS_BYTES, end - 64); at += 64) {
    const ends = maskOf(at, lineEnd);
    if (ends !== 0) return load<u8>(at + usize(ctz(ends)) + 1) === 0x7b;
  }
  return false;
}

/** Text has hardly any control bytes, and some blanks, commas or line ends. A tar file adds zeros. */
export function isText(sample: usize): bool {
  // Without lines, this byte is more likely the high half of a 16-bit sample.
  const delimiters = countBetween(sample, NEWLINE, NEWLINE) >= 2 ? countBetween(sample, CONTROL_A, CONTROL_A) : 0;
  if (countBetween(sample, 1, 8) - delimiters + countBetween(sample, 14, 26) > SAMPLE_BYTES / 128) return false;
  const gaps =
    countBetween(sample, TAB, RETURN) +
    countBetween(sample, BLANK, QUOTE) +
    countBetween(sample, COMMA, COMMA) +
    delimiters;
  return gaps >= SAMPLE_BYTES / 128 && countBetween(sample, 0, 0) < SAMPLE_BYTES / 2;
}

export function isProse(sample: usize): bool {
  return 3 * countBetween(sample, 0x61, 0x7a) > SAMPLE_BYTES && 32 * countBetween(sample, BLANK, BLANK) > SAMPLE_BYTES;
}
