import { expect, test } from 'vitest';
import { decodeSync, encode, encodeSync } from '../../lib/index.js';
import { ByteQueue } from '../../lib/support/byte-queue.js';
import { prose } from '../support/samples.js';

function queueOf(text) {
  const queue = new ByteQueue();
  queue.append(Buffer.from(text));
  return queue;
}

test("a recycled queue's memory goes to one other queue, and to no second", () => {
  queueOf('takes what an earlier stream has left');
  const ended = queueOf('x'.repeat(16_384));
  const memory = ended.bytes.buffer;
  ended.recycle();
  const queues = [queueOf('first'), queueOf('second'), ended];
  ended.append(Buffer.from('third'));
  expect(queues.filter(({ bytes }) => bytes.buffer === memory)).toHaveLength(1);
  expect(queues[0].bytes.buffer).toBe(memory);
  expect(queues.map(({ bytes }) => String(Buffer.from(bytes)))).toEqual(['first', 'second', 'third']);
});

test.each([2 ** 16, 2 ** 20])(
  'a spare of %i bytes goes to a queue of about that length, and to no short one',
  (bytes) => {
    queueOf('x'.repeat(bytes / 2));
    const ended = queueOf('x'.repeat(bytes));
    const memory = ended.bytes.buffer;
    ended.recycle();
    expect(queueOf('short').bytes.buffer).not.toBe(memory);
    expect(queueOf('x'.repeat(bytes / 2)).bytes.buffer).toBe(memory);
  },
);

test('no result shares memory with a later call, even where calls overlap', async () => {
  const texts = [300_000, 70_000, 200, 900_000, 150_000].map((bytes, seed) => prose(bytes, seed));
  const packed = texts.map((text) => encodeSync(text, { level: 1 }));
  packed.push(...(await Promise.all(texts.map((text) => encode(text, { level: 1 })))));
  expect(packed.map((frame) => decodeSync(frame))).toEqual([...texts, ...texts]);
});
