// The blocks of `parse: 'circuit'` by brute force, straight from the format's definition.
import { bytesOfBits, FIXED_CODES, field } from '../support/zlib.js';
import { commonLength } from './pahl.js';

const LENGTHS = [
  3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258,
];

function pointer(length, distance) {
  const rank = LENGTHS.findLastIndex((least) => least <= length);
  const lengthBits =
    FIXED_CODES[257 + rank] + field(length - LENGTHS[rank], rank < 8 || rank === 28 ? 0 : (rank >> 2) - 1);
  const extraBits = Math.max((distance - 1).toString(2).length - 2, 0);
  const symbol = 2 * extraBits + ((distance - 1) >> extraBits);
  return lengthBits + symbol.toString(2).padStart(5, '0') + field(distance - 1, extraBits);
}

function fixedBlock(text, start, { windowSize, lookahead }) {
  let bits = '010';
  for (let at = start; at < text.length; ) {
    let [length, distance] = [2, 0];
    for (let from = Math.max(at - windowSize, 0); from < at; from++) {
      const common = commonLength(text, from, at, Math.min(lookahead, text.length - at));
      if (common > length) [length, distance] = [common, at - from];
    }
    bits += distance ? pointer(length, distance) : FIXED_CODES[text[at]];
    at += distance ? length : 1;
  }
  return bits + FIXED_CODES[256];
}

/** A flush follows each part but the last. No part is empty, except perhaps the last. */
export function circuitBlocks(parts, { windowSize = 8192, lookahead = 256, dictionary = Buffer.alloc(0) }) {
  let text = dictionary;
  return Buffer.concat(
    parts.flatMap((part, index) => {
      text = Buffer.concat([text, part]);
      const bits = part.length > 0 ? fixedBlock(text, text.length - part.length, { windowSize, lookahead }) : '';
      if (index === parts.length - 1) return [bytesOfBits(`${bits}110${FIXED_CODES[256]}`)];
      return [bytesOfBits(`${bits}000`), Buffer.from([0, 0, 0xff, 0xff])];
    }),
  );
}
