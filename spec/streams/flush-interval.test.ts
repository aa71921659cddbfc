import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { collect, flushed, turns } from '../support/streams.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

test('the oldest waiting byte sets the time of the flush, and an idle stream has no timer', async () => {
  const encoder = createEncoder({ flushInterval: 100 });
  const output = collect(encoder);
  async function after(text, ms) {
    encoder.write(text);
    await turns();
    vi.advanceTimersByTime(ms);
    await turns();
    return String(decodeSync(Buffer.concat(output), { partial: true }));
  }
  expect([await after('a', 60), await after('b', 39), await after('c', 1)]).toEqual(['', '', 'abc']);
  expect(vi.getTimerCount()).toBe(0);
  expect(await after('d', 100)).toBe('abcd');
});

test.each([flushed, (stream) => stream.end(), (stream) => stream.destroy()])(
  'a flush or an end clears the timer, case %#',
  async (act) => {
    const encoder = createEncoder({ flushInterval: 100 }).resume();
    await new Promise((resolve) => encoder.write('a', resolve));
    expect(vi.getTimerCount()).toBe(1);
    await act(encoder);
    await turns();
    expect(vi.getTimerCount()).toBe(0);
  },
);

test('a format that cannot flush refuses it, and decoders and one-shot calls ignore it', () => {
  expect(() => createEncoder({ format: 'raw', flushInterval: 5 })).toThrow(/flushInterval.*flush/);
  expect(() => createEncoder({ flushInterval: '5' })).toThrow(/flushInterval/);
  createDecoder({ flushInterval: 5 }).write(encodeSync('a', { flushInterval: 5 }));
  expect(vi.getTimerCount()).toBe(0);
});
