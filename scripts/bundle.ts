// Bundles the entry points into dist/.
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, posix } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { compileKernels, hasOwnKernels, moduleOf } from './build-kernels.js';
import { bundleCommand } from './bundle-command.js';

/** Each entry point's path in lib/ and in dist/, without its suffix. */
const ENTRIES: readonly string[] = Object.values(manifest.exports).flatMap((target) =>
  typeof target === 'string' ? [] : target.default.slice('./dist/'.length, -'.js'.length),
);

/** An entry with its own kernels has its own copy of all else, but a thread has one class of errors and one time budget. */
const SHARED: readonly string[] = ['support/errors', 'core/time-budget'];
/** latchpack/zlib shares only the pool, which it loads late. It throws Node's errors, and each file would slow its import. */
const SHARED_WITH_ZLIB: readonly string[] = ['threads/threaded-runner'];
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
      for (const shared of owner === 'zlib' ? SHARED_WITH_ZLIB : SHARED) {
        const path = `./${posix.relative(dirname(owner), shared)}.js`;
        const filter = new RegExp(`/${basename(shared)}\\.js$`);
        bundler.onResolve({ filter }, () => ({ path, external: true }));
      }
    },
  };
}

/** The entries with the same kernels share chunks, and so one WebAssembly instance. */
async function bundleEntries(owner: string): Promise<void> {
  const paths = ENTRIES.filter((path) => kernelOwnerOf(path) === owner && path !== ZLIB_REGISTER);
  const isMain = owner === 'index';
  await build({
    ...COMMON,
    entryPoints: entryPoints(isMain ? [...paths, ...SHARED, ...SHARED_WITH_ZLIB] : paths),
    splitting: isMain,
    plugins: isMain ? [conditionalBase] : [conditionalBase, await withOwnKernels(owner)],
  });
}

/**
 * Under Node, latchpack/zlib is one file with the streams' base in it, because resolving "#stream-base" would take a
 * fifth of its first call. latchpack/zlib/register imports that file.
 */
async function bundleZlibForNode(): Promise<void> {
  const toNodeBundle: Plugin = {
    name: 'to-node-bundle',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\.\.\/zlib\.js$/ }, () => ({ path: '../zlib.node.js', external: true })),
  };
  await build({
    ...COMMON,
    entryPoints: { 'zlib.node': 'lib/zlib.ts', [ZLIB_REGISTER]: `lib/${ZLIB_REGISTER}.ts` },
    splitting: false,
    plugins: [toNodeBundle, await withOwnKernels('zlib')],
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
    build({ ...COMMON, entryPoints: ['lib/streams/base.ts', 'lib/streams/base.browser.ts'] }),
    // A worker starts sooner from one file than from the shared chunks. It needs no source map, because its errors
    // are never shown: the calling thread does the job again.
    build({ ...COMMON, entryPoints: ['lib/threads/worker.ts'], sourcemap: false }),
    bundleCommand(COMMON),
    bundleCommonJs(),
  ]);
  // By now its kernels have been compiled.
  await bundleZlibForNode();
}
