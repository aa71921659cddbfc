import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';

test('-l shows what the codes of a stages file stand for', () => {
  const stages = [{ table: [[97, 10, 1]], flags: false }, { table: [[1, 200, 2]] }, { table: [[2, 34, 34, 3]] }];
  const space = workspace({
    s: Buffer.from(`\ufeff${JSON.stringify(stages, null, 2)}`, 'utf16le'),
    a: encodeSync('a'),
  });
  const table = String(space.ok('latchpack -l s a'));
  expect(table).toMatch(/^s: pair stages\n\nstage 1: slide pairing, without flags, codes: 1\n/);
  expect(table).toContain('     1   97  10  "a\\n"\n');
  expect(table).toContain('     2    1 200  "a\\n\\xc8"\n');
  expect(table).toContain('     3    2  34  34  "a\\n\\xc8\\"\\"" ?\n');
  expect(table).toMatch(/\nframes .*\n.* lzss +a\n$/);
  const listing = JSON.parse(space.ok('latchpack -l --json < s'));
  expect(listing.stages[1].codes).toEqual([{ code: 2, symbols: [1, 200], plain: [97, 10, 200], isAmbiguous: false }]);
});

test('-l says what is wrong with a stages file', () => {
  const { status, stderr } = workspace({ s: '[{"table":[[1,2]]}]' }).run('latchpack -l s');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/s: "stages\[0\].table\[0\]" must be 2 to 4 symbols/)]);
});
