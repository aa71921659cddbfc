// Packed strings, straight from the format's definition.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { readStages, symbolsIn, undoWide } from './frame/pair.js';
import { byteReader } from './frame/readers.js';

/** A gzip member ends with its data's CRC-32 and size. */
export function checksumOf(bytes) {
  return gzipSync(bytes).subarray(-8, -4);
}

export function readStrings(stored) {
  const bytes = Buffer.from(stored);
  assert.equal(bytes.toString('hex', 0, 5), '894c505301');
  const [size, tableBytes, count] = [5, 9, 13].map((at) => bytes.readUInt32LE(at));
  assert.equal(size, bytes.length);
  assert.deepEqual(bytes.subarray(-4), checksumOf(bytes.subarray(0, -4)));
  const input = byteReader(bytes.subarray(17, -4));
  const stages = readStages(input.take(tableBytes));
  const lengths = Array.from({ length: count }, () => input.varint());
  const symbols = symbolsIn(input.rest(), stages[0].symbolBits);
  return lengths.map((length) => String(undoWide(symbols.splice(0, length), stages)));
}
