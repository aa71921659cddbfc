// What release 2.0.0 wrote with the columnar codec. Never regenerate these files.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';

const read = (name) => readFileSync(new URL(`columnar/${name}`, import.meta.url));

test.each(Object.entries(JSON.parse(read('sha256.json'))))('both decoders read %s', (name, digest) => {
  for (const decode of [decodeSync, decodeFrames])
    expect(
      createHash('sha256')
        .update(decode(read(name)))
        .digest('hex'),
    ).toBe(digest);
});
