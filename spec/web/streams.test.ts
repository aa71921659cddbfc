import { expect, test } from 'vitest';
import { encodeSync as encodeInNode } from '../../lib/index.js';
import { createMessageCodec, DecoderStream, decode, decodeSync, EncoderStream, encode } from '../../lib/web.js';
import { prose } from '../support/samples.js';
import { chunksOf, turns } from '../support/streams.js';

const TEXT = prose(300_000);
const source = (chunks) => new Blob(chunks).stream();

test('streams and one-shot calls write what Node does, as plain Uint8Arrays', async () => {
  const options = [{ codec: 'pair' }, { codec: 'range' }];
  const packed = await encode(TEXT, options);
  expect(packed).toEqual(encodeInNode(TEXT, options));
  expect(
    new Uint8Array(
      await new Response(source(chunksOf(TEXT, [999])).pipeThrough(new EncoderStream(options))).arrayBuffer(),
    ),
  ).toEqual(packed);
  expect(await new Response(source([packed]).pipeThrough(new DecoderStream())).text()).toBe(String(TEXT));
  for (const result of [packed, await decode(packed), decodeSync(packed), createMessageCodec().encode('a')])
    expect(result.constructor).toBe(Uint8Array);
});

test('a small input that expands hugely waits for the reader, and a cancel fails the write', async () => {
  const decoder = new DecoderStream();
  const write = decoder.writable.getWriter().write(encodeInNode(Buffer.alloc(2 ** 25)));
  await turns(20);
  expect(decoder.stats.bytesOut).toBeLessThanOrEqual(2 * 2 ** 20);
  await decoder.readable.cancel(new Error('enough'));
  await expect(write).rejects.toThrow('enough');
});

test('an abort reaches a write that waits for the reader', async () => {
  const writer = new DecoderStream().writable.getWriter();
  const write = writer.write(encodeInNode(Buffer.alloc(2 ** 24)));
  await turns();
  const results = await Promise.allSettled([write, writer.abort(new Error('stop'))]);
  expect(results[0].reason.message).toBe('stop');
});

test('a slow reader gets every good byte before the error', async () => {
  const reader = source([encodeInNode(TEXT).subarray(0, -1)])
    .pipeThrough(new DecoderStream())
    .getReader();
  const received = [];
  const readAll = async () => {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      received.push(step.value);
      await turns();
    }
  };
  await expect(readAll()).rejects.toMatchObject({ code: 'ERR_LATCHPACK_TRUNCATED' });
  expect(Buffer.concat(received)).toEqual(TEXT);
});

test("an abort rejects the reader's `closed`, even while output is unread", async () => {
  const { readable, writable } = new DecoderStream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  await writer.write(encodeInNode('unread'));
  await writer.abort(new Error('stop'));
  await expect(reader.closed).rejects.toThrow('stop');
});

test('a flush delivers the writes before it, awaited or not, and no later one', async () => {
  const stream = new EncoderStream();
  const [reader, writer] = [stream.readable.getReader(), stream.writable.getWriter()];
  const pending = [writer.write('one '), writer.write('two'), stream.flush(), writer.write('later')];
  const { value: first } = await reader.read();
  expect(new TextDecoder().decode(decodeSync(first, { partial: true }))).toBe('one two');
  await Promise.all([...pending, writer.close(), stream.flush()]);
  await expect(stream.flush()).resolves.toBeUndefined();
});

test('a flush is refused by a format that has none, and fails with its stream', async () => {
  await expect(new EncoderStream({ format: 'raw' }).flush()).rejects.toMatchObject({
    code: 'ERR_LATCHPACK_UNSUPPORTED',
  });
  const stream = new EncoderStream();
  const writer = stream.writable.getWriter();
  const results = await Promise.allSettled([writer.write('a'), stream.flush(), writer.abort(new Error('stop'))]);
  expect(results[1].reason.message).toBe('stop');
});

test('a flush does not wait for a write that was refused', async () => {
  const stream = new EncoderStream();
  const writer = stream.writable.getWriter();
  const results = await Promise.allSettled([writer.write('a'), writer.close(), writer.write('late'), stream.flush()]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected', 'fulfilled']);
});

test("a close that the reader's cancel overtakes fails with the reader's reason", async () => {
  const { readable, writable } = new EncoderStream();
  const writer = writable.getWriter();
  await writer.write('a');
  const [closing] = await Promise.allSettled([writer.close(), readable.cancel(new Error('stop'))]);
  expect(closing.reason.message).toBe('stop');
});
