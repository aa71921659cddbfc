import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createEncoder,
  createPairDeframer,
  createPairFramer,
  createPairStage,
  createPairUnstage,
  decodeSync,
  encodeSync,
  trainPairStages,
} from '../../lib/index.js';
import { applyStage } from '../reference/pair.js';
import { BARE, chunkSizes, data, pairStage } from '../support/arbitraries.js';
import { letters, noise, prose } from '../support/samples.js';
import { chunksOf, collect, flushed, hex, through, thrownBy, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const table = ['aaS', 'abT', 'acU', 'bcV', 'cdW', 'dcX', 'ddY', 'deZ'].map((entry) => [...Buffer.from(entry)]);
const raw = (stages, more) => ({ codec: 'pair', format: 'raw', stages, ...more });
const pairSize = (plain, options) => encodeSync(plain, { codec: 'pair', ...options }).length;

async function run(chunks, ...streams) {
  const output = [];
  await pipeline(Readable.from(chunks), ...streams, async (source) => {
    for await (const chunk of source) output.push(chunk);
  });
  return output;
}

describe.each(['fast', 'hardware'])('the %s engine', (engine) => {
  test.each([
    ['fixed', 'abdaabaa', 'TdaTS', '00000028 00000005', '98'],
    ['boundary', 'ccbcdeacbdddabcdaaadca', 'ccVZUbYdTWSaXa', '00000070 0000000e', '3a e8'],
    ['boundary', 'abcdeacbdddabcdaaadcc', 'TWeUbYdTWSaXc', '00000068 0000000d', 'd5 d0'],
  ])('codes the worked example for %s pairing of %s', (pairing, text, symbols, header, flags) => {
    const block = Buffer.concat([hex(header), Buffer.from(symbols), hex(flags)]);
    expect(encodeSync(text, raw([{ table, pairing }], { engine }))).toEqual(block);
    expect(decodeSync(block, raw([{ table }], { engine, pairing })).toString()).toBe(text);
  });

  test('a raw decoder refuses a block that is longer than its blockSize', () => {
    const options = raw([{ table }], { engine, blockSize: 16 });
    expect(decodeSync(encodeSync('a'.repeat(33), options), options).length).toBe(33);
    for (const letter of 'ax') {
      const packed = encodeSync(letter.repeat(17), raw([{ table }]));
      expect(thrownBy(() => decodeSync(packed, options))).toMatchObject({ code: 'ERR_LATCHPACK_CORRUPT', offset: 0 });
    }
  });

  test('a flagless stage has no column', () => {
    expect(encodeSync('abdaabaa', raw([{ table, flags: false }], { engine }))).toEqual(Buffer.from('\0\0\0\x28TdSbS'));
  });

  test("a flagless stage's code in raw input is an error that gives the byte and its offset", () => {
    const stages = [{ table: [[0x78, 0x79, 1]] }, { table, flags: false }];
    const error = thrownBy(() => encodeSync('xyxyabT', raw(stages, { engine })));
    expect(error).toMatchObject({
      code: 'ERR_LATCHPACK_MISMATCH',
      offset: 6,
      message: expect.stringContaining('84 (0x54)'),
    });
  });

  test('in a frame it is coded without loss, and costs a byte or two', () => {
    const options = { codec: 'pair', engine, stages: [{ table, flags: false }] };
    const plain = Buffer.from(`${'ab'.repeat(500)}T${'ab'.repeat(500)}`);
    const packed = encodeSync(plain, options);
    expect(packed.length).toBeLessThan(1040);
    expect(decodeSync(packed, options)).toEqual(plain);
  });

  test.each([
    ['a flagged code that is not in the table', '00000010 00000002 00000002 6161 00 80', 'CORRUPT'],
    ['a last column that is not as long as the symbols', '00000010 00000003 00000003 6161 00 00', 'CORRUPT'],
    ['an earlier column that is too long', '00000010 00000003 00000002 6161 00 00', 'CORRUPT'],
    ['an earlier column that is too short', '00000010 00000002 00000002 5353 00 c0', 'CORRUPT'],
    ['a header past the block limit', '00080008 00010001 00010001', 'CORRUPT'],
    ['a cut block', '00000010 00000002 00000002 61', 'TRUNCATED'],
  ])('refuses %s', (_, packed, code) => {
    expect(thrownBy(() => decodeSync(hex(packed), raw([{ table }, { table }], { engine }))).code).toBe(
      `ERR_LATCHPACK_${code}`,
    );
  });
});

test.each([
  [
    [
      [1, 2, 3],
      [1, 2, 4],
    ],
    'ERR_INVALID_ARG_VALUE',
    /table\[1\]" repeats the symbols of entry 0/,
  ],
  [
    [
      [1, 2, 3],
      [2, 2, 3],
    ],
    'ERR_INVALID_ARG_VALUE',
    /table\[1\]" repeats the code/,
  ],
  [[[1, 256, 3]], 'ERR_OUT_OF_RANGE', /table\[0\]\[1\]/],
  [
    [
      [1, 2, 3],
      [1, 2, 3, 4],
    ],
    'ERR_INVALID_ARG_VALUE',
    /table\[1\]" must be 3 long/,
  ],
  [[['a', 2, 3]], 'ERR_INVALID_ARG_TYPE', /table\[0\]\[0\]/],
])('the table %j throws at the call, and names the entry', (bad, code, message) => {
  for (const create of [
    () => createEncoder({ codec: 'pair', stages: [{ table: bad }] }),
    () => createPairStage({ table: bad }),
  ]) {
    expect(thrownBy(create)).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});

test("a flagless stage's code is refused in raw input, also where a hit would hide it", () => {
  const stages = [{ table: [[0x61, 0x5a, 0x5a]], flags: false }];
  expect(thrownBy(() => encodeSync('xaZ', raw(stages)))).toMatchObject({ code: 'ERR_LATCHPACK_MISMATCH', offset: 2 });
});

describe('composed stages', () => {
  test('each does what its definition says', () =>
    fc.assert(
      fc.asyncProperty(
        pairStage,
        data(900).filter((plain) => plain.length > 0),
        async (stage, plain) => {
          const { symbols, flags } = applyStage(plain, stage);
          expect(await run([plain], createPairStage({ ...stage, flags: true }))).toEqual([{ symbols, flags: [flags] }]);
        },
      ),
      tries(200),
    ));

  test("write the raw encoder's bytes, and undo them", () =>
    fc.assert(
      fc.asyncProperty(BARE['raw pair'], data(200_000), chunkSizes, async (options, plain, sizes) => {
        const { stages } = options;
        const cut = (bytes) => chunksOf(bytes, [...sizes, 5000]);
        const packed = Buffer.concat(await run(cut(plain), ...stages.map(createPairStage), createPairFramer()));
        expect(packed).toEqual(encodeSync(plain, options));
        const restored = await run(
          cut(packed),
          createPairDeframer({ stages }),
          ...stages.toReversed().map(createPairUnstage),
        );
        expect(Buffer.concat(restored)).toEqual(plain);
      }),
      tries(15),
    ));

  describe.each([true, false])('with flags: %s', (flags) => {
    const text = prose(3000);
    const [a, b, other] = trainPairStages([text], { stages: 3, flags });
    const packed = encodeSync(text, raw([a, b]));
    const undo = (stages, ...between) =>
      run([packed], createPairDeframer({ stages: [a, b] }), ...between, ...stages.map(createPairUnstage));
    const mismatch = (message) => ({ code: 'ERR_LATCHPACK_MISMATCH', message: expect.stringMatching(message) });

    test('unstages in the wrong order, or with another table, are a mismatch', async () => {
      await expect(undo([a, b])).rejects.toMatchObject(mismatch(/undoes stage 1, but stage 2 must be undone first/));
      await expect(undo([b, other])).rejects.toMatchObject(mismatch(/not have the table of stage 1/));
      const copying = (blocks) => Readable.from(blocks).map((block) => ({ ...block }));
      await expect(undo([a, b], copying)).rejects.toMatchObject(mismatch(/wrong order/));
      const unframed = run([text], createPairStage(a), createPairStage(b), createPairUnstage(a));
      await expect(unframed).rejects.toMatchObject(mismatch(/wrong order/));
    });

    test("an unstage needs neither its stage's pairing nor the order of its table", async () => {
      expect(await undo([{ ...b, pairing: 'fixed', table: b.table.toReversed() }, a])).toEqual([text]);
    });
  });

  test.each([
    [0, 1496, 1500],
    [2, 1190, 1500],
    [4, 984, 1500],
    [0, 1468, 1472],
    [2, 1168, 1472],
    [4, 968, 1472],
  ])(
    'with %i columns, %i is the largest blockSize whose blocks always fit in %i bytes',
    async (columns, size, room) => {
      const stages = [0, 1, 2, 3].map((place) => ({ table: [], flags: place < columns }));
      const plain = noise(3000);
      async function blocksOf(blockSize) {
        const framer = createPairFramer();
        const chunks = collect(framer);
        await pipeline([plain], ...stages.map((stage) => createPairStage(stage, { blockSize })), framer);
        await finished(framer);
        return chunks;
      }
      const [blocks, larger] = [await blocksOf(size), await blocksOf(size + 1)];
      expect(blocks[0].length).toBeLessThanOrEqual(room);
      expect(larger[0].length).toBeGreaterThan(room);
      expect(Buffer.concat(blocks)).toEqual(encodeSync(plain, raw(stages, { blockSize: size })));
      expect(await run(blocks, createPairDeframer({ stages, blockSize: size }))).toHaveLength(blocks.length);
      await expect(run(larger, createPairDeframer({ stages, blockSize: size }))).rejects.toThrow(/block limit/);
    },
  );

  test("count symbols, and the deframer takes the encoder's options", async () => {
    const options = { codec: 'pair', format: 'raw', stages: [{ table }], signal: new AbortController().signal };
    const streams = [
      createPairStage({ table }),
      createPairFramer(),
      createPairDeframer(options),
      createPairUnstage({ table }),
    ];
    await run(['ababx'], ...streams);
    const wireBytes = encodeSync('ababx', options).length;
    expect(streams.map(({ bytesWritten, stats }) => [bytesWritten, stats.bytesOut])).toEqual([
      [5, 3],
      [3, wireBytes],
      [wireBytes, 3],
      [3, 5],
    ]);
  });

  test("a flagless stage's entry is null, and a flush ends a block", async () => {
    const [first, second] = [createPairStage({ table, flags: false }), createPairStage({ table: [[0x54, 0x54, 0]] })];
    const blocks = collect(first.pipe(second));
    first.write('ababc');
    await flushed(first);
    await turns();
    expect(blocks).toEqual([{ symbols: hex('00 63'), flags: [null, hex('01 00')] }]);
  });

  test.each([
    [() => createPairFramer(), Buffer.from('bytes'), 'ERR_INVALID_ARG_TYPE'],
    [() => createPairFramer(), { symbols: hex('61 62'), flags: [hex('00')] }, 'ERR_LATCHPACK_CORRUPT'],
    [() => createPairStage({ table }), 5, 'ERR_INVALID_ARG_TYPE'],
    [() => createPairUnstage({ table }), { symbols: hex('61'), flags: [null] }, 'ERR_INVALID_ARG_VALUE'],
    [() => createPairUnstage({ table }), { symbols: hex('61'), flags: [hex('01')] }, 'ERR_LATCHPACK_CORRUPT'],
    [() => createPairUnstage({ table }), { symbols: hex('61'), flags: [hex('00 00')] }, 'ERR_LATCHPACK_CORRUPT'],
    [
      () => createPairUnstage({ table: [[0x61, 0x62, 0]], flags: false }),
      { symbols: Buffer.alloc(32_769), flags: [null] },
      'ERR_LATCHPACK_CORRUPT',
    ],
  ])('refuse a chunk that does not fit (%#)', async (create, chunk, code) => {
    await expect(run([chunk], create())).rejects.toMatchObject({ code });
  });
});

describe('trained stages', () => {
  const [samples, fresh] = [[prose(60_000).subarray(0, 40_000), 'a string too'], prose(60_000).subarray(40_000)];

  test.each(['slide', 'fixed', 'boundary'])(
    'for %s pairing are plain JSON, the same each time, and compress other text',
    (pairing) => {
      const stages = trainPairStages(samples, { stages: 3, pairing, entries: 100 });
      expect(JSON.parse(JSON.stringify(stages))).toEqual(
        trainPairStages(samples, { stages: 3, pairing, entries: 100 }),
      );
      expect(stages.map((stage) => [stage.table.length, stage.pairing, stage.flags])).toEqual(
        new Array(3).fill([100, pairing, true]),
      );
      expect(pairSize(fresh, { stages })).toBeLessThan(0.75 * fresh.length);
    },
  );

  test('without flags take their codes from values that the samples lack', () => {
    const stages = trainPairStages(samples, { flags: false });
    expect(decodeSync(encodeSync(fresh, raw(stages)), raw(stages))).toEqual(fresh);
    expect(encodeSync(fresh, raw(stages)).length).toBeLessThan(0.55 * fresh.length);
    expect(() => trainPairStages([noise(9000)], { flags: false })).toThrow(/no byte value free/);
  });

  test('stay off the wire, and others are a mismatch', () => {
    const stages = trainPairStages(samples);
    const packed = encodeSync('short', { codec: 'pair', stages });
    expect(packed.length).toBeLessThan(40);
    const reordered = stages.map((stage) => ({ ...stage, table: stage.table.toReversed() }));
    expect(decodeSync(packed, { stages: reordered }).toString()).toBe('short');
    for (const options of [{}, { stages: 4 }, { stages: stages.slice(1) }]) {
      expect(thrownBy(() => decodeSync(packed, options)).code).toBe('ERR_LATCHPACK_MISMATCH');
    }
  });
});

describe('without given stages', () => {
  test('tables are replaced when the data changes', () => {
    const [text, other] = [prose(4 * 65_536), Buffer.from(letters(4 * 65_536, 4).map((letter) => letter - 0x20))];
    expect(pairSize(Buffer.concat([text, other]))).toBeLessThan(1.03 * (pairSize(text) + pairSize(other)));
  });

  test('a stage that does not help is left out', () => {
    const plain = letters(65_536, 2);
    expect(pairSize(plain, { stages: 8 })).toBeLessThanOrEqual(pairSize(plain, { stages: 4 }) * 1.02);
    const { hitRates } = encodeSync(prose(3000), { codec: 'pair', stages: 8, engine: 'hardware', info: true }).stats;
    expect(hitRates[0]).toBeGreaterThan(0.2);
    expect(hitRates[7]).toBe(0);
    expect(encodeSync(noise(5000), { codec: 'pair', engine: 'hardware', info: true }).stats.cycles).toBe(0);
  });

  test('small flushed messages learn as they go, and seldom carry tables', async () => {
    const messages = chunksOf(prose(200_000), [100]);
    const encoder = createEncoder({ codec: 'pair' });
    const wire = collect(encoder);
    const packed = await through(
      encoder,
      messages.flatMap((message) => [message, 'flush']),
    );
    expect(decodeSync(packed)).toEqual(Buffer.concat(messages));
    expect(wire.filter((chunk) => chunk.length > 106).length).toBeLessThan(12);
    expect(Buffer.concat(wire.slice(1000, 2000)).length / 1000).toBeLessThan(62);
  });
});
