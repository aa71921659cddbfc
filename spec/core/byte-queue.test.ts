import { expect, test } from 'vitest';
import { ByteQueue } from '../../lib/support/byte-queue.js';

function queueOf(text) {
  const queue = new ByteQueue();
  queue.append(Buffer.from(text));
  return queue;
}

test("a recycled queue's memory goes to one other queue, and to no second", () => {
  const ended = queueOf('x'.repeat(16_384));
  const memory = ended.bytes.buffer;
  ended.recycle();
  const queues = [queueOf('first'), queueOf('second'), ended];
  ended.append(Buffer.from('third'));
  expect(queues.map(({ bytes }) => bytes.buffer === memory)).toEqual([true, false, false]);
  expect(queues.map(({ bytes }) => String(Buffer.from(bytes)))).toEqual(['first', 'second', 'third']);
});

test('a large buffer is not kept', () => {
  const ended = queueOf('x'.repeat(16_385));
  ended.recycle();
  expect(queueOf('next').bytes.buffer.byteLength).toBe(4);
});
