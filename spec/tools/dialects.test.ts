// Needs Debian's python3-lzss, 7zip and mscompress.
import { HeatshrinkDecoder } from 'heatshrink-ts';
import { describe, expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { noise, prose, runs } from '../support/samples.js';

const python = (call) =>
  `/usr/bin/python3 -c 'import lzss, sys; sys.stdout.buffer.write(lzss.${call}(sys.stdin.buffer.read()))'`;

describe.each([
  ['text', prose(150_000)],
  ['spaces and runs', Buffer.concat([Buffer.alloc(99, ' '), runs(80_000, 400)])],
  [
    'repeats at the far edge',
    Buffer.concat([4078, 4079, 4096].flatMap((length) => [noise(length, length), noise(length, length)])),
  ],
])('%s', (_, plain) => {
  describe.each([1, 6, 9])('at level %i', (level) => {
    test('okumura is read by python3-lzss', () => {
      expect(workspace().ok(python('decompress'), encodeSync(plain, { format: 'okumura', level }))).toEqual(plain);
    });

    test('szdd is read by 7-Zip and by msexpand', () => {
      const space = workspace({ a_: encodeSync(plain, { format: 'szdd', level }) });
      expect(space.ok('7zz e -tmslz -so a_')).toEqual(plain);
      expect(space.ok('msexpand a_ && cat a')).toEqual(plain);
    });

    test.each([
      [8, 4],
      [11, 4],
      [13, 7],
    ])('heatshrink %i, %i is read by heatshrink-ts', (windowBits, lookaheadBits) => {
      const decoder = new HeatshrinkDecoder(windowBits, lookaheadBits, 64);
      decoder.process(encodeSync(plain, { format: 'heatshrink', windowBits, lookaheadBits, level }));
      expect(decoder.getOutput()).toEqual(plain);
    });
  });

  test('is read from python3-lzss and from mscompress', () => {
    const space = workspace({ a: plain });
    expect(decodeSync(space.ok(python('compress'), plain), { format: 'okumura' })).toEqual(plain);
    expect(space.ok('mscompress a && latchpack -dc a_')).toEqual(plain);
  });
});
