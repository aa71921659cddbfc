// Moves one input through a coder and into its output.
import { once } from 'node:events';
import type { CodecStream } from '../streams/codec-stream.js';
import type { Output } from './output.js';

async function feed(chunks: AsyncIterable<Uint8Array>, stream: CodecStream): Promise<void> {
  for await (const chunk of chunks) {
    if (stream.destroyed) return;
    if (!stream.write(chunk)) await once(stream, 'drain');
  }
  stream.end();
}

/** Unlike a pipeline, it writes every good byte before an error, and does not wait for a pipe that may stay open. */
export async function pump(chunks: AsyncIterable<Uint8Array>, stream: CodecStream, output: Output): Promise<void> {
  feed(chunks, stream).catch((error) => stream.destroy(error));
  for await (const chunk of stream) await output.write(chunk);
}
