import { expect, test } from 'vitest';
import { hashText } from '../../lib/frame/header.js';
import { createDecoder, decodeSync, encodeSync } from '../../lib/index.js';
import { xxh64Low } from '../../lib/support/xxh64.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';
import { through, thrownBy } from '../support/streams.js';

const [old, recent, other] = [1, 2, 3].map((seed) => prose(3000, seed));
const text = prose(2000);
const hashOf = (bytes) => hashText(xxh64Low(bytes, 0));

test('each frame and each link gets the dictionary that its header names, whatever its window', async () => {
  const kinds = [
    { dictionary: old },
    {},
    { dictionary: recent, windowSize: 256 },
    { codec: 'lzHuffman', dictionary: other },
    [
      { codec: 'lz77', dictionary: recent },
      { codec: 'lzRange', dictionary: old },
    ],
  ];
  const file = Buffer.concat(kinds.map((options) => encodeSync(text, options)));
  const given = [Buffer.from(old), String(recent), ''];
  const decoder = createDecoder({ dictionaries: given, dictionary: other });
  given[0].fill(0);
  expect(await through(decoder, [file])).toEqual(Buffer.concat(kinds.map(() => text)));
});

test.each([{}, { dictionary: other }, { dictionaries: [] }, { dictionaries: [other, recent] }])(
  'the mismatch error names the hash that the frame needs, case %#',
  (options) => {
    const error = thrownBy(() => decodeSync(encodeSync(text, { dictionary: old }), options));
    expect(error.code).toBe('ERR_LATCHPACK_MISMATCH');
    expect(error.message).toContain(hashOf(old));
  },
);

test('dictionaries must be a list of bytes, for a decoder of frames', () => {
  expect(() => createDecoder({ dictionaries: old })).toThrow(/"options.dictionaries" must be an array/);
  expect(() => createDecoder({ dictionaries: [old, 7] })).toThrow(/"options.dictionaries\[1\]" must be/);
  expect(() => createDecoder({ dictionaries: [old], format: 'raw' })).toThrow(/not an option/);
  expect(() => encodeSync(text, { dictionaries: [old] })).toThrow(/not an option/);
});

test('the command restores with every -D, compresses with the last, and lists the hashes', () => {
  const space = workspace({ old, recent, text });
  space.ok('latchpack -D old < text > both.lpk; latchpack -D old -D recent < text >> both.lpk');
  expect(space.ok('latchpack -dc -D old -D recent both.lpk')).toEqual(Buffer.concat([text, text]));
  expect(String(space.ok('latchpack -l both.lpk'))).toMatch(new RegExp(`${hashOf(old)}.*${hashOf(recent)}`));
  expect(space.run('latchpack -df -D old -D recent -o old both.lpk').stderr).toMatch(/is also an input/);
});

test('the command warns of a dictionary that is longer than the window, or is a stages file', () => {
  const space = workspace({ old, text, stages: '[{"table":[[97,98]]}]' });
  const said = (flags) => space.run(`latchpack ${flags} < text`).stderr;
  expect(said('-D old --window-size 1k')).toMatch(
    /^latchpack: old: .*last 1024 of its 3000 bytes.*--window-size 4096\n$/,
  );
  expect(said('-D stages --window-size 16')).toMatch(/^latchpack: stages: .*--stages\n$/);
  expect(said('-D old') + said('-q -D old --window-size 1k')).toBe('');
});
