// Bundles the entry points into dist/:
//
// - index.js, web.js, file.js and hardware.js share chunks, and so one WebAssembly instance.
// - An entry lib/X.ts has only the kernels that lib/kernels/assembly/X.ts exports, if there is such a file. It then
//   has its own instance and its own copy of the code. The tests run these entries as built.
// - *.node.js are the main entries and latchpack/zlib for Node itself, in as few files as can be.
// - shared.js and pool.js hold what a thread has only once, whatever entries it loads.
// - worker.js is a worker's program.
// - cli.js and command/ are the command (bundle-command.ts).
// - cjs/ has all entries as CommonJS.
// - The source maps point to the copy of lib/ in the package.
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, posix, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { compileKernels, hasOwnKernels, moduleOf } from './build-kernels.js';
import { bundleCommand } from './bundle-command.js';

/** Each entry point's path in lib/ and in dist/, without its suffix. */
const ENTRIES: readonly string[] = Object.values(manifest.exports).flatMap((target) =>
  typeof target === 'string' ? [] : target.default.slice('./dist/'.length, -'.js'.length),
);

/** A thread has one class of errors, one time budget and one pool, so all entries import these files of dist/. */
const SHARED: Readonly<Record<string, readonly string[]>> = {
  shared: ['support/errors', 'core/time-budget'],
  pool: ['threads/threaded-runner'],
};

/** latchpack/zlib imports the pool through this file, which package.json empties for a browser. */
const LATE_POOL = 'late-pool';
const ZLIB_REGISTER = 'zlib/register';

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
  minifySyntax: true,
  lineLimit: 1000,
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

/** The entry whose kernels this one has: itself, or the main entry. */
function kernelOwnerOf(path: string): string {
  return hasOwnKernels(path) ? path : 'index';
}

async function withOwnKernels(owner: string): Promise<Plugin> {
  const binary = await compileKernels(owner);
  return {
    name: 'own-kernels',
    setup(bundler) {
      bundler.onLoad({ filter: /binary\.generated\.ts$/ }, () => ({ contents: moduleOf(binary), loader: 'ts' }));
    },
  };
}

/** For a bundle in this folder of dist/. */
function importingShared(folder: string, files: readonly string[]): Plugin {
  return {
    name: 'importing-shared',
    setup(bundler) {
      for (const file of files) {
        const filter = new RegExp(`/(${SHARED[file].map((path) => basename(path)).join('|')})\\.js$`);
        bundler.onResolve({ filter }, ({ kind }) => ({
          path: `./${posix.relative(folder, kind === 'dynamic-import' ? LATE_POOL : file)}.js`,
          external: true,
        }));
      }
    },
  };
}

function bundleShared(file: string): Promise<unknown> {
  const { outdir, ...rest } = COMMON;
  const contents = SHARED[file].map((path) => `export * from './lib/${path}.ts';`).join('\n');
  const plugins = [
    importingShared(
      '.',
      Object.keys(SHARED).filter((other) => other !== file),
    ),
  ];
  return build({
    ...rest,
    stdin: { contents, resolveDir: '.' },
    outfile: `${outdir}/${file}.js`,
    splitting: false,
    plugins,
  });
}

async function pluginsFor(owner: string): Promise<Plugin[]> {
  // latchpack/zlib throws Node's errors, and loads the pool late, so it starts from one file.
  const shared = importingShared(dirname(owner), owner === 'zlib' ? ['pool'] : Object.keys(SHARED));
  return owner === 'index' ? [shared] : [shared, await withOwnKernels(owner)];
}

function entriesOf(owner: string): string[] {
  return ENTRIES.filter((path) => kernelOwnerOf(path) === owner && path !== ZLIB_REGISTER);
}

/** The entries with the same kernels share chunks, and so one WebAssembly instance. */
async function bundleEntries(owner: string): Promise<void> {
  const plugins = await pluginsFor(owner);
  const splitting = owner === 'index';
  await build({
    ...COMMON,
    entryPoints: entryPoints(entriesOf(owner)),
    splitting,
    plugins: [conditionalBase, ...plugins],
  });
  if (owner === 'index') await bundleMainForNode(plugins);
  if (owner === 'zlib') await bundleZlibForNode(plugins);
}

/**
 * Node takes a millisecond for each file of an import, and three to resolve "#stream-base". So it gets bundles of its
 * own, `X.node.js`, with the base in them. Each of these entries uses all of the main one, which makes that one chunk.
 * Short names save a tenth of its import, and the source map has the real ones.
 */
async function bundleMainForNode(plugins: Plugin[]): Promise<void> {
  const usingMain: Plugin = {
    name: 'using-main',
    setup(bundler) {
      bundler.onResolve({ filter: /\.node$/ }, ({ path }) => ({ path: basename(path, '.node'), namespace: 'entry' }));
      bundler.onResolve({ filter: /^main$/ }, () => ({ path: resolve('lib/index.ts'), sideEffects: true }));
      bundler.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
        contents: `import 'main'; export * from './lib/${path}.ts';`,
        resolveDir: '.',
      }));
    },
  };
  const names = entriesOf('index').map((path) => [`${path}.node`, `${path}.node`]);
  await build({ ...COMMON, entryPoints: Object.fromEntries(names), minify: true, plugins: [usingMain, ...plugins] });
}

/** latchpack/zlib/register imports Node's bundle of latchpack/zlib. */
async function bundleZlibForNode(plugins: Plugin[]): Promise<void> {
  const toNodeBundle: Plugin = {
    name: 'to-node-bundle',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\.\.\/zlib\.js$/ }, () => ({ path: '../zlib.node.js', external: true })),
  };
  await build({
    ...COMMON,
    entryPoints: { 'zlib.node': 'lib/zlib.ts', [ZLIB_REGISTER]: `lib/${ZLIB_REGISTER}.ts` },
    splitting: false,
    minify: true,
    plugins: [toNodeBundle, ...plugins],
  });
}

/**
 * Only a loader that cannot require() an ES module gets these, as Jest's cannot on Node 20. Node itself and bundlers
 * match an earlier condition in package.json, so an ordinary process has one copy of the package.
 */
async function bundleCommonJs(): Promise<void> {
  // An entry is run only when it is asked for, because latchpack/zlib/register changes node:zlib.
  const contents = ENTRIES.map((path) => `exports['${path}'] = () => require('./lib/${path}.ts');`).join('\n');
  const { outdir, ...rest } = COMMON;
  await build({
    ...rest,
    stdin: { contents, resolveDir: '.' },
    outfile: `${outdir}/cjs/all.cjs`,
    format: 'cjs',
    splitting: false,
    define: { 'import.meta.filename': '__filename' },
  });
  for (const path of ENTRIES) {
    const file = `${outdir}/cjs/${path}`;
    const up = '../'.repeat(path.split('/').length);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(
      `${file}.cjs`,
      `const entry = require('${up}cjs/all.cjs')['${path}']();\nmodule.exports = entry['module.exports'] ?? entry;\n`,
    );
    await writeFile(`${file}.d.cts`, `export * from '${up}types/${path}.js';\n`);
  }
}

export async function bundle(): Promise<void> {
  await Promise.all([
    ...Array.from(new Set(ENTRIES.map(kernelOwnerOf)), bundleEntries),
    ...Object.keys(SHARED).map(bundleShared),
    build({ ...COMMON, entryPoints: ['lib/streams/base.ts', 'lib/streams/base.browser.ts'] }),
    // A worker starts sooner from one file than from the shared chunks. It needs no source map, because its errors
    // are never shown: the calling thread does the job again.
    build({ ...COMMON, entryPoints: ['lib/threads/worker.ts'], sourcemap: false }),
    bundleCommand(COMMON),
    bundleCommonJs(),
  ]);
  await writeFile(`dist/${LATE_POOL}.js`, "export * from './pool.js';\n");
}
