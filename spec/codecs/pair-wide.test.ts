// What is particular to wide stages. spec/support/arbitraries.ts also puts them under every codec's properties.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PairDecoder, PairEncoder } from '../../lib/hardware.js';
import {
  createMessageCodec,
  createPairDeframer,
  createPairFramer,
  createPairStage,
  createPairUnstage,
  decodeSync,
  describePairStages,
  encodeSync,
  trainPairStages,
} from '../../lib/index.js';
import { applyWideStages, packedSymbols } from '../reference/pair.js';
import { data, wideStages } from '../support/arbitraries.js';
import { drive, inputsOf } from '../support/circuits.js';
import { noise, prose } from '../support/samples.js';
import { hex, thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const [SEEN, FRESH] = [prose(60_000).subarray(0, 50_000), prose(60_000).subarray(50_000)];
const ENGINES = ['fast', 'hardware'];
const raw = (stages, more) => ({ codec: 'pair', format: 'raw', stages, ...more });
const wide = (...table) => ({ table, symbolBits: 9 });
/** Stage n writes 256 + n for 2 ** (n + 1) times "a". */
const DOUBLING = Array.from({ length: 8 }, (_, n) => wide(n > 0 ? [255 + n, 255 + n, 256 + n] : [97, 97, 256]));

async function run(chunks, ...streams) {
  return await pipeline(Readable.from(chunks), ...streams, (source) => Readable.from(source).toArray());
}

describe.each(ENGINES)('the %s engine', (engine) => {
  test('writes the documented block', () => {
    const stages = [wide([97, 98, 256]), wide([256, 256, 257])];
    expect(encodeSync('ababcab', raw(stages, { engine }))).toEqual(hex('0000001b 80 98 e0 00'));
  });

  test('writes the symbols that the format defines, and reads them', () => {
    const property = fc.property(
      wideStages,
      data(600).filter(({ length }) => length > 0),
      (stages, plain) => {
        const symbols = applyWideStages(plain, stages);
        const block = encodeSync(plain, raw(stages, { engine }));
        expect(block.readUInt32BE(0)).toBe(symbols.length * stages[0].symbolBits);
        expect(block.subarray(4)).toEqual(packedSymbols(symbols, stages[0].symbolBits));
        expect(decodeSync(block, raw(stages, { engine }))).toEqual(Buffer.from(plain));
      },
    );
    fc.assert(property, tries(40));
  });

  test.each([
    ['a code that is in no table', [97, 300]],
    ['a block that is one byte too long', [...Array(256).fill(263), 97]],
  ])('refuses %s', (_name, symbols) => {
    const block = Buffer.concat([Buffer.alloc(4), packedSymbols(symbols, 9)]);
    block.writeUInt32BE(9 * symbols.length);
    expect(thrownBy(() => decodeSync(block, raw(DOUBLING, { engine })))).toMatchObject({
      code: 'ERR_LATCHPACK_CORRUPT',
    });
  });

  test('refuses a size that is no multiple of the width', () => {
    expect(thrownBy(() => decodeSync(hex('00000010 3080'), raw(DOUBLING, { engine })))).toMatchObject({
      code: 'ERR_LATCHPACK_CORRUPT',
    });
  });
});

test('a block may be the longest codes alone, and no longer', () => {
  const plain = Buffer.alloc(65_536, 'a');
  const block = encodeSync(plain, raw(DOUBLING));
  expect(block.length).toBe(4 + (256 * 9) / 8);
  expect(decodeSync(block, raw(DOUBLING))).toEqual(plain);
  const bomb = Buffer.concat([hex('00090000'), packedSymbols(Array(65_536).fill(263), 9)]);
  expect(thrownBy(() => decodeSync(bomb, raw(DOUBLING)))).toMatchObject({ code: 'ERR_LATCHPACK_CORRUPT' });
});

test("a block's last symbol does not pair with what an earlier block left behind it", () => {
  for (let length = 1; length < 34; length++) {
    encodeSync(Buffer.alloc(64, 'b'), raw(DOUBLING));
    const plain = Buffer.from(`${'c'.repeat(length - 1)}a`);
    const options = raw([wide([97, 98, 256])]);
    expect(decodeSync(encodeSync(plain, options), options)).toEqual(plain);
  }
});

test('stages that are changed between two calls are read again', () => {
  const stages = [wide([97, 98, 256])];
  expect(encodeSync('ac', raw(stages)).subarray(4)).toEqual(packedSymbols([97, 99], 9));
  stages[0].table[0][1] = 99;
  expect(encodeSync('ac', raw(stages)).subarray(4)).toEqual(packedSymbols([256], 9));
});

test('a table of a few dense rows still finds its hash', () => {
  const bytes = [...noise(20_000)];
  const pairs = new Set(Array.from({ length: 10_000 }, (_, at) => (bytes[2 * at] % 40) * 256 + bytes[2 * at + 1]));
  const table = [...pairs].slice(0, 3840).map((pair, index) => [pair >> 8, pair & 255, 256 + index]);
  const options = raw([{ table, symbolBits: 12, pairing: 'slide' }]);
  const plain = Buffer.from(table.flatMap((entry) => entry.slice(0, 2)));
  expect(encodeSync(plain, options).subarray(4)).toEqual(
    packedSymbols(
      table.map((entry) => entry[2]),
      12,
    ),
  );
});

test.each([
  [[{ table: [], symbolBits: 13 }], /symbolBits" must be an integer from 8 to 12/],
  [[{ table: [], symbolBits: 9, flags: true }], /flags" must be false for wide stages/],
  [[wide([97, 98, 255])], /\[0\]\[2\]" must be an integer from 256 to 511/],
  [[wide([97, 512, 256])], /\[0\]\[1\]" must be an integer from 0 to 511/],
  [[wide([97, 98, 256], [97, 98, 257])], /repeats the symbols of entry 0/],
  [[wide([97, 98, 256], [256, 98, 257])], /code 257, which replaces 256, a value that no earlier stage writes/],
  [[wide([97, 98, 256]), wide([98, 99, 256])], /stages\[1\]" has the code 256, which an earlier stage has too/],
  [[wide(), { table: [] }], /stages\[1\].symbolBits" must be 9, as in the first/],
  [[...DOUBLING.slice(0, 7), wide([262, 262, 97, 263])], /stands for more than 256 bytes/],
])('stages %# are refused with their reason', (stages, reason) => {
  expect(() => encodeSync('a', { codec: 'pair', stages })).toThrow(reason);
});

describe('training', () => {
  test.each([10, 11, 12])('at %i bits beats 8-bit stages, and the result takes every byte', (symbolBits) => {
    const stages = trainPairStages([SEEN], { symbolBits });
    expect(stages).toHaveLength(8);
    expect(stages[0]).toMatchObject({ symbolBits, flags: false });
    expect(encodeSync(FRESH, raw(stages)).length).toBeLessThan(encodeSync(FRESH, raw(trainPairStages([SEEN]))).length);
    expect(decodeSync(encodeSync(noise(3000), raw(stages)), raw(stages))).toEqual(noise(3000));
  });

  test.each([{ groupSize: 3 }, { groupSize: 4, pairing: 'fixed' }, { pairing: 'boundary' }])('takes %j', (options) => {
    const stages = trainPairStages([SEEN], { symbolBits: 11, ...options });
    const packed = encodeSync(FRESH, raw(stages));
    expect(packed.length).toBeLessThan(0.95 * FRESH.length);
    expect(decodeSync(packed, raw(stages))).toEqual(FRESH);
  });

  test('fills stages that `entries` limits, and goes on after earlier ones with new codes', () => {
    const first = trainPairStages([SEEN], { symbolBits: 11, stages: 2, entries: 100 });
    const all = trainPairStages([SEEN], { after: first, stages: 2, entries: 100 });
    expect(all.slice(0, 2)).toEqual(first);
    expect(all.flatMap(({ table }) => table.map((entry) => entry[2] - 256))).toEqual([...Array(400).keys()]);
    expect(() => trainPairStages([SEEN], { after: first, symbolBits: 12 })).toThrow(/must be 11, as in the earlier/);
  });

  test('describePairStages spells each code, and counts its hits', () => {
    const [, second] = describePairStages(DOUBLING, ['aaaaaaaaa aaaa']);
    const codes = [{ code: 257, symbols: [256, 256], plain: Buffer.from('aaaa'), isAmbiguous: false, hits: 3 }];
    expect(second).toEqual({ pairing: 'slide', flags: false, groupSize: 2, symbolBits: 9, codes });
  });
});

test('a packet is its head, a block head and the symbols, and other stages are noticed', () => {
  const codecOf = (stages) => createMessageCodec({ codec: 'pair', stages, independent: true, checksum: false });
  const packet = codecOf(DOUBLING).encode('a'.repeat(96));
  expect(packet.subarray(4)).toEqual(packedSymbols([261, 260], 9));
  expect(String(codecOf(DOUBLING).decode(packet))).toBe('a'.repeat(96));
  const frame = encodeSync('aaaa', { codec: 'pair', stages: DOUBLING });
  const wider = DOUBLING.map((stage) => ({ ...stage, symbolBits: 10 }));
  expect(thrownBy(() => decodeSync(frame, { stages: wider }))).toMatchObject({ code: 'ERR_LATCHPACK_MISMATCH' });
});

describe('composed streams', () => {
  test('write and read the raw format', async () => {
    const property = fc.asyncProperty(wideStages, data(2000), async (stages, plain) => {
      const packed = Buffer.concat(await run([plain], ...stages.map(createPairStage), createPairFramer()));
      expect(packed).toEqual(encodeSync(plain, raw(stages)));
      const back = await run([packed], createPairDeframer({ stages }), ...stages.toReversed().map(createPairUnstage));
      expect(Buffer.concat(back)).toEqual(Buffer.from(plain));
    });
    await fc.assert(property, tries(20));
  });

  test('pass 16-bit symbols and their width, and count symbols', async () => {
    const stage = createPairStage(DOUBLING[0]);
    expect(await run(['aab'], stage)).toEqual([{ symbols: Uint16Array.of(256, 98), flags: [null], symbolBits: 9 }]);
    expect(stage.stats).toEqual({ bytesIn: 3, bytesOut: 2 });
  });

  const block = (symbols, more) => ({ symbols: Uint16Array.from(symbols), flags: [null], symbolBits: 9, ...more });
  test.each([
    ['its own code', () => createPairStage(DOUBLING[0]), block([256]), 'ERR_LATCHPACK_MISMATCH'],
    ['another width', () => createPairStage(DOUBLING[1]), block([97], { symbolBits: 10 }), 'ERR_LATCHPACK_MISMATCH'],
    ['a wide block for 8 bits', () => createPairStage({ table: [] }), block([97]), 'ERR_LATCHPACK_MISMATCH'],
    ['a symbol that is too wide', () => createPairStage(DOUBLING[1]), block([512]), 'ERR_INVALID_ARG_VALUE'],
    ['no width', createPairFramer, block([97], { symbolBits: undefined }), 'ERR_INVALID_ARG_VALUE'],
    ['a code that is left over', () => createPairUnstage(DOUBLING[0]), block([257]), 'ERR_LATCHPACK_CORRUPT'],
  ])('refuse %s', (_name, create, chunk, code) => expect(run([chunk], create())).rejects.toMatchObject({ code }));
});

test('the circuits take and give a plain byte in each clock, after a latency that the width does not change', () => {
  const plain = FRESH.subarray(0, 400);
  const latencies = [9, 12].map((symbolBits) => {
    const stages = trainPairStages([SEEN], { symbolBits, stages: 4, entries: 60 });
    const packed = encodeSync(plain, raw(stages));
    const encoded = drive(new PairEncoder({ stages }), inputsOf(plain));
    const decoded = drive(new PairDecoder({ stages }), inputsOf(packed));
    expect(encoded.outputClocks.at(-1) - encoded.outputClocks[0]).toBe(packed.length - 1);
    expect(decoded.outputClocks.at(-1) - decoded.outputClocks[0]).toBe(plain.length - 1);
    return [encoded.outputClocks[0] - plain.length, decoded.outputClocks[0] - packed.length];
  });
  expect(latencies[1]).toEqual(latencies[0]);
  expect(latencies[0][0]).toBeLessThan(20);
});
