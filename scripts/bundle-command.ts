// Bundles the command for a quick start. Node loads CommonJS in a fraction of the time that it takes for ES modules,
// but esbuild splits only those into chunks. So the chunks are made first, and then converted one by one.
import { type BuildOptions, build } from 'esbuild';

export async function bundleCommand(common: BuildOptions): Promise<void> {
  const outdir = `${common.outdir}/command`;
  const files = { outdir, outExtension: { '.js': '.cjs' }, minify: true };
  const { metafile } = await build({
    ...common,
    ...files,
    entryPoints: ['lib/cli/command.ts'],
    // The global `performance` would load a dozen of Node's modules.
    define: { 'import.meta.filename': '__filename', 'performance.now': 'millisecondsUp' },
    metafile: true,
  });
  await Promise.all([
    build({ ...common, entryPoints: { cli: 'lib/cli/main.ts' } }),
    build({
      ...common,
      ...files,
      entryPoints: Object.keys(metafile.outputs).filter((path) => path.endsWith('.cjs')),
      allowOverwrite: true,
      bundle: false,
      splitting: false,
      format: 'cjs',
      supported: { 'dynamic-import': false },
      banner: { js: `'use strict';const millisecondsUp = () => 1000 * process.uptime();` },
    }),
  ]);
}
