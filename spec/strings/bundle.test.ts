import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';

test("the built entry is at most 15 KB gzipped in a browser's bundle, and needs nothing of Node's", async () => {
  const space = workspace({
    'main.js': `
      import { createStringCodec, loadStrings, packStrings } from 'latchpack/strings';
      const packed = loadStrings(packStrings(['one', 'two', 'tree']).toBytes());
      const { decode, encode } = createStringCodec(packed.stages);
      console.log(packed.get(1), packed.indicesOf('one'), packed.indicesStartingWith('t'), decode(encode('€')));`,
  });
  const outfile = space.path('out.mjs');
  await build({ entryPoints: [space.path('main.js')], outfile, bundle: true, minify: true, platform: 'browser' });
  expect(String(space.ok(`"${process.execPath}" out.mjs`))).toBe('two [ 0 ] [ 1, 2 ] €\n');
  expect(String(space.read('out.mjs'))).not.toMatch(/node:|\bprocess\./);
  expect(gzipSync(space.read('out.mjs')).length).toBeLessThan(15_000);
});
