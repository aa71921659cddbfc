// A decoder of the frame that follows docs/format.md alone, with clarity over speed. It expects valid input.
import assert from 'node:assert/strict';
import { xxh64Low } from '../../../lib/support/xxh64.js';
import { columnar } from './columnar.js';
import { batchLz, escapeLz, lz77, lzss } from './lz.js';
import { lzHuffman } from './lz-huffman.js';
import { lzRange } from './lz-range.js';
import { pair } from './pair.js';
import { range } from './range.js';
import { byteReader } from './readers.js';

const CODECS = { 1: lzss, 2: lz77, 3: pair, 4: range, 5: lzRange, 6: batchLz, 7: escapeLz, 8: lzHuffman, 9: columnar };
const NOTHING = Buffer.alloc(0);
/** With no plain bytes, this payload size is an end mark that promises more, and a greater one is a notice. */
const MORE = 8192;

function hash(bytes, seed) {
  const first = xxh64Low(bytes.subarray(0, 65536), seed);
  return bytes.length > 65536 ? hash(bytes.subarray(65536), first) : first;
}

function readLink(input, shared) {
  const codec = CODECS[input.byte()];
  const kind = input.byte();
  const parameters = Array.from({ length: kind & 15 }, input.varint);
  if (!(kind & 128)) return codec(parameters, () => NOTHING);
  const wanted = input.u32();
  // Only the codec knows how much of the data's tail it shares.
  return codec(parameters, (size) => {
    const found = shared.map((bytes) => bytes.subarray(-size)).find((tail) => hash(tail, 0) === wanted);
    assert(found, 'No shared data has the checksum in the header');
    return found;
  });
}

function readHeader(input, shared) {
  assert.equal(input.take(5).toString('hex'), '894c504b01', 'Not a frame of version 1');
  const kind = input.byte();
  const links = Array.from({ length: (kind & 7) + 1 }, () => readLink(input, shared));
  const follows = kind & 64 ? [input.u32(), input.u32(), input.u32() + 2 ** 32 * input.u32()] : undefined;
  const checksum = hash(input.taken(), 0);
  assert.equal(input.u32(), checksum, 'The checksum of the header is wrong');
  return { links, hasChecksums: (kind & 8) !== 0, longestBlock: kind & 32 ? 2 ** 20 : 65536, follows, checksum };
}

function decodePayload(links, payload, plain) {
  const input = byteReader(payload);
  const route = links.length > 1 ? input.byte() : 1;
  const coders = links.filter((_link, index) => (route >> index) & 1);
  const sizes = new Map(coders.map((link, index) => [link, index === 0 ? plain : input.varint()]));
  return links.reduceRight((bytes, link) => {
    if (!sizes.has(link)) {
      link.store(bytes);
      return bytes;
    }
    const decoded = link.decode(bytes, sizes.get(link));
    assert.equal(decoded.length, sizes.get(link), 'A payload decodes to the wrong size');
    return decoded;
  }, input.rest());
}

/** Gives the bytes that the block's checksum covers. */
function readBody(input, links, plain, payload) {
  if (plain === 0) {
    if (payload === 0 || payload >= MORE) return NOTHING;
    const body = input.take(payload);
    links[body[0]].setTables(body.subarray(1));
    return body;
  }
  if (payload > 0) return decodePayload(links, input.take(payload), plain);
  const body = input.take(plain);
  for (const link of links) link.store(body);
  return body;
}

/** `before` is where the frame before left its stream. */
function readFrame(input, shared, before) {
  let { links, hasChecksums, longestBlock, follows, checksum } = readHeader(input, shared);
  if (follows) assert.deepEqual(follows, [before?.name, before?.checksum, before?.offset], 'A link is wrong');
  else assert(!before?.hasMore, 'A stream breaks off');
  let [name, , offset = 0] = follows ?? [];
  const blocks = [];
  for (;;) {
    const [plain, payload] = [input.varint(), input.varint()];
    assert(plain <= longestBlock, 'A block is too long');
    const expected = hasChecksums ? input.u32() : undefined;
    const covered = readBody(input, links, plain, payload);
    if (hasChecksums) {
      checksum = hash(covered, covered.length > 0 ? checksum : (checksum + payload) % 2 ** 32);
      assert.equal(checksum, expected, 'The checksum of a block is wrong');
    }
    name ??= checksum;
    offset += plain;
    if (plain > 0) blocks.push(covered);
    else if (payload === 0 || payload === MORE)
      return { bytes: Buffer.concat(blocks), name, checksum, offset, hasMore: payload === MORE };
  }
}

/** `shared` holds the dictionaries and pair tables that the links may ask for, in any order. */
export function decodeFrames(packed, shared = []) {
  const frames = [];
  let rest = packed;
  do {
    const input = byteReader(rest);
    frames.push(readFrame(input, shared, frames.at(-1)));
    rest = input.rest();
  } while (rest.length > 0 || frames.at(-1).hasMore);
  return Buffer.concat(frames.map(({ bytes }) => bytes));
}
