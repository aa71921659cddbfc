// Needs losetup, from util-linux, and the right to use it. Each test makes a loop device over a file of its own.
import { expect, onTestFinished, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { workspace } from '../support/command.js';
import { prose } from '../support/samples.js';

const DISK = prose(2 ** 20);

function withDisk(contents, { skip }) {
  const space = workspace({ image: contents });
  const { status, stdout, stderr } = space.run('losetup --find --show image');
  skip(status !== 0, `no loop device could be set up: ${stderr}`);
  const device = String(stdout).trim();
  onTestFinished(() => space.ok(`losetup --detach ${device}`));
  return { space, device };
}

test('a block device is read as standard input, and by its name', (context) => {
  const { space, device } = withDisk(DISK, context);
  for (const input of [`< ${device}`, `-c ${device}`])
    expect(decodeSync(space.ok(`latchpack ${input}`)).equals(DISK)).toBe(true);
});

test('a block device is written as standard output, until it is full', (context) => {
  const { space, device } = withDisk(Buffer.alloc(DISK.length), context);
  space.ok(`latchpack -d > ${device}`, encodeSync(DISK));
  expect(space.ok(`cat ${device}`).equals(DISK)).toBe(true);
  expect(space.run(`latchpack -d > ${device}`, encodeSync(Buffer.alloc(DISK.length + 1)))).toMatchObject({
    status: 1,
    stderr: 'latchpack: stdout: no space left on device\n',
  });
});

test('a block device is not written over while it is the input', (context) => {
  const { space, device } = withDisk(DISK, context);
  expect(space.run(`latchpack < ${device} > ${device}`).stderr).toMatch(/is also an input/);
  expect(space.ok(`cat ${device}`).equals(DISK)).toBe(true);
});
