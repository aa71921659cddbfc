import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import * as latchpack from '../../lib/index.js';
import { prose } from '../support/samples.js';
import { through, thrownBy } from '../support/streams.js';

const { createDecoder, createEncoder, createLzssEncoder, decode, decodeSync, encode, encodeSync } = latchpack;

test.each([
  [{ codec: 'lzss', windowSize: 1000 }, 'ERR_OUT_OF_RANGE', /windowSize" must be a power of two from 4 to 65536/],
  [{ level: '9' }, 'ERR_INVALID_ARG_TYPE', /level/],
  [{ level: Number.NaN }, 'ERR_OUT_OF_RANGE', /level/],
  [{ lookahead: 4, threshold: 4 }, 'ERR_OUT_OF_RANGE', /threshold.*1 to 3/],
  [{ windowsize: 1024 }, 'ERR_INVALID_ARG_VALUE', /windowsize.*windowSize/],
  [{ codec: 'gzip' }, 'ERR_INVALID_ARG_VALUE', /give format: 'gzip'/],
  [{ codec: 'pair', format: 'gzip' }, 'ERR_INVALID_ARG_VALUE', /format.*needs no codec/],
  [{ codec: 'zip' }, 'ERR_INVALID_ARG_VALUE', /'lzRange'/],
  [{ codec: 'lzRange', format: 'raw' }, 'ERR_INVALID_ARG_VALUE', /format.*only a frame records/],
  [{ codec: 'lzRange', lookahead: 32 }, 'ERR_INVALID_ARG_VALUE', /parse: 'circuit'/],
  [{ codec: 'lzHuffman', format: 'raw' }, 'ERR_INVALID_ARG_VALUE', /format.*only a frame records/],
  [{ codec: 'lzHuffman', engine: 'hardware' }, 'ERR_INVALID_ARG_VALUE', /no paper gives a circuit/],
  [{ codec: 'lzHuffman', windowSize: 2 ** 23 }, 'ERR_OUT_OF_RANGE', /windowSize.*4194304/],
  [{ codec: 'pair', format: 'raw' }, 'ERR_INVALID_ARG_VALUE', /stages/],
  [{ codec: 'range', lanes: 33 }, 'ERR_OUT_OF_RANGE', /lanes/],
  [{ codec: 'range', dictionary: 'abc' }, 'ERR_INVALID_ARG_VALUE', /dictionary/],
  [{ size: 5 }, 'ERR_INVALID_ARG_VALUE', /size/],
  [{ format: 'raw', checksum: true }, 'ERR_INVALID_ARG_VALUE', /checksum/],
  [{ trace: new PassThrough() }, 'ERR_INVALID_ARG_VALUE', /engine: 'hardware'/],
  [{ engine: 'hardware', trace: 'file.vcd' }, 'ERR_INVALID_ARG_TYPE', /Writable/],
  [{ dictionary: 5 }, 'ERR_INVALID_ARG_TYPE', /dictionary/],
  [[], 'ERR_OUT_OF_RANGE', /1 to 8/],
  [[{ checksum: false }], 'ERR_INVALID_ARG_VALUE', /chain\[0\].checksum/],
  ['lzss', 'ERR_INVALID_ARG_TYPE', /options/],
])('bad options throw at the call (%#)', (options, code, message) => {
  for (const create of [createEncoder, createDecoder]) {
    expect(thrownBy(() => create(options))).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});

test.each([
  [() => createEncoder({ windowSize: 1000 }), 'windowSize'],
  [() => createEncoder([{ codec: 'range', lanes: 0 }]), 'lanes'],
  [() => createEncoder({ stray: 1 }), 'stray'],
  [() => createEncoder({ format: 'heatshrink' }), 'windowBits'],
  [() => createEncoder({ codec: 'pair', stages: [{ table: [], pairing: 'none' }] }), undefined],
  [() => decodeSync(encodeSync('abc'), { maxOutputLength: 2 }), 'maxOutputLength'],
  [() => decodeSync(encodeSync('abc'), { maxWindowSize: 2 }), 'maxWindowSize'],
])("an error carries its option's name (%#)", (action, option) => {
  expect(thrownBy(action).option).toBe(option);
});

test("a codec's own function refuses another codec", () => {
  expect(() => createLzssEncoder({ codec: 'pair' })).toThrow(/codec/);
});

test('a one-shot call refuses a trace, and data that is not bytes', async () => {
  expect(() => encodeSync('a', { engine: 'hardware', trace: new PassThrough() })).toThrow(/only in Node streams/);
  await expect(encode(5)).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
});

test.each(['Lzss', 'Lz77', 'Pair', 'Range', 'LzRange', 'LzHuffman', 'BatchLz', 'EscapeLz'])(
  'create%sEncoder and its decoder are that codec',
  async (name) => {
    const plain = prose(5000);
    const [encoderOf, decoderOf] = ['Encoder', 'Decoder'].map((kind) => Reflect.get(latchpack, `create${name}${kind}`));
    const packed = await through(encoderOf(), [plain]);
    expect(packed).toEqual(encodeSync(plain, { codec: name[0].toLowerCase() + name.slice(1) }));
    expect(await through(decoderOf(), [packed])).toEqual(plain);
  },
);

test('one-shot calls take any bytes, give Buffers, and with info their stats', async () => {
  const plain = new Uint16Array(1000).fill(0x6162);
  const { buffer, stats } = await encode(plain, { info: true });
  expect(stats).toEqual({ bytesIn: 2000, bytesOut: buffer.length });
  expect(encodeSync(plain.buffer)).toEqual(buffer);
  expect(await decode(buffer)).toBeInstanceOf(Buffer);
  expect(decodeSync(new DataView(buffer.buffer, buffer.byteOffset, buffer.length)).toString()).toBe('ba'.repeat(1000));
});

test('an awaited call lets the event loop turn, and can be aborted', async () => {
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  await expect(encode(Buffer.alloc(2 ** 27), { signal: controller.signal })).rejects.toMatchObject({
    code: 'ABORT_ERR',
  });
});

test("a callback in node:zlib's style is refused, rather than never called", () => {
  for (const rest of [[() => {}], [{}, () => {}]]) expect(() => encode('a', ...rest)).toThrow(/gives a promise/);
});

test('an option that is set to undefined counts as absent in a decoder', () => {
  const frame = encodeSync('some text', { codec: 'range' });
  expect(String(decodeSync(frame, { coderLatency: undefined, dictionary: undefined }))).toBe('some text');
});
