// Bundles the entry points into dist/.
import { type BuildOptions, build, type Plugin } from 'esbuild';

const ENTRIES = ['lib/index.ts', 'lib/web.ts', 'lib/hardware.ts'];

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

export async function bundle(): Promise<void> {
  await Promise.all([
    // The entry points share chunks, and so one WebAssembly instance. The command would only split those further.
    build({ ...COMMON, entryPoints: ENTRIES, plugins: [conditionalBase] }),
    build({ ...COMMON, entryPoints: ['lib/streams/base.ts', 'lib/streams/base.browser.ts'] }),
    build({ ...COMMON, entryPoints: { cli: 'lib/cli/main.ts' } }),
  ]);
}
