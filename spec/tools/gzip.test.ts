// Needs GNU gzip.
import { expect, test } from 'vitest';
import { createEncoder, decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { letters, noise, prose, runs } from '../support/samples.js';
import { through } from '../support/streams.js';

const MIXED = Buffer.concat([prose(150_000), noise(70_000), runs(50_000, 600), letters(30_000, 4)]);
const INPUTS = [Buffer.alloc(0), Buffer.from('a'), MIXED.subarray(0, 65_536), MIXED];

test.each([
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) => ({ level })),
  { parse: 'circuit' },
  { parse: 'circuit', windowSize: 32_768, lookahead: 258 },
])('GNU gzip reads what is written with %j, flushed and joined', async (settings) => {
  const options = { format: 'gzip', ...settings };
  const flushed = await through(createEncoder(options), [
    'flush',
    MIXED.subarray(0, 999),
    'flush',
    MIXED.subarray(999),
  ]);
  const packed = Buffer.concat([...INPUTS.map((plain) => encodeSync(plain, options)), flushed]);
  expect(workspace().ok('gzip -dc', packed)).toEqual(Buffer.concat([...INPUTS, MIXED]));
});

test.each(['-1', '-6', '-9', '--rsyncable'])('what GNU gzip %s writes is read, with its name field', (flag) => {
  const packed = workspace({ mixed: MIXED }).ok(`gzip -c ${flag} mixed`);
  expect(decodeSync(packed, { format: 'gzip' })).toEqual(MIXED);
});

test("the command and GNU gzip take each other's files", () => {
  const space = workspace({ ours: MIXED, theirs: MIXED });
  space.ok('latchpack --format gzip --rm ours; gzip -d ours.gz; gzip theirs; latchpack -d --rm theirs.gz');
  expect(space.list().map(space.read)).toEqual([MIXED, MIXED]);
});
