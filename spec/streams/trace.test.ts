import { once } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { createDecoder, createEncoder, encodeSync } from '../../lib/index.js';
import { prose } from '../support/samples.js';
import { through, turns } from '../support/streams.js';
import { traceOf, valuesOf } from '../support/vcd.js';

const TINY = { codec: 'lz77', format: 'raw', windowSize: 4, lookahead: 4, fill: 0x61 };

test("shows the worked example's tokens at their clocks", async () => {
  const { vcd, stats } = await traceOf(createEncoder, TINY, 'ababbababaa');
  const [valid, bytes] = ['valid', 'byte'].map((field) => valuesOf(vcd, `pahl_c.output.${field}`));
  expect(valid.length).toBe(stats.cycles);
  expect([...valid.keys()].filter((clock) => valid[clock]).map((clock) => [clock, bytes[clock]])).toEqual([
    [5, 0x62],
    [9, 0x62],
    [13, 0x61],
    [17, 0x61],
  ]);
});

test("leaves the window's cells out unless asked", async () => {
  expect((await traceOf(createEncoder, TINY, 'ab')).vcd).not.toContain('window');
  const { vcd } = await traceOf(createEncoder, { ...TINY, traceWindow: true }, 'ab');
  expect(valuesOf(vcd, 'pahl_c.window_3').at(-1)).toBe(0x62);
});

test.each(['lzss', 'pair', 'range', 'lzRange', 'escapeLz'])(
  'has every clock of %s, both ways, over joined frames',
  async (codec) => {
    const options = { codec, ...(['lzss', 'lzRange', 'escapeLz'].includes(codec) && { windowSize: 16 }) };
    const plain = 'the cat and the hat '.repeat(30);
    const packed = encodeSync(plain, { ...options, engine: 'hardware' });
    for (const { vcd, stats } of [
      await traceOf(createEncoder, options, plain),
      await traceOf(createDecoder, {}, Buffer.concat([packed, packed])),
    ]) {
      expect(stats.cycles).toBeGreaterThan(500);
      expect(vcd).not.toMatch(/module \w+_2 /);
      expect(vcd.match(/^1!$/gm).length).toBe(stats.cycles);
      expect(vcd.match(/\$enddefinitions/g).length).toBe(1);
    }
  },
);

test('waits for its reader, and is not ended', async () => {
  const trace = new PassThrough();
  const encoder = createEncoder({ engine: 'hardware', windowSize: 16, trace });
  const done = through(encoder, [prose(3000)]);
  await turns(50);
  expect(encoder.stats.cycles).toBeLessThan(2000);
  trace.resume();
  await done;
  expect(encoder.stats.cycles).toBeGreaterThan(5000);
  expect(trace.writableEnded).toBe(false);
});

test.each([
  ['fails', (_chunk, _encoding, done) => done(new Error('full')), 'full'],
  [
    'is destroyed',
    function () {
      this.destroy();
    },
    'closed early',
  ],
])('a trace that %s fails the stream', async (_, write, message) => {
  const encoder = createEncoder({
    engine: 'hardware',
    windowSize: 16,
    trace: new Writable({ write }).on('error', () => {}),
  });
  encoder.resume().end(prose(3000));
  expect((await once(encoder, 'error'))[0].message).toContain(message);
});
