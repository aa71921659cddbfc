// The circuits define these bytes, so every release writes the same ones. Never regenerate them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';

const read = (name) => readFileSync(new URL(name, import.meta.url));

test.each(JSON.parse(read('manifest.json')))('$file is still written and read', ({ file, options }) => {
  expect(encodeSync(read('plain'), options)).toEqual(read(file));
  expect(decodeSync(read(file), options)).toEqual(read('plain'));
});
