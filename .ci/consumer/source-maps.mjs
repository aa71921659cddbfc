// A bundler warns of any source that a map names, unless the package holds it. Bundlers take only the ES modules.
import { accessSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const dist = 'node_modules/latchpack/dist';
const maps = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.js.map'));
if (maps.length === 0) throw new Error('The package has no source maps');
for (const name of maps) {
  const { sources } = JSON.parse(readFileSync(join(dist, name), 'utf8'));
  for (const source of sources) accessSync(join(dist, name, '..', source));
}
console.log('source maps: complete');
