// The clock here is a counter, so these tests count work and do not time it.
import { afterEach, expect, test, vi } from 'vitest';
import { Collector } from '../../lib/core/collector.js';
import { drive } from '../../lib/core/driver.js';
import { runToEnd } from '../../lib/support/steps.js';

afterEach(() => vi.restoreAllMocks());

test('200 callers share one slice in each turn of the event loop, and take turns', async () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const order = [];
  function* threeMilliseconds(name) {
    for (let step = 0; step < 3; step++) {
      now++;
      order.push(name);
      yield;
    }
  }
  let [longest, last, isRunning] = [0, 0, true];
  (function measure() {
    [longest, last] = [Math.max(longest, now - last), now];
    if (isRunning) setImmediate(measure);
  })();
  await Promise.all(Array.from({ length: 200 }, (_, name) => drive(threeMilliseconds(name))));
  isRunning = false;
  expect([now, longest]).toEqual([600, 2]);
  expect(order.indexOf(199)).toBeLessThan(order.lastIndexOf(2));
});

test('a million tiny writes take few buffers, and a large result is joined in steps', () => {
  const allocate = vi.fn((length) => new Uint8Array(length));
  const collector = new Collector(allocate, 0);
  const piece = Uint8Array.of(1, 2, 3);
  for (let count = 0; count < 1e6; count++) collector.write(piece.subarray(0, 1), piece.subarray(1));
  expect(allocate.mock.calls.length).toBeLessThan(30);
  expect([...collector.result()].length).toBeGreaterThanOrEqual(2);
  expect(runToEnd(collector.result())).toEqual(Buffer.alloc(3e6, piece));
});
