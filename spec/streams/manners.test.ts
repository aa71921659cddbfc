// What goes wrong in other compression streams, for every codec.
import { once } from 'node:events';
import nodeStream from 'node:stream';
import readableStream from 'readable-stream';
import { describe, expect, test } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, closed, collect, flushed, outcomeOf, through, thrownBy, turns } from '../support/streams.js';

const TEXT = prose(300_000);
const NOISE = noise(400_000);
const ALL = [
  ...CODEC_NAMES.map((codec) => ({ codec, blockSize: 65_536 })),
  { chain: [{ codec: 'pair' }, { codec: 'range' }] },
];

function slowWriter(received) {
  return new nodeStream.Writable({
    write(chunk, _encoding, done) {
      received.push(chunk);
      setTimeout(done, 1);
    },
  });
}

describe.each(ALL)('%j', (options) => {
  const encoder = (more) => createEncoder({ ...options, ...more });
  const packed = encodeSync(TEXT, options);

  test('write, flush, write, flush in one tick keeps its order', async () => {
    const stream = encoder();
    const wire = collect(stream);
    const seen = [];
    const note = () => seen.push(decodeSync(Buffer.concat(wire), { partial: true }).toString());
    await turns();
    stream.write('one');
    stream.flush(() => seen.push('flushed'));
    stream.write('two');
    await flushed(stream);
    note();
    expect(seen).toEqual(['flushed', 'onetwo']);
    expect(wire.length).toBe(2);
  });

  test('a flush with no callback waits for a paused reader', async () => {
    const stream = encoder();
    stream.write(NOISE);
    stream.flush();
    await turns(50);
    expect(stream.bytesWritten).toBeLessThanOrEqual(2 * 65_536);
    const wire = collect(stream);
    // A later write is taken only once the flush is done, and adds nothing to it.
    await new Promise((resolve) => stream.write('', resolve));
    await turns();
    expect(decodeSync(Buffer.concat(wire), { partial: true })).toEqual(NOISE);
  });

  test('a thousand flushes add no listeners, and with nothing pending no bytes', async () => {
    const stream = encoder();
    const wire = collect(stream);
    const listeners = () => stream.eventNames().map((name) => stream.listenerCount(name));
    const before = listeners();
    stream.write(TEXT);
    for (let count = 0; count < 1000; count++) stream.flush();
    expect(listeners()).toEqual(before);
    await through(stream, []);
    expect(Buffer.concat(wire)).toEqual(packed);
  });

  test('a flush after the end calls back', async () => {
    const stream = encoder().resume().end(TEXT);
    await expect(flushed(stream)).resolves.toBeUndefined();
    await closed(stream);
    await expect(flushed(stream)).resolves.toBeUndefined();
  });

  test('empty writes change nothing, no write gives an empty frame, and no chunk is empty', async () => {
    const [stream, decoder] = [encoder(), createDecoder()];
    const outputs = [collect(stream), collect(decoder)];
    expect(await through(stream, ['', TEXT.subarray(0, 9), '', TEXT.subarray(9), ''])).toEqual(packed);
    expect(await through(decoder, ['', packed.subarray(0, 3), '', packed.subarray(3), ''])).toEqual(TEXT);
    expect(outputs.flat().filter((chunk) => chunk.length === 0)).toEqual([]);
    expect(decodeSync(await through(encoder(), [])).length).toBe(0);
  });

  test('joined frames, one of them empty, decode when split at any offset', async () => {
    const joined = Buffer.concat(['ab'.repeat(99), '', 'c'].map((text) => encodeSync(text, options)));
    for (let cut = 0; cut <= joined.length; cut++) {
      expect(String(await through(createDecoder(), [joined.subarray(0, cut), joined.subarray(cut)]))).toBe(
        `${'ab'.repeat(99)}c`,
      );
    }
  });

  test.each([
    ['junk', Buffer.from('junk'), 'ERR_LATCHPACK_FORMAT'],
    ['half a header', packed.subarray(0, 6), 'ERR_LATCHPACK_TRUNCATED'],
  ])('%s after a frame is an error, in the same chunk or a later one', async (_, tail, code) => {
    for (const chunks of [[packed, tail], [Buffer.concat([packed, tail])]]) {
      expect(await outcomeOf(createDecoder(), chunks)).toEqual({
        bytes: TEXT,
        error: expect.objectContaining({ code }),
      });
    }
  });

  test('one scratch buffer with a byte offset may serve every write', async () => {
    for (const [stream, input, expected] of [
      [encoder(), TEXT, packed],
      [createDecoder(), packed, TEXT],
    ]) {
      const output = collect(stream);
      const scratch = new Uint8Array(7003).subarray(3);
      for (const chunk of chunksOf(input, [7000])) {
        scratch.set(chunk);
        await new Promise((resolve) => stream.write(scratch.subarray(0, chunk.length), resolve));
        scratch.fill(0xee);
      }
      await through(stream, []);
      expect(Buffer.concat(output)).toEqual(expected);
    }
  });

  test('strings are read in their encoding', async () => {
    const stream = encoder();
    stream.write('e6 97 a5'.replaceAll(' ', ''), 'hex');
    expect(decodeSync(await through(stream, ['本'])).toString()).toBe('日本');
  });

  describe.each([
    ['an encoder', encoder, NOISE],
    ['a decoder', createDecoder, encodeSync(NOISE, options)],
  ])('%s', (_, create, input) => {
    test.each(['a write', 'a data handler'])('destroyed twice in %s settles every callback once', async (moment) => {
      const stream = create();
      const calls = [];
      const destroy = () => stream.destroy().destroy();
      if (moment === 'a data handler') stream.on('data', destroy);
      stream.write(input, (error) => calls.push(error?.code));
      stream.flush((error) => calls.push(error?.code));
      if (moment === 'a write') destroy();
      await closed(stream);
      await turns();
      expect(calls).toEqual(['ERR_STREAM_DESTROYED', 'ERR_STREAM_DESTROYED']);
      expect(stream.stats.bytesIn).toBeLessThan(input.length);
      expect(encodeSync(TEXT, options)).toEqual(packed);
    });

    test('destroyed during a flush fails that flush', async () => {
      const stream = create();
      stream.write(input.subarray(0, create === encoder ? 65_536 + 100 : undefined));
      const pending = flushed(stream);
      await turns();
      stream.destroy();
      await expect(pending).rejects.toMatchObject({ code: 'ERR_STREAM_DESTROYED' });
    });

    test('is destroyed by an AbortSignal, also by one that is aborted already', async () => {
      const controller = new AbortController();
      const stream = create({ signal: controller.signal });
      stream.write(input);
      controller.abort();
      const errors = await Promise.all(
        [stream, create({ signal: controller.signal })].map((each) => once(each, 'error')),
      );
      expect(errors.flat().map(({ code }) => code)).toEqual(['ABORT_ERR', 'ABORT_ERR']);
    });
  });

  test.each([
    ['cut', packed.subarray(0, -20), 'ERR_LATCHPACK_TRUNCATED'],
    ['corrupt', packed.map((byte, at) => (at === packed.length - 200 ? ~byte : byte)), 'ERR_LATCHPACK_CORRUPT'],
  ])('a slow reader of a %s stream first gets every good byte', async (_, damaged, code) => {
    const [piped, iterated] = [[], []];
    const [decoder, writer] = [createDecoder().end(damaged), slowWriter(piped)];
    decoder.pipe(writer);
    expect((await once(decoder, 'error'))[0].code).toBe(code);
    await closed(writer.end());
    const iterate = async () => {
      for await (const chunk of createDecoder({ highWaterMark: 2 ** 20 }).end(damaged)) {
        iterated.push(chunk);
        await turns();
      }
    };
    await expect(iterate()).rejects.toMatchObject({ code });
    for (const received of [piped, iterated]) expect(Buffer.concat(received)).toEqual(TEXT.subarray(0, 4 * 65_536));
  });

  test('maxOutputLength allows exactly that much', async () => {
    const [enough, short] = [TEXT.length, TEXT.length - 1].map((maxOutputLength) => ({ maxOutputLength }));
    expect(decodeSync(packed, enough)).toEqual(TEXT);
    expect(await through(createDecoder(enough), [packed])).toEqual(TEXT);
    expect(thrownBy(() => decodeSync(packed, short)).code).toBe('ERR_BUFFER_TOO_LARGE');
    const { bytes, error } = await outcomeOf(createDecoder(short), [packed]);
    expect([bytes.length, error.code]).toEqual([TEXT.length - 1, 'ERR_BUFFER_TOO_LARGE']);
  });

  test('a flood of packed zeros waits for a paused reader, and then lets timers run', async () => {
    // Either amount is work for dozens of time slices, because range coding is so much slower.
    const mebibytes = /range/i.test(JSON.stringify(options)) ? 32 : 256;
    const frames = new Array(mebibytes).fill(encodeSync(Buffer.alloc(2 ** 20), options));
    const decoder = createDecoder().end(Buffer.concat(frames));
    await turns(20);
    expect(decoder.stats.bytesOut).toBeLessThanOrEqual(3 * 65_536);
    decoder.resume();
    await new Promise((resolve) => setTimeout(resolve, 1));
    expect(decoder.stats.bytesOut).toBeLessThan(mebibytes * 2 ** 20);
    await once(decoder, 'end');
    expect(decoder.stats.bytesOut).toBe(mebibytes * 2 ** 20);
  });
});

test('an error does not wait for a Transform that nobody reads', async () => {
  const decoder = createDecoder().end(encodeSync(Buffer.alloc(20_000)).subarray(0, -1));
  decoder.pipe(new nodeStream.PassThrough());
  expect((await once(decoder, 'error'))[0].code).toBe('ERR_LATCHPACK_TRUNCATED');
});

test.each(['lzss', 'lz77', 'lzRange'])('a decoder of %s keeps its own copy of the dictionary', async (codec) => {
  const dictionary = prose(500);
  const [packed, decoder] = [encodeSync(TEXT, { codec, dictionary }), createDecoder({ dictionary })];
  dictionary.fill(0);
  expect(await through(decoder, [packed])).toEqual(TEXT);
});

test.each([{}, { engine: 'hardware' }])('one huge write lets timers run, with %j', async (options) => {
  const stream = createEncoder(options).resume();
  stream.write(Buffer.alloc(2 ** 28));
  await new Promise((resolve) => setTimeout(resolve, 1));
  expect(stream.bytesWritten).toBeLessThan(2 ** 28);
  stream.destroy();
});

test("streams of all kinds interleave, with one-shot calls inside their handlers, and never hold another's bytes", async () => {
  const kinds = [
    ...ALL,
    { codec: 'lzRange', level: 8 },
    { format: 'raw', windowSize: 64 },
    { format: 'lz11' },
    { level: 1, fill: 7 },
  ];
  const jobs = kinds.map((options, index) => {
    const plain = prose(200_000, index);
    const [encoder, decoder] = [createEncoder(options), createDecoder(options)];
    const other = kinds[(index + 1) % kinds.length];
    for (const stream of [encoder, decoder]) stream.on('data', () => decodeSync(encodeSync(prose(3000), other), other));
    return {
      options,
      plain,
      encoder,
      wire: collect(encoder),
      output: collect(encoder.pipe(decoder)),
      done: once(decoder, 'end'),
    };
  });
  for (let at = 0; at < 200_000; at += 25_000) {
    for (const { encoder, plain } of jobs) encoder.write(plain.subarray(at, at + 25_000));
    await turns(1);
  }
  for (const { encoder } of jobs) encoder.end();
  for (const { options, plain, wire, output, done } of jobs) {
    await done;
    expect(Buffer.concat(wire)).toEqual(encodeSync(plain, options));
    expect(Buffer.concat(output)).toEqual(plain);
  }
});

describe.each([
  ['node:stream', nodeStream],
  ['readable-stream', readableStream],
])('single encoders piped by hand work with %s', (_, { Readable, compose, promises }) => {
  const stages = () => [
    createEncoder({ codec: 'pair' }),
    createEncoder({ codec: 'range' }),
    createDecoder(),
    createDecoder(),
  ];

  test('pipeline', async () => {
    const received = [];
    await promises.pipeline(Readable.from(chunksOf(TEXT, [9999])), ...stages(), slowWriter(received));
    expect(Buffer.concat(received)).toEqual(TEXT);
  });

  test('compose and async iterators', async () => {
    const received = [];
    for await (const chunk of Readable.from([TEXT]).pipe(compose(...stages()))) received.push(chunk);
    expect(Buffer.concat(received)).toEqual(TEXT);
  });
});
