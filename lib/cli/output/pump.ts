// Moves one input through a coder and into its output. Another thread writes while this one codes.
import { BLOCK_BYTES, type Direction } from '../../codecs/codec.js';
import { CODINGS } from '../../core/codecs.js';
import type { SessionSetup } from '../../core/session.js';
import { CodecStream } from '../../streams/codec-stream.js';
import type { Options } from '../codec-flags.js';
import type { Output } from './output.js';

/** The coder pauses while this much waits behind the write that is under way. */
const MAX_WAITING_BYTES = 2 * 2 ** 20;

/** A whole block, with room for its head. */
const SLOT_BYTES = BLOCK_BYTES + 1024;
/** A shorter chunk would waste most of a slot. */
const LEAST_BYTES = SLOT_BYTES / 8;

const free: ArrayBufferLike[] = [];
const slots = new WeakSet<ArrayBufferLike>();

/** Memory for a coder's output is used again once it is written. Fresh memory costs a page fault for every 4 KiB. */
function allocateChunk(length: number): Buffer {
  if (length < LEAST_BYTES || length > SLOT_BYTES) return Buffer.allocUnsafe(length);
  const slot = free.pop() ?? Buffer.allocUnsafeSlow(SLOT_BYTES).buffer;
  slots.add(slot);
  return Buffer.from(slot, 0, length);
}

/** Nothing may read the chunk afterwards. One from elsewhere is left to the garbage collector. */
function releaseChunk({ buffer }: Uint8Array): void {
  if (slots.delete(buffer)) free.push(buffer);
}

export function streamOf(options: Options, direction: Direction, onFindings?: SessionSetup['onFindings']): CodecStream {
  return new CodecStream(
    options,
    { coding: CODINGS[direction], isFile: true, onFindings },
    { allocate: allocateChunk, ownsProcess: true },
  );
}

/** It asks for the next chunk only when the stream is done with the last, so that the input can reuse its memory. */
async function feed(chunks: AsyncIterable<Uint8Array>, stream: CodecStream): Promise<void> {
  for await (const chunk of chunks) if (await new Promise((done) => stream.write(chunk, done))) return;
  stream.end();
}

/** Unlike a pipeline, it writes every good byte before an error, and does not wait for a pipe that may stay open. */
export async function pump(chunks: AsyncIterable<Uint8Array>, stream: CodecStream, output: Output): Promise<void> {
  const waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  let writing: Promise<void> | undefined;
  async function writeWaiting(): Promise<void> {
    while (waiting.length > 0) {
      const batch = waiting.splice(0);
      waitingBytes = 0;
      await output.write(batch);
      for (const chunk of batch) releaseChunk(chunk);
      stream.resume();
    }
    writing = undefined;
  }

  try {
    await new Promise((done, fail) => {
      stream.on('end', done).on('error', fail);
      stream.on('data', (chunk: Uint8Array) => {
        waiting.push(chunk);
        waitingBytes += chunk.length;
        if (waitingBytes >= MAX_WAITING_BYTES) stream.pause();
        if (writing) return;
        writing = writeWaiting();
        writing.catch(fail);
      });
      feed(chunks, stream).catch(fail);
    });
  } finally {
    stream.destroy();
    // If a write fails, that error counts, and not the coder's.
    await writing;
  }
}
