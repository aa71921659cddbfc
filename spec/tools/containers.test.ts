// The command with few rights, and as a container's first process. It needs root, and util-linux's tools.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { COMMAND, workspace } from '../support/command.js';

describe.runIf(process.getuid?.() === 0)('as root', () => {
  const AS_A_USER = 'setpriv --bounding-set -dac_override,-dac_read_search,-chown,-fowner';

  test('--rm works into a folder that may be written but not read', () => {
    const space = workspace({ a: 'abc' });
    space.ok(`mkdir -m 300 drop; ${AS_A_USER} latchpack --rm -o drop/a.lpk a`);
    expect(space.list()).toEqual(['drop']);
    expect(String(decodeSync(space.read('drop/a.lpk')))).toBe('abc');
  });

  test("a group's rights are dropped where the group cannot be copied", () => {
    const space = workspace({ a: 'abc' });
    space.ok(`chgrp 4321 a; chmod 664 a; ${AS_A_USER} latchpack -o dropped a; latchpack -o copied a`);
    expect(statSync(space.path('dropped')).mode & 0o777).toBe(0o604);
    expect(statSync(space.path('copied')).mode & 0o777).toBe(0o664);
  });

  test.each([
    ['a file', ['-o', 'out.lpk'], []],
    ['standard output', ['-c'], []],
    ['a log', ['--append', '-o', 'log.lpk'], ['log.lpk']],
  ])('the first process ends on SIGTERM while it writes %s', async (_, flags, left) => {
    const space = workspace();
    const outer = spawn('unshare', ['-pf', '--kill-child', process.execPath, COMMAND, ...flags], { cwd: space.folder });
    onTestFinished(() => outer.kill('SIGKILL'));
    const exit = once(outer, 'exit');
    outer.stdout.resume();
    // This is more than a pipe holds, so the command is at work once it has been taken.
    await new Promise((done) => outer.stdin.on('error', () => {}).write(Buffer.alloc(2 ** 20), done));
    process.kill(Number(readFileSync(`/proc/${outer.pid}/task/${outer.pid}/children`, 'utf8')), 'SIGTERM');
    expect(await exit).toEqual([143, null]);
    expect(space.list()).toEqual(left);
  });
});
