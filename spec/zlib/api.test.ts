// What Node's documentation and its own tests promise of node:zlib. Each case runs on both, so none asks for more.
import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners, once } from 'node:events';
import { Readable, Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import nodeZlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as named from '../../lib/zlib.js';
import { noise, prose } from '../support/samples.js';
import { closed, collect, hex, through, thrownBy, turns } from '../support/streams.js';

const ours = named.default;
const { Z_FULL_FLUSH, Z_NO_FLUSH, Z_SYNC_FLUSH } = nodeZlib.constants;
const TEXT = prose(100_000);
const call = (stream, method, ...values) => promisify(stream[method]).call(stream, ...values);

test("it exports all that node:zlib does, and brotli and zstd are Node's own", () => {
  expect(Object.getOwnPropertyNames(ours).sort()).toEqual(Object.getOwnPropertyNames(nodeZlib).sort());
  for (const name of Object.keys(nodeZlib)) {
    expect(Reflect.get(named, name), name).toBe(ours[name]);
    if (/[fF]late|[gG]zip|[uU]nzip|crc32/.test(name)) expect(ours[name], name).not.toBe(nodeZlib[name]);
    else expect(ours[name], name).toBe(nodeZlib[name]);
  }
});

test("a caller's mistakes get Node's errors", () => {
  const odd = [
    null,
    true,
    'text',
    "it's a string that is too long to show",
    5n,
    Symbol('s'),
    [],
    Object.create(null),
    () => {},
  ];
  const numbers = [-Infinity, -2, -1, 0, 0.5, 7, 8, 10, 16, 63, 2 ** 32 + 1, Number.NaN];
  const names = ['chunkSize', 'windowBits', 'level', 'memLevel', 'strategy', 'flush', 'finishFlush', 'maxOutputLength'];
  const mistakes = [...odd, ...numbers].flatMap((value) => [
    ...[...names, 'dictionary'].flatMap((name) =>
      ['Gzip', 'Deflate', 'Inflate', 'InflateRaw']
        // Node would allocate such a chunk.
        .filter(() => name !== 'chunkSize' || value !== 2 ** 32 + 1)
        .map((mode) => (zlib) => new zlib[mode]({ [name]: value }).close()),
    ),
    (zlib) => zlib.deflateSync(value),
    (zlib) => zlib.gzip('text', {}, value),
    (zlib) => zlib.gzip(typeof value === 'function' ? {} : value, () => {}),
    (zlib) => zlib.crc32(value),
    (zlib) => zlib.crc32('text', value),
    (zlib) => zlib.createGzip().params(value, 0, () => {}),
    (zlib) => zlib.createGzip().params(0, value, () => {}),
  ]);
  const outcomes = (zlib) =>
    mistakes
      .map((mistake) => thrownBy(() => mistake(zlib)))
      .map((error) => error && [error.name, error.code, error.message]);
  expect(outcomes(ours)).toEqual(outcomes(nodeZlib));
});

test('crc32 goes on from a value, for text and for any view', () => {
  for (const data of ['', 'Ωmega', TEXT, new Uint16Array([1, 2, 3]), new DataView(new ArrayBuffer(9), 2)])
    for (const value of [undefined, 1, 2 ** 32 - 1]) expect(ours.crc32(data, value)).toBe(nodeZlib.crc32(data, value));
});

test('rejectGarbageAfterEnd, which DecompressionStream passes, refuses any byte after the first stream', () => {
  for (const [encode, decode] of [
    ['gzipSync', 'gunzipSync'],
    ['deflateSync', 'inflateSync'],
  ]) {
    const packed = nodeZlib[encode]('a');
    const outcome = (after) =>
      thrownBy(() => ours[decode](Buffer.concat([packed, after]), { rejectGarbageAfterEnd: true }));
    expect(outcome(hex(''))).toBeUndefined();
    for (const after of [hex('00'), packed])
      expect(outcome(after)).toMatchObject({ name: 'TypeError', code: 'ERR_TRAILING_JUNK_AFTER_STREAM_END' });
  }
});

test('the write that brings refused bytes calls back with the error', async () => {
  const stream = ours.createInflate({ rejectGarbageAfterEnd: true });
  const emitted = once(stream, 'error');
  const written = call(stream, 'write', Buffer.concat([nodeZlib.deflateSync('a'), hex('00')]));
  await expect(written).rejects.toMatchObject({ code: 'ERR_TRAILING_JUNK_AFTER_STREAM_END' });
  expect(await emitted).toMatchObject([{ code: 'ERR_TRAILING_JUNK_AFTER_STREAM_END' }]);
});

test('a reset in a data handler stops a write that expands hugely', async () => {
  const stream = ours.createInflateRaw();
  let bytes = 0;
  stream.on('data', ({ length }) => {
    bytes += length;
    stream.reset();
  });
  await call(stream, 'write', nodeZlib.deflateRawSync(Buffer.alloc(5e6), { level: 1 }));
  expect(bytes).toBe(16_384);
});

describe.each([
  ['node:zlib', nodeZlib],
  ['latchpack/zlib', ours],
])('%s', (_, zlib) => {
  test('a subclass can add input in _flush', async () => {
    class Signing extends zlib.Gzip {
      _flush(callback) {
        this._transform(Buffer.from(' signed'), 'utf8', () => super._flush(callback));
      }
    }
    expect(String(nodeZlib.gunzipSync(await buffer(new Signing().end('text'))))).toBe('text signed');
  });

  test('a class can be called, extended, or applied to a `this`', async () => {
    class Counting extends zlib.DeflateRaw {
      seen = 0;
      _transform(chunk, encoding, callback) {
        this.seen += chunk.length;
        super._transform(chunk, encoding, callback);
      }
    }
    function Applied(options) {
      zlib.DeflateRaw.call(this, options);
    }
    Object.setPrototypeOf(Applied.prototype, zlib.DeflateRaw.prototype);
    const streams = [
      new Counting(),
      new Applied({ level: 1 }),
      zlib.DeflateRaw(),
      Reflect.construct(zlib.createDeflateRaw, []),
      zlib.createDeflateRaw({ threshold: 9 }),
    ];
    for (const stream of streams) {
      expect(stream).toBeInstanceOf(zlib.DeflateRaw);
      expect(stream).toBeInstanceOf(Transform);
      expect(stream).not.toBeInstanceOf(zlib.Deflate);
      expect(nodeZlib.inflateRawSync(await through(stream, [TEXT]))).toEqual(TEXT);
    }
    expect(streams[0].seen).toBe(TEXT.length);
  });

  test('one-shot calls take every kind of bytes, can be promisified, and give `info`', async () => {
    const bytes = new Uint8Array(TEXT.subarray(0, 64));
    for (const data of [
      String(TEXT.subarray(0, 64)),
      bytes,
      bytes.buffer,
      new Float64Array(bytes.buffer),
      new DataView(bytes.buffer),
    ]) {
      for (const { buffer, engine } of [
        zlib.gzipSync(data, { info: true }),
        await promisify(zlib.gzip)(data, { info: true }),
      ]) {
        expect(await promisify(zlib.unzip)(buffer)).toEqual(Buffer.from(bytes));
        expect(engine).toBeInstanceOf(zlib.Gzip);
        expect(engine.bytesWritten).toBe(64);
      }
    }
  });

  test('maxOutputLength limits one-shot calls, and not streams', async () => {
    const [packed, options] = [nodeZlib.gzipSync(TEXT), { maxOutputLength: TEXT.length - 1 }];
    const error = {
      name: 'RangeError',
      code: 'ERR_BUFFER_TOO_LARGE',
      message: 'Cannot create a Buffer larger than 99999 bytes',
    };
    expect(thrownBy(() => zlib.gunzipSync(packed, options))).toMatchObject(error);
    await expect(promisify(zlib.gunzip)(packed, options)).rejects.toMatchObject(error);
    expect(zlib.gunzipSync(packed, { maxOutputLength: TEXT.length })).toEqual(TEXT);
    expect(await through(zlib.createGunzip(options), [packed])).toEqual(TEXT);
  });

  test('level 0 writes the header at once, and holds a short write until a flush', async () => {
    const stream = zlib.createDeflate({ level: 0 });
    await call(stream, 'write', 'ab');
    await call(stream, 'flush', Z_NO_FLUSH);
    expect(stream.read()).toEqual(hex('78 01'));
    await call(stream, 'flush');
    expect(await buffer(stream.end())).toEqual(hex('00 0200 fdff 6162 00 0000 ffff 01 0000 ffff 012600c4'));
  });

  test('params changes the level of what follows', async () => {
    const stream = zlib.createDeflateRaw({ level: 9 });
    const chunks = collect(stream);
    stream.write(TEXT);
    await call(stream, 'params', 0, 0);
    chunks.length = 0;
    await once(stream.end(TEXT.subarray(0, 33_000)), 'end');
    expect(Buffer.concat(chunks)).toEqual(
      Buffer.concat([hex('00 e880 177f'), TEXT.subarray(0, 33_000), hex('01 0000 ffff')]),
    );
  });

  test('a decoder can start at a full flush, but not at a sync flush', async () => {
    const secondHalf = async (kind) => {
      const stream = zlib.createDeflateRaw();
      const chunks = collect(stream);
      stream.write(TEXT.subarray(0, 5000));
      await call(stream, 'flush', kind);
      chunks.length = 0;
      await once(stream.end(TEXT.subarray(0, 5000)), 'end');
      return Buffer.concat(chunks);
    };
    expect(nodeZlib.inflateRawSync(await secondHalf(Z_FULL_FLUSH))).toEqual(TEXT.subarray(0, 5000));
    await expect(secondHalf(Z_SYNC_FLUSH).then(nodeZlib.inflateRawSync)).rejects.toThrow(/too far back/);
  });

  test('an empty write gets a flush mark of its own', async () => {
    const stream = zlib.createDeflateRaw();
    for (const message of ['text', '', '']) {
      stream.write(message);
      await call(stream, 'flush', Z_SYNC_FLUSH);
      expect(stream.read().subarray(-4)).toEqual(hex('0000 ffff'));
    }
  });

  test('a decoder that is reset reads a second stream, with its dictionary', async () => {
    const options = { dictionary: TEXT.subarray(0, 500) };
    const stream = zlib.createInflate(options);
    const chunks = collect(stream);
    const packed = nodeZlib.deflateSync(options.dictionary, options);
    for (const cut of [packed.length, 6, packed.length]) {
      await call(stream, 'write', packed.subarray(0, cut));
      stream.reset();
    }
    expect(Buffer.concat(chunks)).toEqual(Buffer.concat([options.dictionary, options.dictionary]));
    expect(stream.bytesWritten).toBe(2 * packed.length + 6);
  });

  test('an inflater refuses a header that names a larger window than it was given', () => {
    const packed = zlib.deflateSync(TEXT, { windowBits: 10 });
    expect(zlib.inflateSync(packed, { windowBits: 10 })).toEqual(TEXT);
    expect(thrownBy(() => zlib.inflateSync(packed, { windowBits: 9 }))).toMatchObject({
      message: 'invalid window size',
      errno: -3,
    });
  });

  test('it waits for a reader that is full, and chunkSize bounds the chunks', async () => {
    const stream = zlib.createGunzip({ chunkSize: 1000 }).end(nodeZlib.gzipSync(Buffer.alloc(3e6), { level: 1 }));
    await once(stream, 'readable');
    await turns(20);
    expect(stream.readableLength).toBeLessThan(stream.readableHighWaterMark + 2000);
    const chunks = collect(stream);
    await once(stream, 'end');
    expect(Math.max(...chunks.map(({ length }) => length))).toBe(1000);
    expect(Buffer.concat(chunks).length).toBe(3e6);
  });

  test('a short stream takes all its writes with no reader, however low the high-water mark', async () => {
    const stream = zlib.createDeflate({ level: 0, highWaterMark: 16 });
    stream.write('text');
    stream.flush();
    await once(stream.end('more'), 'finish');
    expect(String(nodeZlib.inflateSync(await buffer(stream)))).toBe('textmore');
  });

  test('closing it in a data handler gives no more data and no error', async () => {
    const stream = zlib.createGzip();
    const chunks = collect(stream.on('data', () => stream.close()));
    await closed(stream.end(noise(300_000)));
    await turns();
    expect(chunks).toHaveLength(1);
    await expect(call(zlib.createGzip().destroy(), 'write', 'text')).rejects.toMatchObject({
      code: 'ERR_STREAM_DESTROYED',
    });
  });

  test('a signal aborts it, and objectMode and encoding are ignored', async () => {
    const [error] = await once(zlib.createGzip({ signal: AbortSignal.abort() }), 'error');
    expect(error.name).toBe('AbortError');
    const stream = zlib.createGzip({ objectMode: true, encoding: 'utf8' });
    expect(() => stream.write({})).toThrow(/"chunk" argument/);
    expect(nodeZlib.gunzipSync(await buffer(Readable.from([TEXT]).pipe(stream)))).toEqual(TEXT);
  });

  test('params on a closed stream still checks its arguments and calls back', async () => {
    const stream = zlib.createGzip({ level: 1 }).destroy();
    expect(thrownBy(() => stream.params(10, 0, () => {}))).toMatchObject({ code: 'ERR_OUT_OF_RANGE' });
    expect(thrownBy(() => stream.params(1, 'a', () => {}))).toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
    await expect(call(stream, 'params', 1, 0)).resolves.toBeUndefined();
  });

  test('a signal aborts a one-shot call, early or late, and is let go afterwards', async () => {
    const gzip = (data, { signal }) => promisify(zlib.gzip)(data, { signal });
    const [late, unused, aborted] = [new AbortController(), new AbortController(), { code: 'ABORT_ERR' }];
    await expect(gzip(TEXT, { signal: AbortSignal.abort() })).rejects.toMatchObject(aborted);
    const running = gzip(Buffer.alloc(2e7, TEXT), late);
    setImmediate(() => late.abort());
    await expect(running).rejects.toMatchObject(aborted);
    expect(nodeZlib.gunzipSync(await gzip(TEXT, unused))).toEqual(TEXT);
    await turns();
    expect(getEventListeners(unused.signal, 'abort')).toEqual([]);
  });

  test("a callback keeps its caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const stores = [1, 2, 3].map(
      (store) =>
        new Promise((resolve) =>
          storage.run(store, () => zlib.gzip(TEXT, { level: 9 }, () => resolve(storage.getStore()))),
        ),
    );
    expect(await Promise.all(stores)).toEqual([1, 2, 3]);
  });
});
