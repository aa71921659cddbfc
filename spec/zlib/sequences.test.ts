// Generated programs run on latchpack/zlib and on node:zlib, which is the judge of the events, the errors and the data.
import nodeZlib from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import ours from '../../lib/zlib.js';
import { mutateBytes } from '../fuzz/mutate.js';
import { anyData, chunkSizes, data } from '../support/arbitraries.js';
import { randomSource } from '../support/samples.js';
import { chunksOf } from '../support/streams.js';
import { tries } from '../support/tries.js';
import { oddStream } from '../support/zlib.js';

const { Z_BLOCK, Z_FINISH, Z_FULL_FLUSH, Z_NO_FLUSH, Z_PARTIAL_FLUSH, Z_SYNC_FLUSH } = nodeZlib.constants;
const DECODER_OF = { Gzip: 'gunzip', Deflate: 'inflate', DeflateRaw: 'inflateRaw' };

const integer = (min, max) => fc.integer({ min, max });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const factsOf = ({ name, code, errno, message }) => ({ name, code, errno, message });

/** Each step waits for its callback, unless it is hasty. Gives what happened, and the output between the resets. */
async function play(stream, steps, chunkSize = 16_384) {
  const events = [];
  const parts = [[]];
  stream.on('data', (chunk) => {
    if (chunk.length > chunkSize) events.push('a chunk is too long');
    parts.at(-1).push(chunk);
  });
  for (const name of ['finish', 'end']) stream.on(name, () => events.push(name));
  stream.on('error', (error) => events.push(factsOf(error)));
  const closed = new Promise((resolve) => stream.on('close', resolve));
  const marks = [];
  let last = Promise.resolve();
  for (const [index, { call, values, isHasty }] of steps.entries()) {
    // Node races a reset, and the change that `params` makes, against the write in hand.
    if (call === 'reset' || steps[index - 1]?.call === 'params' || !isHasty) await Promise.race([last, closed]);
    if (stream.destroyed) break;
    if (call === 'reset') {
      stream.reset();
      parts.push([]);
      continue;
    }
    last = new Promise((resolve) =>
      stream[call](...values, (error) => {
        events.push(`${call} ${index}: ${error?.code}`);
        marks[index] = { part: parts.length - 1, chunks: parts.at(-1).length };
        resolve();
      }),
    );
  }
  await closed;
  const outputAt = (index) => Buffer.concat(parts[marks[index].part].slice(0, marks[index].chunks));
  const hasFailed = events.some((event) => event.message);
  return { events, hasFailed, outputAt, output: Buffer.concat(parts.at(-1)), bytesWritten: stream.bytesWritten };
}

const step = (call, ...values) =>
  fc.record({ call: fc.constant(call), values: fc.tuple(...values), isHasty: fc.boolean() });
const flushKind = fc.constantFrom(Z_NO_FLUSH, Z_PARTIAL_FLUSH, Z_SYNC_FLUSH, Z_FULL_FLUSH, Z_BLOCK);
const [level, strategy] = [integer(-1, 9), integer(0, 4)];
const encoderStep = fc.oneof(
  { weight: 8, arbitrary: step('write', fc.oneof(data(300), data(300), anyData)) },
  { weight: 5, arbitrary: step('flush', flushKind) },
  { weight: 1, arbitrary: step('flush') },
  { weight: 1, arbitrary: step('flush', fc.constant(Z_FINISH)) },
  { weight: 2, arbitrary: step('params', level, strategy) },
  { weight: 1, arbitrary: step('reset') },
);
const encoderOptions = fc.record({
  level: optional(level),
  strategy: optional(strategy),
  windowBits: optional(integer(9, 15)),
  chunkSize: optional(integer(1000, 70_000)),
  flush: optional(flushKind),
  dictionary: optional(data(500)),
});

test('an encoder has the same events, and its output restores to the same bytes, at each flush and at the end', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(DECODER_OF)),
      encoderOptions,
      fc.array(encoderStep, { maxLength: 8 }),
      step('end'),
      async (mode, options, someSteps, end) => {
        const steps = [...someSteps, end];
        const [expected, actual] = await Promise.all(
          [nodeZlib, ours].map((zlib) => play(new zlib[mode]({ ...options }), steps, options.chunkSize)),
        );
        expect(actual.events).toEqual(expected.events);
        if (expected.hasFailed) return;
        expect(actual.bytesWritten).toBe(expected.bytesWritten);
        // zlib checks distances against its window only across chunks of output.
        const { windowBits, dictionary } = options;
        const restore = (bytes, finishFlush) =>
          nodeZlib[`${DECODER_OF[mode]}Sync`](bytes, { windowBits, dictionary, finishFlush, chunkSize: 256 });
        expect(restore(actual.output)).toEqual(restore(expected.output));
        for (const [index, { call, values }] of steps.entries()) {
          if (call !== 'flush' || values[0] === Z_NO_FLUSH || values[0] === Z_BLOCK) continue;
          expect(restore(actual.outputAt(index), Z_SYNC_FLUSH)).toEqual(
            restore(expected.outputAt(index), Z_SYNC_FLUSH),
          );
        }
      },
    ),
    tries(70),
  ));

const ENCODERS_FOR = {
  Gunzip: ['gzip'],
  Inflate: ['deflate'],
  InflateRaw: ['deflateRaw'],
  Unzip: ['gzip', 'deflate'],
};

/** Compressed data that may be cut, damaged, doubled or followed by other bytes, with the options to read it. */
const decoderCase = fc
  .record({
    mode: fc.constantFrom(...Object.keys(ENCODERS_FOR)),
    plain: data(1500),
    tuning: fc.record({ level, strategy, windowBits: integer(9, 15), dictionary: optional(data(60)) }),
    harm: fc.constantFrom('none', 'cut', 'damage', 'damage', 'damage', 'double', 'zeros', 'junk', 'no dictionary'),
    finishFlush: optional(fc.constant(Z_SYNC_FLUSH)),
    seed: fc.nat(),
  })
  .map(({ mode, plain, tuning, harm, finishFlush, seed }) => {
    const random = randomSource(seed);
    const encoders = ENCODERS_FOR[mode];
    const whole = nodeZlib[`${encoders[random(encoders.length)]}Sync`](plain, tuning);
    const after = {
      double: Buffer.concat([whole, whole]),
      zeros: Buffer.alloc(3),
      junk: Buffer.from('junk'.slice(random(4))),
    };
    const harmed =
      harm === 'cut' ? whole.subarray(0, random(whole.length)) : harm === 'damage' ? mutateBytes(random, whole) : whole;
    const packed = Buffer.concat([harmed, after[harm] ?? Buffer.alloc(0)]);
    return {
      mode,
      packed,
      harm,
      options: { finishFlush, dictionary: harm === 'no dictionary' ? undefined : tuning.dictionary },
    };
  });

function outcomeOfCall(call, packed, options) {
  try {
    const { buffer, engine } = call(packed, { ...options, info: true });
    return { buffer, bytesWritten: engine.bytesWritten };
  } catch (error) {
    return factsOf(error);
  }
}

test('a one-shot decoder gives the same bytes or the same error', () => {
  fc.assert(
    fc.property(decoderCase, ({ mode, packed, options }) => {
      const name = `${mode[0].toLowerCase()}${mode.slice(1)}Sync`;
      expect(outcomeOfCall(ours[name], packed, options)).toEqual(outcomeOfCall(nodeZlib[name], packed, options));
    }),
    tries(500),
  );
});

test('damage to unusual codes gives the same error', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [whole, random] = [oddStream(seed), randomSource(seed)];
      for (let count = 0; count < 20; count++) {
        const packed = Buffer.concat([whole.subarray(0, 32_773), mutateBytes(random, whole.subarray(32_773))]);
        const [expected, actual] = [nodeZlib, ours].map((zlib) => outcomeOfCall(zlib.inflateRawSync, packed));
        expect({ ...actual, buffer: actual.buffer?.toString('hex') }).toEqual({
          ...expected,
          buffer: expected.buffer?.toString('hex'),
        });
      }
    }),
    tries(5),
  );
});

test('a decoding stream has the same events and gives the same bytes', () =>
  fc.assert(
    fc.asyncProperty(decoderCase, chunkSizes, fc.boolean(), async ({ mode, packed, harm, options }, sizes, isHasty) => {
      // What Node makes of bytes after a zero depends on where its chunks end.
      const chunks = harm === 'damage' && mode.endsWith('zip') ? [packed] : chunksOf(packed, [...sizes, 200]);
      const writes = chunks.map((chunk) => ({ call: 'write', values: [chunk], isHasty }));
      const steps = [...writes, { call: 'flush', values: [], isHasty }, { call: 'end', values: [], isHasty }];
      const [expected, actual] = await Promise.all(
        [nodeZlib, ours].map((zlib) => play(new zlib[mode](options), steps)),
      );
      expect(actual.events).toEqual(expected.events);
      // Before an error, Node drops what it has decoded of the last write.
      expect(actual.output.subarray(0, expected.hasFailed ? expected.output.length : undefined)).toEqual(
        expected.output,
      );
      if (!expected.hasFailed) expect(actual.bytesWritten).toBe(expected.bytesWritten);
    }),
    tries(100),
  ));
