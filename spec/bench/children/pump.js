import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** As fs.createReadStream cuts a file. zlib's output gets this size too, which is quicker than its default. */
export const CHUNK_BYTES = 65536;

export function* chunksOf(data) {
  for (let at = 0; at < data.length; at += CHUNK_BYTES) yield data.subarray(at, at + CHUNK_BYTES);
}

export function pump(data, stream) {
  return pipeline(Readable.from(chunksOf(data)), stream, new Writable({ write: (_chunk, _encoding, done) => done() }));
}
