// The corpus and the dialects' vectors are not in the repository. Tests that need them skip without.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const DATA = process.env.LATCHPACK_DATA;

export function readData(...path) {
  return readFileSync(join(DATA, ...path));
}

export function corpusFiles() {
  if (!DATA) return [];
  const folders = readdirSync(join(DATA, 'corpus'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.flatMap(({ name }) => readdirSync(join(DATA, 'corpus', name)).map((file) => `corpus/${name}/${file}`));
}
