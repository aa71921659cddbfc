// `salvage` on gzip: every member that damage has not touched comes back, and nothing else does.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, through, thrownBy } from '../support/streams.js';

const SALVAGE = { format: 'gzip', salvage: true };
const join = (...pieces) => Buffer.concat(pieces.flat().map((piece) => Buffer.from(piece)));
const PLAINS = [prose(300, 1), prose(40, 2), noise(60), prose(500, 3)];
const MEMBERS = PLAINS.map((plain) => gzipSync(plain));
const startOf = (index) => join(MEMBERS.slice(0, index)).length;

async function salvaged(packed, sizes = [packed.length]) {
  const decoder = createDecoder(SALVAGE);
  const gaps = [];
  decoder.on('damage', (gap) => gaps.push(gap));
  const bytes = await through(decoder, chunksOf(packed, sizes));
  expect(decoder.stats).toEqual({
    bytesIn: packed.length,
    bytesOut: bytes.length,
    bytesSkipped: gaps.reduce((sum, { length }) => sum + length, 0),
  });
  return { bytes, gaps };
}

function flipped(bytes, bit) {
  const copy = Buffer.from(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}

test('a sound file has no gaps, and zeros after it are padding', async () => {
  const big = prose(300_000);
  expect(await salvaged(join(MEMBERS, gzipSync(big), Buffer.alloc(700)), [5000])).toEqual({
    bytes: join(PLAINS, big),
    gaps: [],
  });
});

test('what resembles the head of a long stored block hides no member after the end of its own', async () => {
  const damaged = gzipSync(Buffer.of(0, 0xff, 0xff, 0), { level: 0 });
  for (const fromEnd of [1, 5]) {
    const input = join(flipped(damaged, 8 * (damaged.length - fromEnd)), MEMBERS, MEMBERS[0].subarray(0, -5));
    expect((await salvaged(input)).bytes).toEqual(join(PLAINS));
  }
});

test.each([0, 1, 2, 3])('a flipped bit in member %i costs that member alone, or nothing', async (index) => {
  const lost = {
    bytes: join(PLAINS.toSpliced(index, 1)),
    gaps: [{ offset: startOf(index), length: MEMBERS[index].length }],
  };
  for (let bit = 0; bit < 8 * MEMBERS[index].length; bit += 7) {
    const member = flipped(MEMBERS[index], bit);
    const isHarmless = !thrownBy(() => decodeSync(member, { format: 'gzip' }));
    const outcome = await salvaged(join(MEMBERS.with(index, member)), bit % 2 ? [1000] : [13]);
    expect(outcome, `bit ${bit}`).toEqual(isHarmless ? { bytes: join(PLAINS), gaps: [] } : lost);
  }
});

test.each([0, 2])('the members that were appended after a torn member %i come back', (index) => {
  for (let length = 1; length < MEMBERS[index].length; length++) {
    const packed = join(MEMBERS[1], MEMBERS[index].subarray(0, length), MEMBERS[1], MEMBERS[3]);
    expect(decodeSync(packed, SALVAGE), `cut at ${length}`).toEqual(join(PLAINS[1], PLAINS[1], PLAINS[3]));
  }
});

test('text and zeros between members, and a cut at the end, are gaps', async () => {
  const packed = join('junk', MEMBERS[0], '\0\0\0', MEMBERS[1], MEMBERS[3].subarray(0, 100));
  expect(await salvaged(packed, [1])).toEqual({
    bytes: join(PLAINS[0], PLAINS[1]),
    gaps: [
      { offset: 0, length: 4 },
      { offset: 4 + startOf(1), length: 3 },
      { offset: 7 + startOf(2), length: 100 },
    ],
  });
});

test('gzip files within the data never pass for its members', () => {
  const inner = join(MEMBERS, 'between', MEMBERS[1]);
  const outer = gzipSync(inner, { level: 0 });
  expect(outer.includes(inner)).toBe(true);
  for (let bit = 0; bit < 8 * outer.length; bit += bit < 200 ? 1 : 29) {
    const member = flipped(outer, bit);
    const kept = thrownBy(() => decodeSync(member, { format: 'gzip' })) ? '' : inner;
    const packed = join(gzipSync('first'), member, gzipSync('last'));
    expect(decodeSync(packed, SALVAGE), `bit ${bit}`).toEqual(join('first', kept, 'last'));
  }
  expect(decodeSync(outer.subarray(0, -20), SALVAGE)).toHaveLength(0);
});

test('nor do those in the later stored blocks of a long member', () => {
  const inner = Array.from({ length: 40 }, (_, seed) => gzipSync(noise(5000, seed + 1)));
  const outer = encodeSync(join(prose(70_000), inner), { format: 'gzip' });
  for (const bit of [3, 800, 9000, 8 * 90_000])
    expect(String(decodeSync(join(flipped(outer, bit), gzipSync('last')), SALVAGE))).toBe('last');
});

test.each([[''], ['some text'], [Buffer.alloc(100)], [noise(100_000)]])(
  'input with no member is an error (%#)',
  (input) => {
    expect(thrownBy(() => decodeSync(input, SALVAGE))).toMatchObject({ code: 'ERR_LATCHPACK_FORMAT', offset: 0 });
  },
);

test('headers that each claim all the rest do not make it read the input again for each', () => {
  // Each has a name that never ends. Read anew for every header, this would take hours.
  const endless = Buffer.alloc(1_000_000, Buffer.from([0x1f, 0x8b, 8, 8]));
  expect(decodeSync(join(MEMBERS[0], endless), SALVAGE)).toEqual(PLAINS[0]);
});

test('maxOutputLength still holds, and the deflate formats have nothing to salvage by', () => {
  expect(thrownBy(() => decodeSync(join(MEMBERS), { ...SALVAGE, maxOutputLength: 310 })).code).toBe(
    'ERR_BUFFER_TOO_LARGE',
  );
  expect(() => createDecoder({ format: 'deflate', salvage: true })).toThrow(/salvage/);
});
