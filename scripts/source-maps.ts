// Each bundle's source map is a file of its own, which Node reads only with --enable-source-maps. The bundles share
// most of their sources, so the maps hold none, and point to the one copy in lib/ that the package ships.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';

/** Takes the place of code that is cut, so that all other code keeps its line and column. */
export function blanked(code: string): string {
  return code.replace(/[^\n]/g, ' ');
}

function isShipped(source: string): boolean {
  return /^(\.\.\/)+lib\//.test(source) && !source.endsWith('.generated.ts');
}

/** Keeps the first segment of each run that comes from one line of a source, which makes a map several times smaller. */
function byLines(segments: SourceMapSegment[]): SourceMapSegment[] {
  return segments
    .filter(([, source, line], at) => at === 0 || source !== segments[at - 1][1] || line !== segments[at - 1][2])
    .map((segment) => segment.slice(0, 4) as SourceMapSegment);
}

export async function finishSourceMaps(): Promise<void> {
  for (const name of await readdir('dist', { recursive: true })) {
    if (!name.endsWith('.map')) continue;
    const path = join('dist', name);
    const { sources, mappings }: { sources: string[]; mappings: string } = JSON.parse(await readFile(path, 'utf8'));
    const map = {
      version: 3,
      // Where node_modules is a link, its path would be that of the machine that built the package.
      sources: sources.map((source) => source.replace(/.*node_modules\//, '')),
      // A bundler warns of a source that it cannot find, so one that the package lacks is given as a blank line.
      sourcesContent: sources.map((source) => (isShipped(source) ? null : '\n')),
      names: [],
      mappings: encode(decode(mappings).map(byLines)),
    };
    await writeFile(path, JSON.stringify(map));
  }
}
