// The links between the frames of a stream, and the limits on a block's length.
import { describe, expect, test } from 'vitest';
import { createDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { workspace } from '../support/command.js';
import { flipped, framesIn, partsOf, withHeaderFlags } from '../support/frames.js';
import { noise, prose } from '../support/samples.js';
import { hex, outcomeOf, thrownBy } from '../support/streams.js';

const codeOf = (pieces, options) => thrownBy(() => decodeSync(Buffer.concat(pieces), options))?.code;

describe.each([true, false])('with checksum %s', (checksum) => {
  const plain = prose(1000);
  const options = { codec: 'lzss', blockSize: 100, frameSize: 250, checksum };
  const packed = encodeSync(plain, options);
  const [a, b, c, d] = framesIn(packed);

  test('every cut of a stream is truncated, and partial gives what is whole', () => {
    for (let cut = 0; cut < packed.length; cut++) {
      expect(codeOf([packed.subarray(0, cut)]), `cut at ${cut}`).toBe('ERR_LATCHPACK_TRUNCATED');
      const kept = decodeSync(packed.subarray(0, cut), { partial: true });
      expect(kept).toEqual(plain.subarray(0, kept.length));
    }
  });

  test.each([
    ['lost', [a, c, d]],
    ['lost at the start', [b, c, d]],
    ['repeated', [a, b, b, c, d]],
    ['repeated at the start', [a, a, b, c, d]],
    ['repeated at the end', [a, b, c, d, d]],
    ['swapped', [a, c, b, d]],
    ['replaced by a whole stream', [a, b, c, encodeSync('other', options)]],
    ['replaced by zeros', [a, b, c, Buffer.alloc(512)]],
  ])('a frame that is %s is corrupt', (_, pieces) => {
    expect(codeOf(pieces)).toBe('ERR_LATCHPACK_CORRUPT');
    expect(codeOf(pieces, { partial: true })).toBe('ERR_LATCHPACK_CORRUPT');
    expect(() => decodeFrames(Buffer.concat(pieces))).toThrow();
  });

  test('whole streams may be joined', () => {
    const joined = Buffer.concat([packed, encodeSync('-'), packed]);
    const expected = Buffer.concat([plain, Buffer.from('-'), plain]);
    expect(decodeSync(joined)).toEqual(expected);
    expect(decodeFrames(joined)).toEqual(expected);
  });
});

test('a frame from another stream is corrupt, even where both streams begin alike', () => {
  const [one, two] = [1, 2].map((seed) =>
    framesIn(encodeSync(Buffer.concat([prose(100), noise(200, seed)]), { frameSize: 100 })),
  );
  expect(one[0]).toEqual(two[0]);
  expect(codeOf([one[0], one[1], two[2]])).toBe('ERR_LATCHPACK_CORRUPT');
  expect(codeOf([one[0], two[1], one[2]])).toBe('ERR_LATCHPACK_CORRUPT');
});

test('no flipped bit in a header or an end mark goes unnoticed', () => {
  const packed = encodeSync('one two ', { frameSize: 4 });
  for (const { kind, offset, length } of partsOf(packed))
    for (let bit = 0; kind !== 'stored' && bit < 8 * length; bit++)
      expect(codeOf([flipped(packed, offset + (bit >> 3), bit & 7)]), `bit ${bit} at ${offset}`).toMatch(
        /^ERR_LATCHPACK/,
      );
});

test('a stream that fits in one frame has no link', () => {
  expect(encodeSync(prose(250), { frameSize: 250 })).toEqual(encodeSync(prose(250)));
});

test('the documented linked frames are what the encoder writes', () => {
  expect(framesIn(encodeSync('ab', { codec: 'lzss', frameSize: 1 }))).toEqual([
    hex('894c504b 01 08 0100 cd94570d  01 00 25730491 61  00 8040 abb83d3f'),
    hex('894c504b 01 48 0100 25730491 abb83d3f 0100000000000000 09730d30  01 00 3af5b949 62  00 00 66fd421f'),
  ]);
});

test('the command refuses a stream that stops between two frames, with or without padding', () => {
  const [first] = framesIn(encodeSync(prose(200), { frameSize: 100 }));
  const space = workspace({ 'cut.lpk': first, 'padded.lpk': Buffer.concat([first, Buffer.alloc(512)]) });
  for (const script of ['-t cut.lpk', '-l cut.lpk', '-t padded.lpk'])
    expect(space.run(`latchpack ${script}`).status).toBe(1);
});

test('a decoder that is given blockSize refuses a longer block from its head alone', async () => {
  const packed = encodeSync(noise(5000));
  const decoder = createDecoder({ blockSize: 4999 });
  const failure = new Promise((resolve) => decoder.on('error', resolve));
  decoder.write(packed.subarray(0, 20));
  expect(await failure).toMatchObject({ code: 'ERR_LATCHPACK_CORRUPT', offset: 12 });
  expect((await outcomeOf(createDecoder({ blockSize: 5000 }), [packed])).bytes).toEqual(noise(5000));
});

test('a codec with short blocks takes no long ones, from its options or from a header', () => {
  expect(() => encodeSync('', { codec: 'lzss', blockSize: 65_537 })).toThrow(/blockSize.*65536/);
  const HAS_LONG_BLOCKS = 0x20;
  expect(codeOf([withHeaderFlags(encodeSync('a', { codec: 'lzss' }), HAS_LONG_BLOCKS)])).toBe('ERR_LATCHPACK_CORRUPT');
});
