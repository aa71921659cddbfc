// Needs script, from util-linux, for a terminal.
import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

test.each(['-c a', '-cf a', '-o /dev/tty a'])('latchpack %s writes no compressed bytes to a terminal', (flags) => {
  const { status, stdout } = workspace({ a: 'text' }).run(`script -qec 'latchpack ${flags}' /dev/null`);
  expect([status, String(stdout)]).toEqual([1, expect.stringMatching(/^latchpack: .*terminal.*\r\n$/)]);
});

test('a long job shows a progress bar on a terminal', () => {
  const shown = workspace({ a: prose(200_000) }).ok("script -qec 'latchpack --engine hardware a' /dev/null");
  expect(String(shown)).toMatch(/█+░+ \d+%.*a: 200000 -> /s);
});
