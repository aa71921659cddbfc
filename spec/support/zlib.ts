// node:zlib as the judge of gzip, deflate and deflate-raw, and streams for it to judge.
import zlib from 'node:zlib';
import fc from 'fast-check';
import { data } from './arbitraries.js';
import { randomSource } from './samples.js';

const integer = (min, max) => fc.integer({ min, max });

export const ZLIB = {
  gzip: { encode: zlib.gzipSync, decode: zlib.gunzipSync, createEncoder: zlib.createGzip },
  deflate: { encode: zlib.deflateSync, decode: zlib.inflateSync, createEncoder: zlib.createDeflate },
  'deflate-raw': { encode: zlib.deflateRawSync, decode: zlib.inflateRawSync, createEncoder: zlib.createDeflateRaw },
};

/** Our options and zlib's for one stream. */
export const zlibCase = fc
  .record({
    format: fc.constantFrom(...Object.keys(ZLIB)),
    dictionary: fc.option(
      data(600).filter(({ length }) => length > 0),
      { nil: undefined, freq: 2 },
    ),
    tuning: fc.record({
      level: integer(0, 9),
      strategy: integer(0, 4),
      windowBits: integer(9, 15),
      memLevel: integer(1, 9),
    }),
  })
  .map(({ format, dictionary, tuning }) => {
    const shared = format === 'gzip' ? {} : { dictionary };
    return { options: { format, ...shared }, zlibOptions: { ...tuning, ...shared } };
  });

/** What zlib makes of a stream: `{ bytes, bytesIn }`, or `{ isTruncated }` if it refuses it. */
export function verdictOfZlib(packed, { format, dictionary }) {
  try {
    const { buffer, engine } = ZLIB[format].decode(packed, { dictionary, info: true, windowBits: 15 });
    return { bytes: buffer, bytesIn: engine.bytesWritten };
  } catch (error) {
    return { isTruncated: error.code === 'Z_BUF_ERROR' };
  }
}

/** A field of RFC 1951, as text, from its lowest bit. */
export function field(value, width) {
  return Array.from({ length: width }, (_, bit) => (value >> bit) & 1).join('');
}

export function bytesOfBits(bits) {
  return Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt([...byte].reverse().join(''), 2)));
}

/** Each symbol's canonical code, as text. */
function codesOf(lengths) {
  const codes = [];
  for (let length = 1, code = 0; length <= 15; length++, code *= 2) {
    for (const [symbol, own] of lengths.entries())
      if (own === length) codes[symbol] = (code++).toString(2).padStart(length, '0');
  }
  return codes;
}

export const FIXED_CODES = codesOf([144, 112, 24, 8].flatMap((count, band) => Array(count).fill([8, 9, 7, 8][band])));
export const HEADER_CODES = codesOf([...Array(13).fill(4), ...Array(6).fill(5)]);
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** The start of a dynamic block. Any run of equal lengths is shortened, also where it passes into the second code. */
export function dynamicHeader(literalLengths, distanceLengths, isLast = true) {
  let bits = `${+isLast}01${field(literalLengths.length - 257, 5)}${field(distanceLengths.length - 1, 5)}${field(15, 4)}`;
  bits += HEADER_ORDER.map((symbol) => field(HEADER_CODES[symbol].length, 3)).join('');
  const lengths = [...literalLengths, ...distanceLengths];
  for (let at = 0; at < lengths.length; ) {
    const repeats = at > 0 && lengths.slice(at - 1, at + 3).filter((length) => length === lengths[at]).length === 4;
    bits += repeats ? `${HEADER_CODES[16]}00` : HEADER_CODES[lengths[at]];
    at += repeats ? 3 : 1;
  }
  return bits;
}

/** A complete code over some of the symbols, which always has `needed`, and often has the longest codes. */
function randomLengths(random, symbols, needed) {
  const depths = [1, 1];
  for (let count = random(symbols - 1); count > 0; count--) {
    const index = random(2) ? depths.length - 1 : random(depths.length);
    if (depths[index] < 15) depths.push(++depths[index]);
  }
  const lengths = Array(symbols).fill(0);
  for (let symbol = needed; depths.length > 0; symbol = random(symbols)) {
    lengths[symbol] ||= depths.splice(random(depths.length), 1)[0];
  }
  return lengths;
}

/** Valid deflate-raw that no encoder would write: every symbol is as likely as any other, however long its code. */
export function oddStream(seed) {
  const random = randomSource(seed);
  const pickUsed = (codes) => Number(Object.keys(codes)[random(Object.keys(codes).length)]);
  // A stored block gives every distance something to reach.
  const window = Buffer.from(Array.from({ length: 32768 }, () => random(256)));
  let bits = '';
  for (let blocks = 1 + random(3); blocks > 0; blocks--) {
    const literalLengths = randomLengths(random, 257 + random(30), 256);
    const distanceLengths = random(5) === 0 ? [1] : randomLengths(random, 2 + random(29), 0);
    const [literals, distances] = [literalLengths, distanceLengths].map(codesOf);
    bits += dynamicHeader(literalLengths, distanceLengths, blocks === 1);
    for (let tokens = random(150); tokens > 0; tokens--) {
      const symbol = random(2) ? pickUsed(literals) : literals.length - 1 - random(29);
      if (symbol === 256 || !literals[symbol]) continue;
      bits += literals[symbol];
      if (symbol < 256) continue;
      const distance = pickUsed(distances);
      bits += field(random(32), symbol < 265 || symbol === 285 ? 0 : (symbol - 261) >> 2);
      bits += distances[distance] + field(random(8192), Math.max((distance >> 1) - 1, 0));
    }
    bits += literals[256];
  }
  return Buffer.concat([Buffer.from([0, 0, 0x80, 0xff, 0x7f]), window, bytesOfBits(bits)]);
}
