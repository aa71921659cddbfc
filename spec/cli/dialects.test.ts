// Other programs' files, as the command meets them.
import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';
import { complzssOf, otaOf } from '../support/containers.js';
import { prose } from '../support/samples.js';

const TEXT = prose(2000);

test('-d knows ota and complzss files by their headers, and keeps nothing of a damaged one', () => {
  const space = workspace({
    'update.ota': otaOf(TEXT),
    'kernel.complzss': complzssOf(TEXT),
    'bad.ota': otaOf(TEXT).fill(0, 99, 101),
  });
  expect(space.run('latchpack -d --rm *')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^latchpack: bad.ota: .*CRC-32.*\n$/),
  });
  expect([space.list(), space.read('update'), space.read('kernel')]).toEqual([
    ['bad.ota', 'kernel', 'update'],
    TEXT,
    TEXT,
  ]);
});
