import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { BlockReader } from '../../lib/frame/block-reader.js';
import { createDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { chunkSizes } from '../support/arbitraries.js';
import { workspace } from '../support/command.js';
import { flipped, framesIn, partsOf } from '../support/frames.js';
import { noise, prose } from '../support/samples.js';
import { chunksOf, collect, hex, through, thrownBy, turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const texts = [1, 2, 3].map((seed) => Buffer.concat([prose(400, seed), noise(60, seed)]));
const frames = texts.map((text) => encodeSync(text, { blockSize: 200 }));
const file = Buffer.concat(frames);

const wholeBlocksOf = (frame, cut) => decodeSync(frame.subarray(0, cut), { partial: true });

async function salvaged(chunks, options) {
  const decoder = createDecoder({ ...options, salvage: true });
  const gaps = [];
  const bytes = await through(
    decoder.on('damage', (gap) => gaps.push(gap)),
    chunks,
  );
  return { bytes, gaps, stats: decoder.stats };
}

test('a flipped bit anywhere in a frame costs that frame from its block on, and nothing else', () => {
  for (let at = 0; at < frames[1].length; at++) {
    const bytes = decodeSync(flipped(file, frames[0].length + at, at % 8), { salvage: true });
    const expected = Buffer.concat([texts[0], wholeBlocksOf(frames[1], at), texts[2]]);
    // A few bits of a payload mean nothing, or choose an equal match.
    expect(bytes.equals(expected) || bytes.equals(Buffer.concat(texts)), `at ${at}`).toBe(true);
  }
});

test('the frames after one that was torn anywhere are all found, even inside the bytes that it claims', () => {
  for (let cut = 1; cut < frames[0].length; cut++) {
    const input = Buffer.concat([frames[0].subarray(0, cut), encodeSync('short'), frames[1]]);
    const expected = Buffer.concat([wholeBlocksOf(frames[0], cut), Buffer.from('short'), texts[1]]);
    expect(decodeSync(input, { salvage: true }).equals(expected), `cut at ${cut}`).toBe(true);
  }
});

test('a stream reports each gap, however its input is chunked', async () => {
  const pieces = [
    noise(70),
    frames[0],
    flipped(frames[1], 20),
    frames[2],
    frames[0].subarray(0, -6),
    frames[1],
    hex('894c'),
  ];
  const startOf = (index) => Buffer.concat(pieces.slice(0, index)).length;
  const gaps = [
    { offset: 0, length: 70 },
    { offset: startOf(2) + 12, length: frames[1].length - 12 },
    { offset: startOf(5), length: 0 },
    { offset: startOf(6), length: 2 },
  ];
  const bytes = Buffer.concat([texts[0], texts[2], texts[0], texts[1]]);
  const stats = { bytesIn: startOf(7), bytesOut: bytes.length, bytesSkipped: frames[1].length + 60 };
  await fc.assert(
    fc.asyncProperty(chunkSizes, async (sizes) => {
      expect(await salvaged(chunksOf(Buffer.concat(pieces), sizes))).toEqual({ bytes, gaps, stats });
    }),
    tries(15),
  );
});

test('sound input has no gaps', async () => {
  expect(await salvaged([file])).toMatchObject({ gaps: [], stats: { bytesSkipped: 0 } });
});

test.each([
  ['text', prose(99), 'ERR_LATCHPACK_FORMAT'],
  ['gzip', encodeSync('text', { format: 'gzip' }), 'ERR_LATCHPACK_FORMAT'],
  ['nothing', Buffer.alloc(0), 'ERR_LATCHPACK_TRUNCATED'],
  ['one frame with a damaged header', flipped(frames[0], 9), 'ERR_LATCHPACK_CORRUPT'],
])('input that is %s is an error', (_, input, code) => {
  expect(thrownBy(() => decodeSync(input, { salvage: true })).code).toBe(code);
});

test('frames that are the data of a damaged frame do not pass for its neighbours', () => {
  const inner = encodeSync(noise(2000), { frameSize: 100 });
  const outer = encodeSync(inner, { windowSize: 16, blockSize: 500 });
  expect(decodeSync(Buffer.concat([flipped(outer, 30), frames[0]]), { salvage: true })).toEqual(texts[0]);
});

test('the work stays in proportion to the input when every header begins a long block that fails', () => {
  const trap = encodeSync(noise(65_536), { codec: 'lzss' }).subarray(0, 20);
  const input = Buffer.concat([...Array(6000).fill(trap), frames[0]]);
  const read = vi.spyOn(BlockReader.prototype, 'read');
  expect(decodeSync(input, { salvage: true })).toEqual(texts[0]);
  const bytesRead = read.mock.calls.reduce((total, [part]) => total + part.length, 0);
  read.mockRestore();
  expect(bytesRead).toBeGreaterThan(65_536);
  expect(bytesRead).toBeLessThan(2 ** 20 + 6 * input.length);
});

test('what is no damage is still an error', () => {
  const codeOf = (input, options) => thrownBy(() => decodeSync(input, { ...options, salvage: true })).code;
  expect(codeOf(encodeSync('text', { dictionary: 'words' }))).toBe('ERR_LATCHPACK_MISMATCH');
  expect(codeOf(file, { maxOutputLength: 500 })).toBe('ERR_BUFFER_TOO_LARGE');
  expect(codeOf(file, { maxWindowSize: 16 })).toBe('ERR_BUFFER_TOO_LARGE');
  expect(codeOf(file, { format: 'raw' })).toBe('ERR_INVALID_ARG_VALUE');
});

test('--salvage keeps what it recovered and the input, lists the gaps, and exits with status 2', () => {
  const space = workspace({ 'bad.lpk': flipped(file, 0), 'good.lpk': file });
  const { status, stderr } = space.run('latchpack -d --salvage --rm bad.lpk good.lpk');
  expect(status).toBe(2);
  expect(stderr).toContain(`bad.lpk: skipped ${frames[0].length} damaged bytes at offset 0\n`);
  expect(space.list()).toEqual(['bad', 'bad.lpk', 'good']);
  expect(space.read('bad')).toEqual(Buffer.concat(texts.slice(1)));
  expect(space.run('latchpack -t --salvage missing.lpk bad.lpk').status).toBe(1);
});

test('the command points to --salvage once for damage, and --salvage names another format', () => {
  const space = workspace({ 'bad.lpk': flipped(file, 30), 'other.zst': hex('28b52ffd 0000') });
  for (const flags of ['', '--partial'])
    expect(space.run(`latchpack -t ${flags} bad.lpk`).stderr.match(/--salvage/g)).toHaveLength(1);
  expect(space.run('latchpack -dc --salvage other.zst')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('looks like zstd'),
  });
});

test('a frame is found although its first byte has made a torn block or end mark whole', async () => {
  const MAGIC_START = 0x89;
  const block = Buffer.concat([noise(50), Buffer.of(MAGIC_START)]);
  const endMarkBytes = 6;
  const tornBlock = encodeSync(block).subarray(0, -endMarkBytes - 1);
  const numbers = Array.from({ length: 3000 }, (_, number) => Buffer.from(String(number)));
  const number = numbers.find((plain) => encodeSync(plain).at(-1) === MAGIC_START);
  for (const [torn, plain] of [
    [tornBlock, block],
    [encodeSync(number).subarray(0, -1), number],
  ]) {
    for (const size of [1, 1000]) {
      const { bytes, gaps } = await salvaged(chunksOf(Buffer.concat([torn, frames[1]]), [size]));
      expect(bytes).toEqual(Buffer.concat([plain, texts[1]]));
      expect(gaps).toEqual([{ offset: torn.length + 1, length: 0 }]);
    }
  }
});

test('the frames between a torn one and one with a damaged header are not taken for data', () => {
  for (let at = 0; at < 12; at++) {
    const input = Buffer.concat([frames[0].subarray(0, 30), file, flipped(frames[1], at), frames[2]]);
    expect(decodeSync(input, { salvage: true }), `at ${at}`).toEqual(Buffer.concat([...texts, texts[2]]));
  }
});

describe('data that holds frames', () => {
  const inner = [1, 2, 3, 4, 5, 6].map((seed) =>
    encodeSync(noise(100 * seed, seed), { codec: 'lzss', blockSize: 200, ...(seed % 2 && { frameSize: 250 }) }),
  );
  const inTar = inner.flatMap((bytes) => [Buffer.from('name.lpk'), Buffer.alloc(30), bytes, Buffer.alloc(17)]);
  const options = { codec: 'lzss', windowSize: 16, blockSize: 400 };
  const unlinked = (data) => Buffer.concat(chunksOf(data, [1200]).map((part) => encodeSync(part, options)));
  const layouts = {
    'one frame': (data) => encodeSync(data, options),
    'linked frames': (data) => encodeSync(data, { ...options, frameSize: 1200 }),
    'frames with no links': unlinked,
  };

  describe.each([
    ['end to end', Buffer.concat(inner)],
    ['in an archive', Buffer.concat(inTar)],
  ])('%s', (_, data) => {
    test.each(Object.keys(layouts))('in %s loses only the rest of a frame to a flipped bit', (layout) => {
      const packed = layouts[layout](data);
      const outer = framesIn(packed);
      const frameBytes = outer.length > 1 ? 1200 : data.length;
      let plainOffset = 0;
      let frame = -1;
      for (const { kind, head, offset, bodyAt, length } of partsOf(packed)) {
        if (kind === 'header') frame++;
        const expected = Buffer.concat([data.subarray(0, plainOffset), data.subarray((frame + 1) * frameBytes)]);
        // Every bit of a head or header, and a few of each body.
        for (let bit = 0; bit < 8 * length; bit += bit < 8 * (bodyAt ?? length) ? 1 : 211) {
          const input = flipped(packed, offset + (bit >> 3), bit & 7);
          if (kind === 'header' && outer.length === 1) {
            expect(() => decodeSync(input, { salvage: true })).toThrow(/at input offset 0/);
            continue;
          }
          const bytes = decodeSync(input, { salvage: true });
          if (!bytes.equals(data)) expect(bytes.equals(expected), `bit ${bit} of the part at ${offset}`).toBe(true);
        }
        plainOffset += head?.plainBytes ?? 0;
      }
    });

    test('gives only its own bytes when it is both damaged and cut', () => {
      const packed = flipped(layouts['one frame'](data), 500);
      for (let cut = 900; cut < packed.length - 6; cut += 97)
        expect(decodeSync(packed.subarray(0, cut), { salvage: true }), `cut at ${cut}`).toEqual(data.subarray(0, 400));
    });

    test('gives only its own bytes when it is cut', () => {
      const packed = layouts['linked frames'](data);
      const innerEnds = (cut) => thrownBy(() => decodeSync(packed.subarray(0, cut), { partial: true }));
      // A cut exactly at the end of an inner frame leaves the same bytes as a frame that follows a torn one.
      for (let cut = 13; cut < packed.length; cut += 3)
        if (!innerEnds(cut))
          expect(decodeSync(packed.subarray(0, cut), { salvage: true }), `cut at ${cut}`).toEqual(
            wholeBlocksOf(packed, cut),
          );
    });
  });
});

test('a walk that strays from one inner frame onto the heads of another does not vouch for it', () => {
  const options = { codec: 'lzss', blockSize: 100 };
  const [first, later] = [1, 2].map((seed) => encodeSync(Buffer.alloc(300, `text ${seed}`), options));
  const [header, block] = partsOf(first);
  // After its first block, two false heads lead over the next header, to that frame's first block.
  const stray = Buffer.concat([
    first.subarray(0, header.length + block.length),
    hex('64 63 01020304'),
    noise(99),
    hex('64 63 01020304'),
    noise(99 - header.length, 2),
    later,
    noise(30, 3),
  ]);
  const outer = encodeSync(Buffer.concat([noise(300, 4), stray]), { codec: 'range' });
  expect(outer.includes(stray)).toBe(true);
  const input = Buffer.concat([outer.subarray(0, 12), hex('ff ff ff ff'), outer.subarray(16)]);
  expect(decodeSync(input, { salvage: true, blockSize: 200 })).toHaveLength(0);
});

test("an inner frame whose header ends an outer block is not vouched for by the outer frame's heads", () => {
  const inner = [1, 2].map((seed) => encodeSync(noise(40, seed), { codec: 'lzss' }));
  const data = Buffer.concat([inner[0], noise(200 - inner[0].length - 12, 3), inner[1], noise(900, 4)]);
  const outer = encodeSync(data, { codec: 'range', blockSize: 200 });
  const input = Buffer.concat([outer.subarray(0, 12), hex('ff ff ff ff'), outer.subarray(16)]);
  expect(decodeSync(input, { salvage: true, blockSize: 200 })).toHaveLength(0);
});

describe('in a stream of linked frames', () => {
  const plain = Buffer.concat(['a', 'b', 'c', 'd'].map((letter) => Buffer.alloc(20, letter)));
  const [a, b, c, d] = framesIn(encodeSync(plain, { frameSize: 20 }));
  const [, other] = framesIn(encodeSync(Buffer.alloc(60, 'x'), { frameSize: 20 }));

  test.each([
    ['lost', [a, c, d], 'acd'],
    ['lost at the start', [b, c, d], 'bcd'],
    ['lost at the end', [a, b], 'ab'],
    ['repeated', [a, b, b, c, d], 'abcd'],
    ['late', [a, c, b, d], 'acd'],
    ['from another stream', [a, other, c, d], 'acd'],
  ])('a frame that is %s is reported, and the others keep their order', async (_, pieces, letters) => {
    const { bytes, gaps } = await salvaged([Buffer.concat(pieces)]);
    expect(String(bytes)).toBe(letters.replaceAll(/./g, (letter) => letter.repeat(20)));
    expect(gaps).not.toEqual([]);
  });
});

test('a stream is recovered after another that begins alike, although its first header is damaged', () => {
  const plain = prose(300);
  const packed = encodeSync(plain, { frameSize: 100 });
  const input = Buffer.concat([packed, flipped(packed, 6)]);
  expect(decodeSync(input, { salvage: true })).toEqual(Buffer.concat([plain, plain.subarray(100)]));
});

test('an end mark that reads as tables does not stall a live link', async () => {
  const first = encodeSync('first');
  const decoder = createDecoder({ salvage: true, blockSize: 64 });
  const chunks = collect(decoder);
  decoder.write(Buffer.concat([first.subarray(0, -6), hex('00 80 20 00 00 00'), encodeSync('second')]));
  await turns(10);
  expect(String(Buffer.concat(chunks))).toBe('firstsecond');
  decoder.destroy();
});

test('scattered damage among short frames costs only the frames that it hits', () => {
  const messages = Array.from({ length: 300 }, (_, index) => Buffer.from(`message ${index};`));
  const isHit = (index) => index % 5 === 2;
  const pieces = messages.map((message, index) => {
    const frame = encodeSync(message);
    return isHit(index) ? flipped(frame, (index * 7) % frame.length, index % 8) : frame;
  });
  const found = String(decodeSync(Buffer.concat(pieces), { salvage: true }));
  expect(messages.filter((message, index) => !isHit(index) && !found.includes(message)).map(String)).toEqual([]);
});

test.each([
  ['separate frames', () => [encodeSync('first'), encodeSync('second')]],
  ['linked frames', () => framesIn(encodeSync('first.second', { frameSize: 6 }))],
])('with blockSize, a head that claims too much does not stall a live link of %s', async (_, framesOf) => {
  const [first, second] = framesOf();
  const decoder = createDecoder({ salvage: true, blockSize: 100 });
  const chunks = collect(decoder);
  decoder.write(Buffer.concat([first.subarray(0, 12), hex('e0 d4 03'), first.subarray(13), second]));
  await turns(10);
  expect(String(Buffer.concat(chunks))).toBe('second');
  decoder.destroy();
});

test('a frame whose tables are longer than blockSize is found after a torn one', () => {
  const options = { codec: 'pair', blockSize: 32 };
  const packed = encodeSync(prose(9000), options);
  expect(Math.max(...partsOf(packed).map(({ kind, length }) => (kind === 'tables' ? length : 0)))).toBeGreaterThan(40);
  const torn = encodeSync(noise(30), options).subarray(0, 30);
  expect(decodeSync(Buffer.concat([torn, packed]), { ...options, salvage: true })).toEqual(prose(9000));
});

test('a stream that is sent again after a tear in its first block is recovered whole', () => {
  const packed = encodeSync(noise(300), { frameSize: 100 });
  expect(decodeSync(Buffer.concat([packed.subarray(0, 30), packed]), { salvage: true })).toEqual(noise(300));
});
