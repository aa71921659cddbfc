// Bundles the entry points into dist/.
import { type BuildOptions, build, type Plugin } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { bundleCommand } from './bundle-command.js';
import { bundleDecoder, SHARED } from './bundle-decoder.js';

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

export async function bundle(): Promise<void> {
  const decoders = ENTRIES.filter((path) => path.startsWith('decode/'));
  const others = ENTRIES.filter((path) => !decoders.includes(path));
  await Promise.all([
    // These entry points share chunks, and so one WebAssembly instance. The command would only split those further.
    build({ ...COMMON, entryPoints: entryPoints([...others, ...SHARED]), plugins: [conditionalBase] }),
    build({ ...COMMON, entryPoints: ['lib/streams/base.ts', 'lib/streams/base.browser.ts'] }),
    bundleCommand(COMMON),
  ]);
  for (const path of decoders) await bundleDecoder(path);
}
