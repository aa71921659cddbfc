// Who may import whom in lib/, as docs/architecture.md lists it.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/command.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** From the top down. */
const LAYERS = Array.from(
  /## Layers\n(.*?)\n## /s.exec(read('docs/architecture.md'))[1].matchAll(/^\| `([\w-]+)\/` \|/gm),
  ([, folder]) => folder,
);
/** Only these may import Node's modules or other packages. */
const SHELLS = ['cli', 'file', 'zlib', 'streams', 'threads'];

const FILES = readdirSync(join(ROOT, 'lib'), { recursive: true })
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.generated.ts'));

/** Imports of types count too. `to` is a path in lib/, unless `isOutside`. */
const IMPORTS = FILES.flatMap((from) =>
  Array.from(read(`lib/${from}`).matchAll(/(?:from |import ?\(?)'([^']+)'/g), ([, target]) => {
    const isOutside = !target.startsWith('.');
    const to = isOutside ? target : `${posix.join(posix.dirname(from), target).replace(/\.js$/, '')}.ts`;
    return { from, to, isOutside };
  }),
);
const INNER = IMPORTS.filter(({ isOutside }) => !isOutside);

/** An entry point stands above all folders. All but one have no folder. */
const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : '');
const depthOf = (file) => (file === 'zlib/register.ts' ? -1 : LAYERS.indexOf(folderOf(file)));

test('every folder is a layer, and every layer is a folder', () => {
  expect([...new Set(FILES.map(folderOf))].sort()).toEqual(['', ...LAYERS].sort());
});

test('imports point down the layers', () => {
  expect(INNER.length).toBeGreaterThan(FILES.length);
  expect(INNER.filter(({ from, to }) => depthOf(to) < depthOf(from))).toEqual([]);
});

test('the two kinds of engine do not know each other', () => {
  expect(INNER.filter(({ from, to }) => folderOf(from) === 'kernels' && folderOf(to) === 'hardware')).toEqual([]);
});

test("only the shells import Node's modules and other packages", () => {
  const outer = IMPORTS.filter(({ from, isOutside }) => isOutside && folderOf(from) !== '');
  expect(outer.filter(({ from }) => !SHELLS.includes(folderOf(from)))).toEqual([]);
  expect(outer.filter(({ from, to }) => to === 'readable-stream' && folderOf(from) !== 'streams')).toEqual([]);
});

test('no file imports itself by way of others', () => {
  const circles = [];
  const done = new Set();
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) for (const { from, to } of INNER) if (from === file) visit(to, [...path, file]);
    done.add(file);
  }
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});
