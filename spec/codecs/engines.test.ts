import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDecoder, createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { CIRCUITS, chunkSizes, data, onHardware, RAW_CIRCUITS } from '../support/arbitraries.js';
import { expectEnginesAgreeOverBlocks, SMALL_CIRCUITS } from '../support/engines.js';
import { prose } from '../support/samples.js';
import { chunksOf, through } from '../support/streams.js';
import { tries } from '../support/tries.js';

test.each(Object.entries(CIRCUITS))(
  'both %s engines write the same frame, flushes included, and read it',
  (_, anyOptions) =>
    fc.assert(
      fc.asyncProperty(anyOptions, fc.array(data(1500), { maxLength: 4 }), async (options, messages) => {
        const writes = messages.flatMap((message) => [message, 'flush']);
        const packed = await through(createEncoder(options), writes);
        expect(await through(createEncoder(onHardware(options)), writes)).toEqual(packed);
        expect(decodeSync(packed, onHardware(options))).toEqual(Buffer.concat(messages));
      }),
      tries(30),
    ),
);

test.each(Object.entries(RAW_CIRCUITS))(
  'both engines write the same %s, in clocks that ignore the chunking',
  (_, anyOptions) =>
    fc.assert(
      fc.asyncProperty(anyOptions, data(2000), chunkSizes, async (options, plain, sizes) => {
        const packed = encodeSync(plain, options);
        const [encoder, decoder] = [createEncoder(onHardware(options)), createDecoder(onHardware(options))];
        expect(await through(encoder, chunksOf(plain, sizes))).toEqual(packed);
        expect(await through(decoder, chunksOf(packed, sizes))).toEqual(plain);
        expect(encoder.stats).toEqual(encodeSync(plain, { ...onHardware(options), info: true }).stats);
        expect(decoder.stats).toEqual(decodeSync(packed, { ...onHardware(options), info: true }).stats);
      }),
      tries(30),
    ),
);

// The slow suite has the frames with blocks of full size.
test.each([
  ...SMALL_CIRCUITS.map((options) => ({ ...options, blockSize: 8192 })),
  ...SMALL_CIRCUITS.filter(({ codec }) => !['pair', 'lzRange'].includes(codec)).map((options) => ({
    ...options,
    format: 'raw',
  })),
])('they agree over several blocks, one of them stored, with %j', expectEnginesAgreeOverBlocks);

test.each([
  { codec: 'lzss' },
  { codec: 'lz77' },
  { codec: 'lzRange', parse: 'circuit' },
  { codec: 'escapeLz' },
  { codec: 'lzss', windowSize: 65_536 },
])('they agree at full-size windows, with %j', (options) => {
  // The dictionary puts matches at every distance, without the clocks to get there.
  const text = prose(70_000);
  const primed = options.codec === 'escapeLz' ? options : { ...options, dictionary: text.subarray(1500) };
  const plain = text.subarray(0, 1500);
  const packed = encodeSync(plain, primed);
  expect(encodeSync(plain, onHardware(primed))).toEqual(packed);
  expect(decodeSync(packed, onHardware(primed))).toEqual(plain);
});

test.each(['range', 'lzRange'])("the coders' latency changes no byte of %s", (name) =>
  fc.assert(
    fc.property(CIRCUITS[name], fc.integer({ min: 1, max: 64 }), data(1500), (options, coderLatency, plain) => {
      const [packed, slowed] = [encodeSync(plain, options), { ...onHardware(options), coderLatency }];
      expect(encodeSync(plain, slowed)).toEqual(packed);
      expect(decodeSync(packed, slowed)).toEqual(plain);
    }),
    tries(15),
  ),
);

test('a chain may have either engine at each place', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.oneof(...Object.values(CIRCUITS)), fc.boolean()), { minLength: 2, maxLength: 3 }),
      data(2000),
      (links, plain) => {
        const mixed = links.map(([link, isHardware]) => (isHardware ? onHardware(link) : link));
        const packed = encodeSync(plain, mixed);
        expect(packed).toEqual(
          encodeSync(
            plain,
            links.map(([link]) => link),
          ),
        );
        expect(decodeSync(packed, mixed)).toEqual(plain);
      },
    ),
    tries(25),
  ));

test('the circuits refuse what they cannot do, and say why', () => {
  const refusal = (options) => expect(() => createEncoder(onHardware(options)));
  refusal({ codec: 'batchLz' }).toThrow(/gives no circuit/);
  refusal({ format: 'lz10' }).toThrow(/no paper gives a circuit/);
  refusal({ level: 9 }).toThrow(/circuit has one parse/);
  refusal({ codec: 'lzRange', parse: 'priced' }).toThrow(/one parse/);
  refusal({ codec: 'lzRange', windowSize: 2 ** 20 }).toThrow(/4 to 65536/);
  for (const codec of ['batchLz', 'lzRange']) {
    const packed = encodeSync('abc', { codec });
    expect(() => decodeSync(packed, { engine: 'hardware' })).toThrow(
      expect.objectContaining({ code: 'ERR_LATCHPACK_UNSUPPORTED' }),
    );
  }
});

test('the hardware decoder reads any level', () => {
  const plain = prose(3000);
  const options = { codec: 'lzss', windowSize: 256, level: 9 };
  expect(decodeSync(encodeSync(plain, options), onHardware(options))).toEqual(plain);
});
