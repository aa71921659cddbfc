// Bundles the entry points into dist/.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { bundleCommand } from './bundle-command.js';
import { bundleDecoder, SHARED } from './bundle-decoder.js';
import { blanked, finishSourceMaps } from './source-maps.js';

/** Each entry point's path in lib/ and in dist/, without its suffix. */
const ENTRIES: readonly string[] = Object.values(manifest.exports).flatMap((target) =>
  typeof target === 'string' ? [] : target.default.slice('./dist/'.length, -'.js'.length),
);

const COMMON: BuildOptions = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  // Parsing is most of an import's time. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'warning',
};

/** Leaves the choice of the streams' base class to the conditions in package.json. */
const conditionalBase: Plugin = {
  name: 'conditional-base',
  setup: (bundler) => bundler.onResolve({ filter: /\/base\.js$/ }, () => ({ path: '#stream-base', external: true })),
};

function entryPoints(paths: readonly string[]): Record<string, string> {
  return Object.fromEntries(paths.map((path) => [path, `lib/${path}.ts`]));
}

/**
 * These entry points share chunks, and so one WebAssembly instance. esbuild also imports chunks for their side
 * effects alone. Ours have none, and a user's bundler would warn about each such import.
 */
async function bundleShared(paths: readonly string[]): Promise<void> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: entryPoints(paths),
    plugins: [conditionalBase],
    write: false,
  });
  for (const { path, text } of outputFiles) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text.replaceAll(/import\s*"\.\.?\/chunk-\w+\.js";/g, blanked));
  }
}

/**
 * Only a loader that cannot require() an ES module gets these, as Jest's cannot on Node 20. Node itself and bundlers
 * match an earlier condition in package.json, so an ordinary process has one copy of the package.
 */
async function bundleCommonJs(): Promise<void> {
  const contents = ENTRIES.map((path) => `export * as '${path}' from './lib/${path}.ts';`).join('\n');
  const { outdir, ...rest } = COMMON;
  await build({
    ...rest,
    stdin: { contents, resolveDir: '.' },
    outfile: `${outdir}/cjs/all.cjs`,
    format: 'cjs',
    splitting: false,
    define: { 'import.meta.url': '__filename' },
  });
  for (const path of ENTRIES) {
    const file = `${outdir}/cjs/${path}`;
    const up = '../'.repeat(path.split('/').length);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(`${file}.cjs`, `module.exports = require('${up}cjs/all.cjs')['${path}'];\n`);
    await writeFile(`${file}.d.cts`, `export * from '${up}types/${path}.js';\n`);
  }
}

export async function bundle(): Promise<void> {
  const decoders = ENTRIES.filter((path) => path.startsWith('decode/'));
  const others = ENTRIES.filter((path) => !decoders.includes(path));
  await Promise.all([
    bundleShared([...others, ...SHARED]),
    build({ ...COMMON, entryPoints: ['lib/streams/base.ts', 'lib/streams/base.browser.ts'] }),
    // A worker starts sooner from one file than from the shared chunks. It needs no source map, because its errors
    // are never shown: the calling thread does the job again.
    build({ ...COMMON, entryPoints: ['lib/threads/worker.ts'], sourcemap: false }),
    bundleCommand(COMMON),
    bundleCommonJs(),
  ]);
  for (const path of decoders) await bundleDecoder(path);
  await finishSourceMaps();
}
