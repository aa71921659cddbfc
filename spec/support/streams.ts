import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';

export function hex(text) {
  return Buffer.from(text.replaceAll(' ', ''), 'hex');
}

/** Cuts the data into pieces of the given sizes, over and over. */
export function chunksOf(data, sizes) {
  const chunks = [];
  for (let at = 0, turn = 0; at < data.length; at += chunks.at(-1).length) {
    chunks.push(data.subarray(at, at + sizes[turn++ % sizes.length]));
  }
  return chunks;
}

export function collect(stream) {
  const chunks = [];
  stream.on('data', (chunk) => chunks.push(chunk));
  return chunks;
}

/** Writes the chunks, where 'flush' flushes. Gives what came out and the error, if there was one. */
export async function outcomeOf(stream, chunks) {
  const output = collect(stream);
  for (const chunk of chunks) chunk === 'flush' ? stream.flush() : stream.write(chunk);
  stream.end();
  const error = await once(stream, 'end').then(
    () => undefined,
    (failure) => failure,
  );
  return { bytes: Buffer.concat(output), error };
}

export async function through(stream, chunks) {
  const { bytes, error } = await outcomeOf(stream, chunks);
  if (error) throw error;
  return bytes;
}

export function flushed(stream) {
  return new Promise((resolve, reject) => stream.flush((error) => (error ? reject(error) : resolve())));
}

/** Unlike `once`, it does not mind an error before the close. */
export function closed(stream) {
  return new Promise((resolve) => (stream.closed ? resolve() : stream.once('close', resolve)));
}

export async function turns(count = 5) {
  for (let turn = 0; turn < count; turn++) await nextTurn();
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return undefined;
}
