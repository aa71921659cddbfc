// LZ tokens in four Huffman-coded columns.
import assert from 'node:assert/strict';
import { distanceOf } from './lz-range.js';
import { fieldsFromBottom } from './readers.js';
import { createWindow } from './window.js';

/** A hexadecimal digit for each symbol's length. */
export const FIXED_CODES = {
  runs: '13455556667777778888888899999999788888ababbbbbbbbbbbbbbbbbbbbbbb' + 'bbbbbbbbbbbb',
  lengths: '74234445555566667777888888889999667878aa8abbbbbbbbbbbbbbbbbbbbbb' + 'bbbbbbbbbbbb',
  distances:
    '4679999999988888888777777777777777766666666666666666666666677777' +
    '7777777777777777777777777777777777888888888bbbbbbbbbbbbbbbbbbbbb' +
    'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb',
  literals:
    '8aabbbbbb96bb9bbbbbbbbbbbbbbbbbb497aa8a877896667677777777778978a' +
    'a88888888888888888888888888898b7b5765466659756556a5556778799a9bb' +
    'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb' +
    'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb',
};

/** Takes pairs of a symbol and its length, by rising symbol. Gives a map from each code, as a string of bits, to its symbol. */
function canonicalCode(lengths) {
  const code = new Map();
  let used = 0;
  for (const [symbol, length] of lengths.toSorted((a, b) => a[1] - b[1])) {
    code.set((2 ** length * (1 + used)).toString(2).slice(1), symbol);
    used += 2 ** -length;
  }
  assert.equal(used, 1, 'A code is not complete');
  return code;
}

export function fixedCode(column) {
  return canonicalCode([...FIXED_CODES[column]].map((digit, symbol) => [symbol, Number.parseInt(digit, 16)]));
}

function bitReader(bytes) {
  const fields = fieldsFromBottom(bytes);
  let at = 0;
  const field = (width) => {
    at += width;
    assert(at <= 8 * bytes.length, 'The payload ends early');
    return fields(width);
  };
  return {
    field,
    offset: () => at,
    number(order) {
      let zeros = 0;
      while (field(1) === 0) zeros++;
      assert(zeros < 20, 'A number is too great');
      return (2 ** zeros - 1) * 2 ** order + field(zeros + order);
    },
    symbol(code) {
      let bits = '';
      while (!code.has(bits)) bits += field(1);
      return code.get(bits);
    },
    padding: () => assert.equal(field(-at & 7), 0, 'The padding is not 0'),
  };
}

function readDescription(input) {
  const lengths = [];
  let [symbol, length, used] = [0, 5, 0];
  while (used < 1) {
    symbol += input.number(0);
    for (let left = input.number(0) + 1; left > 0; left--) {
      const change = input.number(0);
      length += change % 2 ? -(change + 1) / 2 : change / 2;
      assert(symbol <= 255 && length >= 0 && length <= 11, 'A description is out of range');
      lengths.push([symbol++, length]);
      used += 2 ** -length;
    }
    symbol++;
  }
  return canonicalCode(lengths);
}

/** Entry i of the result is from part i mod `parts`. `readPart` is told each part's size and number. */
function readDealt(count, parts, readPart) {
  const dealt = Array.from({ length: parts }, (_, part) => readPart(Math.ceil((count - part) / parts), part));
  return Array.from({ length: count }, (_, at) => dealt[at % parts][Math.floor(at / parts)]);
}

function readColumn(input, column, count, mayHavePlanes = false) {
  if (count <= 0) return [];
  const symbols = (code, length) => Array.from({ length }, () => input.symbol(code));
  if (input.field(1) === 1) return symbols(fixedCode(column), count);
  const form = input.field(2);
  if (form === 0) {
    input.padding();
    return Array.from({ length: count }, () => input.field(8));
  }
  if (form === 3) {
    assert(mayHavePlanes, 'Only the literals may have planes');
    return readDealt(count, 4, (size) => readColumn(input, column, size));
  }
  const code = readDescription(input);
  if (form === 1) return symbols(code, count);
  const sizes = Array.from({ length: 5 }, () => input.field((2 * count + 11).toString(2).length));
  return readDealt(count, 6, (size, stream) => {
    const start = input.offset();
    const part = symbols(code, size);
    assert(stream === 5 || input.offset() - start === sizes[stream], 'A stream has the wrong size');
    return part;
  });
}

function countOf(symbol, input) {
  assert(symbol < 76, 'A count has no such symbol');
  const bits = Math.floor(symbol / 4) - 5;
  return symbol < 32 ? symbol : (4 + (symbol % 4)) * 2 ** bits + input.field(bits);
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

export function lzHuffman([windowBits = 19], dictionaryOf) {
  const size = 2 ** windowBits;
  const dictionary = dictionaryOf(size);
  const window = createWindow(size, 0, dictionary);
  let historyBytes = dictionary.length;

  function decode(payload, plain) {
    const input = bitReader(payload);
    const matches = input.number(2);
    assert(2 * matches <= plain, 'There are too many matches');
    const lengths = readColumn(input, 'lengths', matches).map((symbol) => countOf(symbol, input) + 2);
    const runs = readColumn(input, 'runs', matches).map((symbol) => countOf(symbol, input));
    assert(sum(lengths) + sum(runs) <= plain, 'The tokens pass the end of the block');
    const latest = [1, 2, 3];
    const distances = readColumn(input, 'distances', matches).map((symbol) => {
      assert(symbol < 163, 'A distance has no such symbol');
      return distanceOf(symbol, input.field, latest);
    });
    const literals = readColumn(input, 'literals', plain - sum(lengths), true);
    input.padding();
    assert.equal(input.offset(), 8 * payload.length, 'Bytes are left over');

    let [match, literal] = [0, 0];
    const block = window.block(plain, (offset) => {
      if (match === matches || runs[match]-- > 0) return window.literal(literals[literal++]);
      assert(distances[match] <= historyBytes + offset, 'A match starts before the stream');
      window.match(lengths[match], distances[match++]);
    });
    historyBytes += plain;
    return block;
  }

  function store(bytes) {
    window.store(bytes);
    historyBytes += bytes.length;
  }
  return { decode, store };
}
