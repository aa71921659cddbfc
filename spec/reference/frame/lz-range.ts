// LZ tokens in six range-coded columns.
import assert from 'node:assert/strict';
import { createModel, decodeColumns } from './range.js';
import { bitFromBottom, byteReader, fieldsFromBottom } from './readers.js';
import { createWindow } from './window.js';

function lengthOf(symbol, extra) {
  if (symbol < 128) return symbol + 2;
  const bits = Math.floor((symbol - 128) / 4) + 5;
  return (4 + (symbol % 4)) * 2 ** bits + extra(bits) + 2;
}

function newDistanceOf(symbol, extra) {
  const code = symbol - 3;
  const bits = Math.max(Math.floor(code / 8) - 1, 0);
  return 4 * ((Math.floor(code / 4) - 2 * bits) * 2 ** bits + extra(bits)) + (code % 4) + 1;
}

export function distanceOf(symbol, extra, latest) {
  const distance = symbol < 3 ? latest[symbol] : newDistanceOf(symbol, extra);
  latest.splice(Math.min(symbol, 2), 1);
  latest.unshift(distance);
  return distance;
}

export function lzRange([windowBits = 20, lanes = 8, lookahead = 0, fill = 0], dictionaryOf) {
  const size = 2 ** windowBits;
  const window = createWindow(size, fill, dictionaryOf(size));
  const models = Array.from({ length: 6 }, createModel);

  function decode(payload, plain) {
    const input = byteReader(payload);
    const [evenCount, oddCount, matchCount, shortCount, extraBytes] = Array.from({ length: 5 }, input.varint);
    const extra = fieldsFromBottom(input.take(extraBytes));
    const flagCount = Math.ceil((evenCount + oddCount + matchCount) / 8);
    const sizes = [flagCount, evenCount, oddCount, matchCount, shortCount, matchCount - shortCount];
    const [flags, ...columns] = decodeColumns(input.rest(), lanes, sizes, models);
    const [even, odd, lengths, short, long] = columns.map(byteReader);
    const latest = [1, 2, 3];
    let tokens = 0;
    return window.block(plain, (offset) => {
      if (!bitFromBottom(flags, tokens++)) return window.literal((oddCount > 0 && offset % 2 ? odd : even).byte());
      const length = lengthOf(lengths.byte(), extra);
      assert(lookahead === 0 || length <= lookahead, 'A match is too long');
      window.match(length, distanceOf((length < 6 ? short : long).byte(), extra, latest));
    });
  }
  return { decode, store: window.store };
}
