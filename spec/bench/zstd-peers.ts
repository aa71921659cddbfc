import zlib from 'node:zlib';
import * as zstdWasm from '@bokuweb/zstd-wasm';

/** Whether this Node has zstd, which came with version 22.15. */
export function hasNodeZstd(what) {
  if (!zlib.zstdCompressSync) console.log(`\nLeft out, for want of zstd in node:zlib: ${what}.`);
  return Boolean(zlib.zstdCompressSync);
}

/** As users call it: without a checksum, and by default with output in chunks of 16 KiB. */
export function nodeZstd(level, chunkSize) {
  const params = { [zlib.constants.ZSTD_c_compressionLevel]: level };
  return {
    name: `zstd ${level}${chunkSize ? ', large chunkSize' : ''}`,
    encode: (data) => zlib.zstdCompressSync(data, { params, chunkSize }),
    decode: (data) => zlib.zstdDecompressSync(data, { chunkSize }),
  };
}

export async function wasmZstd(level) {
  await zstdWasm.init();
  return {
    name: `zstd-wasm ${level}`,
    encode: (data) => zstdWasm.compress(data, level),
    decode: (data) => zstdWasm.decompress(data),
  };
}
