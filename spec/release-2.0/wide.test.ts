// What release 2.0.0 wrote with wide pair stages. Never regenerate these files.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { loadStrings } from '../../lib/strings.js';

const read = (path) => readFileSync(new URL(path, import.meta.url));
const PLAIN = read('../format-v1/plain').subarray(0, 2000);
const stages = JSON.parse(read('wide/stages.json'));

test.each(['fast', 'hardware'])('the %s engine reads a frame and a raw block', (engine) => {
  expect(decodeSync(read('wide/wide.lpk'), { stages, engine })).toEqual(PLAIN);
  expect(decodeSync(read('wide/wide.raw'), { codec: 'pair', format: 'raw', stages, engine })).toEqual(PLAIN);
});

test('packed strings load, and a search finds the codes that were stored', () => {
  const words = PLAIN.toString('latin1').split(' ');
  const packed = loadStrings(read('wide/strings.bin'));
  expect([...packed]).toEqual(words);
  expect(words.map((word) => packed.indicesOf(word)[0])).toEqual(words.map((word) => words.indexOf(word)));
});
