// A stack trace from the built package names the file and line in lib/.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { COMMAND, ROOT, workspace } from './support/command.js';

const node = `"${process.execPath}" --enable-source-maps`;
const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => posix.join('latchpack', path));

/** How a stack trace names the line of `file` that holds `code`. */
function placeOf(file, code) {
  const lines = readFileSync(join(ROOT, file), 'utf8').split('\n');
  return `${join(file)}:${lines.findIndex((line) => line.includes(code)) + 1}:`;
}

/** Every entry has one of these functions, and each refuses a number for its options. latchpack/zlib refuses a level. */
const refusalOf = (entry) => `
  try {
    const { decodeSync, createAppendStream, matchStatistics, packStrings, gzipSync } = require('${entry}');
    if (${entry.includes('zlib')}) (gzipSync ?? process.getBuiltinModule('node:zlib').gzipSync)('a', { level: 'a' });
    (decodeSync ?? createAppendStream ?? matchStatistics ?? packStrings)('a', 1);
  } catch (error) {
    console.log(error.stack);
  }`;
const REFUSAL = placeOf('lib/support/option-reader.ts', "throw invalidType(path, 'an object'");
const ZLIB_REFUSAL = placeOf('lib/zlib/options.ts', "throw wrongType(name, 'of type number'");

test.each(ENTRIES)('%s, as an ES module, as CommonJS and in a bundle', async (entry) => {
  const space = workspace({ 'main.cjs': refusalOf(entry) });
  const files = { entryPoints: [space.path('main.cjs')], outfile: space.path('out.cjs') };
  await build({ ...files, bundle: true, minify: true, sourcemap: true, platform: 'node' });
  for (const call of ['main.cjs', '--no-experimental-require-module main.cjs', 'out.cjs'])
    expect(String(space.ok(`${node} ${call}`))).toContain(entry.includes('zlib') ? ZLIB_REFUSAL : REFUSAL);
});

test('the command', () => {
  const space = workspace({
    'spy.cjs': `
      const { Module } = WebAssembly;
      WebAssembly.Module = function (bytes) { console.log(new Error().stack); return new Module(bytes); };`,
  });
  const stack = String(space.ok(`${node} --require ./spy.cjs "${COMMAND}" spy.cjs`));
  expect(stack).toContain(placeOf('lib/kernels/instance.ts', 'new WebAssembly.Module'));
});
