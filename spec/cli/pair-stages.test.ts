import { expect, test } from 'vitest';
import { encodeSync, trainPairStages } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { noise, prose } from '../support/samples.js';

const TEXT = prose(20_000);

test.each([
  ['--stages 3 --group-size 3', { stages: 3, groupSize: 3 }],
  ['--stages 3 --no-flags', { stages: 3, flags: false }],
])('--train %s prints the size of held-out data for each count, and trains on all', (flags, options) => {
  const { stdout, stderr } = workspace({ a: TEXT }).run(`latchpack --train ${flags} a`);
  expect(JSON.parse(stdout)).toEqual(trainPairStages([TEXT], options));
  const sizes = [1, 2, 3].map((count) => {
    const stages = trainPairStages([TEXT.subarray(0, 16_000)], { ...options, stages: count });
    return encodeSync(TEXT.subarray(16_000), { codec: 'pair', stages }).length;
  });
  expect(stderr.match(/[\d.]+(?=%)/g)).toEqual(sizes.map((size) => ((100 * size) / 4000).toFixed(1)));
  expect(stderr).toContain(`The best count is ${sizes.indexOf(Math.min(...sizes)) + 1}.`);
});

test('--train holds out whole files where there are many, and sees that noise cannot be learned', () => {
  const space = workspace(Object.fromEntries([1, 2, 3, 4, 5].map((seed) => [`f${seed}`, noise(100 + seed, seed)])));
  expect(space.run('latchpack --train f* -o s').stderr).toMatch(/^On 105 bytes .* with --stages 1\.\n$/s);
  expect(space.run('latchpack --train -q f*')).toMatchObject({ status: 0, stderr: '' });
  expect(space.run('latchpack --train', 'ab')).toMatchObject({ status: 0, stderr: expect.stringMatching(/too few/) });
});

test('--train advises no count of stages where it advises another width', () => {
  const { stderr } = workspace({ a: prose(200_000) }).run('latchpack --train --stages 8 a');
  expect(stderr).toMatch(/train again with --symbol-bits .*\nThe best count is [1-7]\.\n$/s);
});

test('-l shows what the codes of a stages file stand for', () => {
  const stages = [{ table: [[97, 10, 1]], flags: false }, { table: [[1, 200, 2]] }, { table: [[2, 34, 34, 3]] }];
  const space = workspace({
    s: `\ufeff${JSON.stringify(stages, null, 2)}`,
    a: encodeSync('a'),
  });
  const table = String(space.ok('latchpack -l s a'));
  expect(table).toMatch(/^s: pair stages\n\nstage 1: slide pairing, without flags, codes: 1\n/);
  expect(table).toContain('     1   97  10  "a\\n"\n');
  expect(table).toContain('     2    1 200  "a\\n\\xc8"\n');
  expect(table).toContain('     3    2  34  34  "a\\n\\xc8\\"\\"" ?\n');
  expect(table).toMatch(/\nframes .*\n.* columnar +a\n$/);
  const listing = JSON.parse(space.ok('latchpack -l --json < s'));
  expect(listing.stages[1].codes).toEqual([{ code: 2, symbols: [1, 200], plain: [97, 10, 200], isAmbiguous: false }]);
});

test('-l says what is wrong with a stages file', () => {
  const { status, stderr } = workspace({ s: '[{"table":[[1,2]]}]' }).run('latchpack -l s');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/s: "stages\[0\].table\[0\]" must be 2 to 4 symbols/)]);
});

test('--train names the best width, and --symbol-bits writes stages of it that the command can use', () => {
  const space = workspace({ a: TEXT });
  const sizes = [8, 9, 10, 11, 12].map((symbolBits) => {
    const stages = trainPairStages([TEXT.subarray(0, 16_000)], { symbolBits, stages: 3 });
    return encodeSync(TEXT.subarray(16_000), { codec: 'pair', stages }).length;
  });
  const best = 8 + sizes.indexOf(Math.min(...sizes));
  const { stderr } = space.run('latchpack --train --stages 3 --symbol-bits 9 a -o s');
  expect([...stderr.matchAll(/^ +\d+ +\d+ +(\d+)$/gm)].map(([, bytes]) => Number(bytes))).toEqual(sizes);
  expect(stderr).toContain(
    `The best width is ${best} bits. These stages have 9, so train again with --symbol-bits ${best}.`,
  );
  expect(JSON.parse(space.read('s'))).toEqual(trainPairStages([TEXT], { symbolBits: 9, stages: 3 }));
  expect(space.ok('latchpack --stages s < a | latchpack -d --stages s')).toEqual(TEXT);
  expect(String(space.ok('latchpack -l s'))).toMatch(/stage 1: slide pairing, 9-bit symbols, codes: \d+\n.*\n +256 /);
});
