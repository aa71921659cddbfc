import zlib from 'node:zlib';
import * as fflate from 'fflate';
import lz4Napi from 'lz4-napi';
import lz4Wasm from 'lz4-wasm-nodejs';
import zstdNapi from 'zstd-napi';
import { decodeSync, encodeSync } from '../../dist/index.node.js';
import { percent, printTable, race, speed, sum, times } from './measure.js';

export { CODEC_NAMES as CODECS } from '../../lib/core/codecs.js';

export function ours(name, options) {
  return { name, encode: (data) => encodeSync(data, options), decode: (data) => decodeSync(data, options) };
}

export function gzip(level) {
  return {
    name: `gzip ${level}`,
    encode: (data) => zlib.gzipSync(data, { level }),
    decode: (data) => zlib.gunzipSync(data),
  };
}

export const HUFFMAN_ONLY = {
  name: 'gzip, Huffman only',
  encode: (data) => zlib.gzipSync(data, { strategy: zlib.constants.Z_HUFFMAN_ONLY }),
  decode: (data) => zlib.gunzipSync(data),
};

export function brotli(quality) {
  const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: quality };
  return {
    name: `brotli ${quality}`,
    encode: (data) => zlib.brotliCompressSync(data, { params }),
    decode: (data) => zlib.brotliDecompressSync(data),
  };
}

export function zstd(compressionLevel) {
  return {
    name: `zstd-napi ${compressionLevel}`,
    encode: (data) => zstdNapi.compress(data, { compressionLevel }),
    decode: (data) => zstdNapi.decompress(data),
  };
}

export const LZ4_AND_FFLATE = [
  { name: 'lz4-napi', encode: (data) => lz4Napi.compressSync(data), decode: (data) => lz4Napi.uncompressSync(data) },
  { name: 'lz4-wasm-nodejs', encode: (data) => lz4Wasm.compress(data), decode: (data) => lz4Wasm.decompress(data) },
  { name: 'fflate 6', encode: (data) => fflate.gzipSync(data), decode: (data) => fflate.gunzipSync(data) },
];

/** Races the contenders beside gzip 1 and 6, and prints the table. */
export async function compare(title, contenders, inputs) {
  const total = sum(inputs.map((input) => input.length));
  const results = await race([gzip(1), gzip(6), ...contenders], inputs);
  const [gzip1, gzip6] = results;
  const rows = results.map(({ name, bytes, encodeMs, decodeMs }) => [
    name,
    percent(bytes, total),
    speed(total, encodeMs),
    times(gzip1.encodeMs, encodeMs),
    times(gzip6.encodeMs, encodeMs),
    speed(total, decodeMs),
    times(gzip6.decodeMs, decodeMs),
  ]);
  printTable(title, ['', 'size', 'encode MB/s', '× gzip 1', '× gzip 6', 'decode MB/s', '× gunzip'], rows);
  return results;
}
