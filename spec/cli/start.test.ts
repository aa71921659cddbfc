// The command loads only what a run needs. spec/bench/command.ts shows what that is worth.
import { expect, test } from 'vitest';
import { encodeSync } from '../../lib/index.js';
import manifest from '../../package.json' with { type: 'json' };
import { COMMAND, workspace } from '../support/command.js';

/** The package's files and Node's built-ins that the command has loaded by its exit. */
function loadedBy(flags) {
  const space = workspace({
    'a.lpk': encodeSync('a'),
    'spy.cjs': `process.on('exit', () => require('node:fs').writeFileSync('loaded', [
      ...Object.keys(require.cache), ...process.moduleLoadList].join('\\n')));`,
  });
  space.ok(`"${process.execPath}" --require ./spy.cjs "${COMMAND}" ${flags}`);
  return String(space.read('loaded'));
}

test('--version gives the version, alone or after other flags', () => {
  expect(String(workspace().ok('latchpack --version; latchpack -q -V'))).toBe(`${manifest.version}\n`.repeat(2));
  expect(loadedBy('--version')).not.toMatch(/command\.cjs/);
});

test.each(['-d a.lpk', '-dc a.lpk > /dev/null 2>&1'])('%s loads no other mode and no slow built-in', (flags) => {
  const loaded = loadedBy(flags);
  expect(loaded).toContain('command.cjs');
  expect(loaded).not.toMatch(/modes-|cli-progress|NativeModule (child_process|crypto|perf_hooks|stream|tty)$/m);
});
