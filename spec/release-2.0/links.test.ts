// Linked frames as release 2.0.0 wrote them. The log has an unverified offset, a repaired frame and a notice.
// Never regenerate these files.
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { openPackedFile } from '../../lib/file.js';
import { decodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';

const pathOf = (name) => new URL(`links/${name}`, import.meta.url);
const plain = readFileSync(pathOf('plain'));
const dictionary = Buffer.from('first run');

test.each(['frames.lpk', 'no-checksums.lpk', 'log.lpk'])('%s still opens, whole and by range', async (name) => {
  const packed = readFileSync(pathOf(name));
  expect(decodeSync(packed, { dictionary })).toEqual(plain);
  expect(decodeFrames(packed, [dictionary])).toEqual(plain);
  const file = await openPackedFile(pathOf(name), { dictionary });
  expect(await buffer(file.createReadStream({ start: 1300 })).finally(() => file.close())).toEqual(
    plain.subarray(1300),
  );
});
