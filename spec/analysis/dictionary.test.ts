import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMessageCodec, trainDictionary } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { events, noise } from '../support/samples.js';
import { thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

function packetBytes(messages, dictionary) {
  const codec = createMessageCodec({ independent: true, dictionary });
  return messages.reduce((total, message) => total + codec.encode(message).length, 0);
}

test('on unseen messages, a trained dictionary beats the first samples of the same size', () => {
  const [seen, unseen] = [events(600, 1), events(200, 2)];
  const trained = trainDictionary(seen, { size: 1024 });
  expect(trained.length).toBe(1024);
  expect(packetBytes(unseen, trained)).toBeLessThan(0.95 * packetBytes(unseen, seen.join('').slice(0, 1024)));
});

test('the result is a Buffer within the size, and depends on nothing but the bytes of the samples', () => {
  const samples = fc.array(fc.string({ unit: fc.constantFrom('a', 'bc', 'é'), maxLength: 300, size: 'max' }));
  fc.assert(
    fc.property(samples, fc.integer({ min: 1, max: 600 }), (texts, size) => {
      const dictionary = trainDictionary(texts, { size });
      expect(Buffer.isBuffer(dictionary) && dictionary.length <= size).toBe(true);
      const buffers = texts.map((text) => Buffer.from(text));
      expect(trainDictionary(buffers, { size }).equals(dictionary)).toBe(true);
    }),
    tries(50),
  );
});

test('samples that fit are kept whole, and the default size is that of the default window', () => {
  expect(String(trainDictionary(['one', 'two']))).toBe('onetwo');
  expect(trainDictionary([]).length).toBe(0);
  expect(trainDictionary(events(600)).length).toBe(8192);
});

test('what recurs far apart in one long sample is found', () => {
  const phrase = Buffer.from('a phrase that stands between stretches of noise');
  const text = Buffer.concat(Array.from({ length: 9 }, (_, seed) => [noise(5000, seed), phrase]).flat());
  expect(trainDictionary([text], { size: 300 }).includes(phrase)).toBe(true);
});

test('thinning a large input misses no kind of record, although they come in a cycle', () => {
  const kinds = Array.from({ length: 4 }, (_, seed) => noise(60, seed));
  const samples = Array.from({ length: 2 ** 22 / 60 }, (_, index) => kinds[index % 4]);
  const dictionary = trainDictionary(samples, { size: 256 });
  expect(kinds.filter((kind) => !dictionary.includes(kind))).toEqual([]);
});

test.each([
  ['text', undefined, 'ERR_INVALID_ARG_TYPE'],
  [[7], undefined, 'ERR_INVALID_ARG_TYPE'],
  [['a'], { size: 0 }, 'ERR_OUT_OF_RANGE'],
  [['a'], { length: 9 }, 'ERR_INVALID_ARG_VALUE'],
])('trainDictionary(%j, %j) is refused', (samples, options, code) => {
  expect(thrownBy(() => trainDictionary(samples, options)).code).toBe(code);
});

test('--train-dictionary takes files or their lines, and refuses to write an empty dictionary', () => {
  const lines = events(200);
  const space = workspace({ log: lines.join(''), empty: '' });
  expect(space.ok('latchpack --train-dictionary --size 1k log')).toEqual(
    trainDictionary([lines.join('')], { size: 1024 }),
  );
  const { stderr } = space.run('latchpack --train-dictionary --lines log -o lines.dict');
  expect(space.read('lines.dict')).toEqual(trainDictionary(lines));
  expect(stderr).toMatch(/^\d+ bytes from 200 samples, with the hash [\da-f]{8}\n$/);
  space.write('long', events(3000).join(''));
  expect(space.run('latchpack --train-dictionary --lines --size 32k long -o long.dict').stderr).toMatch(
    /longer than lzss's default window .* at least \d+\n$/,
  );
  expect(space.run('latchpack --train-dictionary empty -o none').stderr).toMatch(/nothing recurs/);
  expect(space.list()).not.toContain('none');
});
