// An encoder piped into a decoder, with a flush after each message, from either library.
import zlib from 'node:zlib';
import { createDecoder, createLzssEncoder } from '../../../dist/index.node.js';

export function openPair(library) {
  const [encoder, decoder] =
    library === 'zlib' ? [zlib.createDeflate(), zlib.createInflate()] : [createLzssEncoder(), createDecoder()];
  const pair = { encoder, decoder, wireBytes: 0 };
  let [awaited, arrived] = [0, () => {}];
  encoder.pipe(decoder).on('data', (chunk) => {
    awaited -= chunk.length;
    if (awaited === 0) arrived();
  });
  encoder.on('data', (chunk) => {
    pair.wireBytes += chunk.length;
  });
  pair.send = (message) =>
    new Promise((resolve) => {
      [awaited, arrived] = [message.length, resolve];
      encoder.write(message);
      encoder.flush(library === 'zlib' ? zlib.constants.Z_SYNC_FLUSH : undefined);
    });
  return pair;
}
