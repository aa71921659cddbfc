// Split segments that are spelt out number by number, in frames without checksums.
import { describe, expect, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { frameOf, varints } from '../support/frames.js';
import { thrownBy } from '../support/streams.js';
import { frameOfBody, frameOfSegments, PADDING_BYTES } from '../support/structures.js';

const [TABLE, RECORDS] = [2, 3];
const [CONSTANT, TERMINATED, COUNTED, DICTIONARY, DECIMAL, PATTERN, TEMPLATE] = [0, 1, 2, 3, 4, 5, 6];

const varint = (number) => (number < 128n ? [Number(number)] : [Number(number % 128n) + 128, ...varint(number / 128n)]);
const folded = (number) => (number < 0 ? -2n * BigInt(number) - 1n : 2n * BigInt(number));

/** Lists of integers: all zeros, all the same, and those of one plane. */
const ZEROS = [0, 0, 0];
const all = (number) => [2, 0, 0, folded(number)];
const PLANE = [0, 1, 0];

/** In a plan, a Buffer stands for its bytes. */
function split(kind, plainBytes, plan, text = '', planes = []) {
  const planBytes = plan.flat(Infinity).flatMap((item) => (Buffer.isBuffer(item) ? [...item] : varint(BigInt(item))));
  return frameOfBody(kind, plainBytes, [Buffer.from(planBytes), Buffer.from(text, 'latin1'), Buffer.from(planes)]);
}

/** A long key gives a short column a budget. */
const KEY = '|'.padStart(100);

/** A table of one column, whose values have `valueBytes` in all. */
function columnOf(rows, valueBytes, plan, text = '', planes = []) {
  const whole = [0, 1, rows, 1, ZEROS, plan, CONSTANT, KEY.length];
  return split(TABLE, rows * KEY.length + valueBytes, whole, text + KEY, planes);
}

/** Gives the segment's bytes, once both decoders agree on them. */
function decoded(frame) {
  const plain = decodeSync(frame);
  expect(decodeFrames(frame).equals(plain)).toBe(true);
  return plain.subarray(0, -PADDING_BYTES).toString('latin1');
}

function expectCorrupt(_, frame) {
  expect(thrownBy(() => decodeSync(frame))?.code).toBe('ERR_LATCHPACK_CORRUPT');
}

const WHOLE = [DECIMAL, 0, 1, 0, 46];
const CLOCK = [2, [2, 3, 0, 60], [1, 1, 1, 9]];

test.each([
  ['a constant', ['ab', 'ab'], [CONSTANT, 2], 'ab'],
  ['terminated strings', ['a', '', 'bc'], [TERMINATED], 'a\0\0bc\0'],
  ['counted strings', ['\0', 'bc'], [COUNTED, PLANE], '\0bc', [1, 2]],
  ['entries by number and guess', [...'ababb'], [DICTIONARY, 0, 0, PLANE, TERMINATED], 'a\0b\0', [0, 0, 2, 3, 1]],
  ['entries by row', [...'abab'], [DICTIONARY, 1, 0, PLANE, TERMINATED], 'a\0b\0', [0, 0, 3, 3]],
  ['decimals', ['00,0', '-00,01', '01,2'], [DECIMAL, 2, 2, 1, 44, [1, 1, 0]], '', [0, 1, 240]],
  ['the longest decimal', ['-9999999999999999'], [WHOLE, all(-9999999999999999n)]],
  ['a pattern', ['01:59', '02:00'], [PATTERN, 5, PLANE, CLOCK], '0?:??', [59, 60]],
  [
    'templates',
    ['7', 'no', '8-x'],
    [TEMPLATE, 2, 2, WHOLE, PLANE, 1, CONSTANT, 1, TERMINATED],
    'x\x01\0no\0\x01-\x01\0',
    [7, 8],
  ],
  ['escaped residuals', ['1', '300'], [WHOLE, [0, 1, 1, [1, 0]]], '', [1, 255, 45]],
  ['sparse residuals', ['0', '0', '9'], [WHOLE, [0, 0, 1, [1, 0], [1, 0]]], '', [2, 9]],
  [
    'two lags, a factor and a base',
    ['15', '25', '45', '65'],
    [WHOLE, [64 + 8 + 4 + 2, 0, 0, folded(1), 1, 2, 10, folded(5)]],
  ],
])('a column of %s decodes', (_, values, ...column) => {
  const frame = columnOf(values.length, values.join('').length, ...column);
  expect(decoded(frame)).toBe(values.map((value) => KEY + value).join(''));
});

/** A table of two columns with the same key. */
function columnsOf(rows, valueBytes, plan, text = '', planes = []) {
  const whole = [0, 1, rows, 2, ZEROS, plan, CONSTANT, KEY.length];
  return split(TABLE, 2 * rows * KEY.length + valueBytes, whole, text + KEY, planes);
}

test('a column may add an earlier list, or guess by it', () => {
  const sums = columnsOf(2, 4, [WHOLE, PLANE, WHOLE, [16, 1, 0, 1]], '', [3, 5, 1, 2]);
  expect(decoded(sums).replaceAll(KEY, '')).toBe('3457');
  const dictionaries = [0, 1].map((age) => [DICTIONARY, 0, age, PLANE, TERMINATED]);
  const guesses = columnsOf(4, 8, dictionaries, 'a\0b\0x\0y\0', [0, 0, 2, 3, 0, 0, 1, 1]);
  expect(decoded(guesses).replaceAll(KEY, '')).toBe('axbyaxby');
});

test('a list of an earlier segment is forgotten', () => {
  const columns = Array(256).fill([WHOLE, ZEROS]);
  expect(decoded(split(TABLE, 512 * 101, [0, 1, 2, 256, ZEROS, columns, CONSTANT, 100], KEY))).toHaveLength(512 * 101);
  expectCorrupt('', columnOf(2, 2, [WHOLE, [16, 0, 0, 1]]));
});

const nested = (depth, wrap, innermost) => (depth === 0 ? innermost : wrap(nested(depth - 1, wrap, innermost)));
const deepResiduals = (depth) => [COUNTED, 0, nested(depth, (inner) => [0, 1, [0, 0], inner], [0, 0])];
const deepColumn = (depth) => nested(depth, (inner) => [DICTIONARY, 0, 0, ZEROS, inner], [CONSTANT, 0]);
const deep = (plan) => split(TABLE, 2000, [0, 1, 1, 1, ZEROS, plan, CONSTANT, 2000], 'k'.repeat(2000));

test.each([deepResiduals, deepColumn])('lists nest 16 deep, and no deeper (%#)', (planOf) => {
  expect(decoded(deep(planOf(15)))).toHaveLength(2000);
  expectCorrupt('', deep(planOf(16)));
});

describe('a column is corrupt with', () => {
  const overlong = Buffer.from([...Array(10).fill(0x80), 0]);
  test.each([
    ['an unknown kind', columnOf(2, 2, [7, 1, 2, CONSTANT, 1, CONSTANT, 1], 'a\x01')],
    ['a kind of 2^63', columnOf(2, 2, [2n ** 63n, 1], 'a')],
    ['a number of eleven bytes', columnOf(2, 2, [overlong, 1], 'a')],
    ['a string without its end', columnOf(2, 2, [TERMINATED], 'a\0b')],
    ['lengths whose sum wraps', columnOf(2, 0, [COUNTED, [1, 1, 0]], '', [2, 1])],
    ['a plane too few', columnOf(2, 0, [COUNTED, PLANE])],
    ['more planes than bytes', columnOf(1, 0, [COUNTED, [0, 5, 0]], '', [0, 0, 0, 0, 0])],
    ['more exceptions than integers', columnOf(1, 1, [WHOLE, [0, 0, 2, [0, 0], [0, 0]]])],
    ['more escapes than exceptions', columnOf(2, 6, [WHOLE, [0, 1, 1, [0, 0]]], '', [255, 255])],
    ['fewer escapes than exceptions', columnOf(2, 4, [WHOLE, [0, 1, 2, [0, 0]]], '', [255, 1])],
    ['a gap past the end', columnOf(2, 2, [WHOLE, [0, 0, 1, [1, 0], [1, 0]]], '', [2, 9])],
    ['a lag of 0', columnOf(2, 2, [WHOLE, [32, 0, 0, 0]])],
    ['a lag past the end', columnOf(2, 2, [WHOLE, [32, 0, 0, 3]])],
    ['a reference to nothing', columnOf(2, 2, [WHOLE, [16, 0, 0, 1]])],
    ['a reference of another width', columnsOf(2, 2, [WHOLE, ZEROS, COUNTED, [16, 0, 0, 1]])],
    ['a shorter reference', columnsOf(2, 4, [DICTIONARY, 0, 0, PLANE, WHOLE, ZEROS, WHOLE, [16, 0, 0, 1]], '', [0, 1])],
    ['a context that is not there', columnOf(2, 2, [DICTIONARY, 0, 1, PLANE, CONSTANT, 1], 'a', [0, 1])],
    ['a guess before any entry', columnOf(2, 2, [DICTIONARY, 0, 0, PLANE, CONSTANT, 1], 'a', [1, 0])],
    ['an entry before it is new', columnOf(3, 3, [DICTIONARY, 0, 0, PLANE, CONSTANT, 1], 'a', [0, 3, 0])],
    ['a row before the first', columnOf(2, 2, [DICTIONARY, 1, 0, PLANE, CONSTANT, 1], 'a', [0, 3])],
    ['a decimal of 17 digits', columnOf(1, 16, [WHOLE, all(10n ** 16n)])],
    ['no whole digits', columnOf(2, 2, [DECIMAL, 0, 0, 0, 46, all(1)])],
    ['more fraction than scale', columnOf(2, 6, [DECIMAL, 0, 1, 1, 46, all(1)])],
    ['a number too great for its pattern', columnOf(2, 10, [PATTERN, 5, all(540), CLOCK], '0?:??')],
    ['a pattern number of 2^48', columnOf(2, 4, [PATTERN, 2, all(2 ** 48), 8, Array(8).fill([2, 0, 0, 100])], '??')],
    ['a place outside its pattern', columnOf(2, 2, [PATTERN, 1, ZEROS, 1, [2, 0, 0, 10]], '?')],
    ['a place that passes 99', columnOf(2, 4, [PATTERN, 2, ZEROS, 1, [2, 0, 50, 51]], '??')],
    ['more markers than parts', columnOf(2, 4, [TEMPLATE, 1, 2, CONSTANT, 1, CONSTANT, 2], 'a\x01\x01')],
    ['a part that runs out', columnOf(2, 2, [TEMPLATE, 1, 1, CONSTANT, 1, CONSTANT, 1], 'a\x01')],
    ['a part that is left over', columnOf(2, 2, [TEMPLATE, 1, 1, CONSTANT, 1, CONSTANT, 1], 'ab')],
  ])('%s', expectCorrupt);
});

/** Two groups of one empty column, with the keys a and b a hundred times over. */
function groupsOf(plainBytes, [firstRows, secondRows], steps) {
  const groups = [firstRows, secondRows].map((rows) => [rows, 1, [1, 1, 0], CONSTANT, 0]);
  const keys = 'a'.repeat(100) + 'b'.repeat(100);
  return split(TABLE, plainBytes, [0, 2, groups, COUNTED, all(100)], keys, steps.map(folded).map(Number));
}

test('each row names the group of the next', () => {
  expect(decoded(groupsOf(400, [2, 2], [1, 1, -1, 7])).replace(/(.){100}/g, '$1')).toBe('abab');
});

test.each([
  [1, 'k\x07'],
  [2, '\x07k'],
])('a table of the spelling %i has pairs of bytes', (spelling, pair) => {
  const frame = split(TABLE, 202, [spelling, all(7), 1, 1, 1, ZEROS, CONSTANT, 0, CONSTANT, 101], 'k'.repeat(101));
  expect(decoded(frame)).toBe(pair.repeat(101));
});

/** A table of `MOST` bytes that holds one column, and whatever else a plan can afford beside it. */
const MOST = 2 ** 19;
const costly = (rows, plan, text = '') => split(TABLE, MOST, [0, 1, rows, 1, ZEROS, plan, CONSTANT, 0], text);

describe('a table is corrupt with', () => {
  const unused = (plan) => [TEMPLATE, 1, MOST, plan, CONSTANT, 1];
  test.each([
    ['too many bytes', groupsOf(399, [2, 2], [1, 1, -1, 0])],
    ['too few bytes', groupsOf(401, [2, 2], [1, 1, -1, 0])],
    ['far too many bytes', costly(MOST, [CONSTANT, 60_000], 'x'.repeat(60_000))],
    ['a step to no group', split(TABLE, 200, [0, 1, 2, 1, all(2 ** 26), CONSTANT, 0, CONSTANT, 100], KEY)],
    ['a group that runs out', groupsOf(400, [2, 2], [0, 0, 0, 0])],
    ['no groups', split(TABLE, 100, [0, 0])],
    ['more rows than bytes', split(TABLE, 1000, [0, 1, 1001, 1, ZEROS, CONSTANT, 0, CONSTANT, 0])],
    ['more columns than the format allows', split(TABLE, MOST, [0, 1, 1, 8193])],
    [
      'pairs in an odd size',
      split(TABLE, 201, [1, ZEROS, 1, 1, 1, ZEROS, CONSTANT, 0, CONSTANT, 101], 'k'.repeat(101)),
    ],
    ['a plan that ends early', split(TABLE, 100, [0, 1, 1, 1, ZEROS, CONSTANT, 0, CONSTANT], 'd'.repeat(100))],
    ['a number left over', split(TABLE, 100, [0, 1, 1, 1, ZEROS, CONSTANT, 0, CONSTANT, 100, 0], KEY)],
    ['text left over', split(TABLE, 100, [0, 1, 1, 1, ZEROS, CONSTANT, 0, CONSTANT, 100], `${KEY}x`)],
    ['a plane left over', columnOf(2, 0, [CONSTANT, 0], '', [0])],
    ['lists beyond its budget', costly(MOST, unused(unused([CONSTANT, 1])), 'x\x01\x01')],
    ['decimals beyond its budget', costly(MOST, [WHOLE, [32 + 4 + 2, 0, 0, folded(1), 1, folded(1e15)]])],
    ['templates beyond its budget', costly(MOST, [TEMPLATE, 1, 1, CONSTANT, 0, CONSTANT, 999], 'x'.repeat(999))],
    [
      'parts beyond its budget',
      costly(1000, [TEMPLATE, 1, 1000, CONSTANT, 60_000, CONSTANT, 2], `${'x'.repeat(60_000)}y\x01`),
    ],
  ])('%s', expectCorrupt);
});

describe('records', () => {
  const bytesOf = (write) => {
    const bytes = Buffer.alloc(4);
    write(bytes);
    return bytes.toString('latin1');
  };
  const quotient = (width, divisor) => [1, width, 1, divisor, all(-3), ZEROS];

  test('have a head, integers of either order, quotients, strings and a tail', () => {
    const fields = [[0, 3, 1, all(0x414243)], [0, 2, 0, all(0x4445)], quotient(4, 10), [2, 5, CONSTANT, 5]];
    const record = `ABCED${bytesOf((bytes) => bytes.writeFloatBE(-0.3))}hello`;
    expect(decoded(split(RECORDS, 1403, [14, 2, fields], '<<>hello'))).toBe(`<<${record.repeat(100)}>`);
  });

  test.each([
    ['no whole record', split(RECORDS, 100, [8, 93], 'x'.repeat(100))],
    ['a field wider than its record', split(RECORDS, 400, [2, 0, [0, 4, 0, ZEROS]])],
    ['an integer of 9 bytes', split(RECORDS, 900, [9, 0, [0, 9, 0, ZEROS]])],
    ['a quotient of 2 bytes', split(RECORDS, 400, [2, 0, [1, 2, 0, ZEROS]])],
    ['a quotient of 6 bytes', split(RECORDS, 600, [6, 0, quotient(6, 10)])],
    ['a divisor of 0', split(RECORDS, 400, [4, 0, quotient(4, 0)])],
    ['a string of the wrong width', split(RECORDS, 400, [4, 0, [2, 4, CONSTANT, 3]], 'abc')],
  ])('are corrupt with %s', expectCorrupt);
});

describe('a payload is corrupt with', () => {
  const stored = (text) => Buffer.concat([varints(8 * text.length), Buffer.from(text)]);
  const records = [varints(8 * 400 + RECORDS, 8, 0, 0), stored('\x01\0\0\x01\0\0\0\0')];

  test('none of the segments that these start from', () => {
    expect(decoded(frameOfSegments(403, stored('abc'), ...records))).toBe('abc'.padEnd(403, '\0'));
    expect(decodeSync(frameOf(400, Buffer.concat([Buffer.alloc(2), ...records])))).toEqual(Buffer.alloc(400));
  });

  test.each([
    ['an unknown kind', frameOfSegments(3, varints(8 * 3 + 4, 3), Buffer.from('abc'))],
    ['a segment past its end', frameOf(399, Buffer.concat([Buffer.alloc(2), ...records]))],
    ['a piece of over 64 KiB', frameOfSegments(65_537, stored('x'.repeat(65_537)))],
    ['bytes left over', frameOf(400, Buffer.concat([Buffer.alloc(2), ...records, Buffer.of(0)]))],
    ['a body that ends early', frameOf(400, Buffer.concat([Buffer.alloc(2), ...records]).subarray(0, -1))],
    ['a body over twice its segment', frameOfSegments(400, varints(8 * 400 + RECORDS, 2 ** 27, 2 ** 27, 0))],
    ['a split segment within a body', frameOfSegments(400, varints(8 * 400 + RECORDS, 400, 0, 0), ...records)],
  ])('%s', expectCorrupt);
});
