// The codecs whose payload is plain tokens: lzss, lz77, batchLz and escapeLz.
import assert from 'node:assert/strict';
import { bitFromBottom, byteReader, fieldsFromTop } from './readers.js';
import { createWindow } from './window.js';

export function lzss([windowBits = 13, lookahead = 256, fill = 0, threshold = 2], dictionaryOf) {
  const size = 2 ** windowBits;
  const window = createWindow(size, fill, dictionaryOf(size));
  const greatestField = 65536 / size - 1;
  const hasExtensions = lookahead - threshold - 1 > greatestField;

  function decode(payload, plain) {
    const input = byteReader(payload);
    const flags = input.take(input.varint());
    let tokens = 0;
    let pointerBytes = 0;
    const output = window.block(plain, () => {
      if (!bitFromBottom(flags, tokens++)) return window.literal(input.byte());
      pointerBytes += 2;
      const pointer = payload.readUInt16LE(payload.length - pointerBytes);
      const field = pointer >> windowBits;
      let length = threshold + 1 + field;
      if (hasExtensions && field === greatestField) {
        const extension = input.byte();
        length += extension === 255 ? extension + input.u16() : extension;
      }
      assert(length <= lookahead, 'A match is too long');
      window.match(length, (pointer % size) + 1);
    });
    assert.equal(input.left(), pointerBytes);
    return output;
  }
  return { decode, store: window.store };
}

export function batchLz([basic = 0]) {
  return lzss(basic ? [12, 18] : [13, 65535], () => []);
}

export function lz77([windowBits = 13, lookahead = 32, fill = 0], dictionaryOf) {
  const size = 2 ** windowBits;
  const window = createWindow(size, fill, dictionaryOf(size));
  const lengthBits = Math.ceil(Math.log2(lookahead));

  function decode(payload, plain) {
    const field = fieldsFromTop(payload);
    return window.block(plain, () => {
      const cell = field(windowBits);
      window.match(field(lengthBits), size - cell);
      window.literal(field(8));
    });
  }
  return { decode, store: window.store };
}

export function escapeLz([size = 254, escapeByte = 0]) {
  const window = createWindow(size);

  function decode(payload, plain) {
    const input = byteReader(payload);
    const output = window.block(plain, () => {
      const first = input.byte();
      if (first !== escapeByte) return window.literal(first);
      const second = input.byte();
      if (second === escapeByte) return window.literal(escapeByte);
      window.match(input.byte(), second > escapeByte ? second - 1 : second);
    });
    assert.equal(input.left(), 0);
    return output;
  }
  return { decode, store: window.store };
}
