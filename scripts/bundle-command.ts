// Bundles the command for a quick start. Node loads one CommonJS file in a fraction of the time that it takes for
// a graph of ES modules. A mode's code is in that file too, but runs only when the mode is selected.
import { readFile } from 'node:fs/promises';
import { sep } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

/** Puts an empty module in the place of what one file imports. */
function leavingOut(importer: RegExp, imported: RegExp): Plugin {
  return {
    name: 'leaving-out',
    setup(bundler) {
      bundler.onResolve({ filter: imported }, (request) =>
        importer.test(request.importer.replaceAll(sep, '/')) ? { path: 'empty', namespace: 'empty' } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
    },
  };
}

/** Commander loads node:child_process, and with it node:net, for subcommands that we do not have. */
const withoutSubcommands = leavingOut(/\/commander\//, /^node:child_process$/);

export async function bundleCommand(common: BuildOptions): Promise<void> {
  const licence = await readFile('node_modules/commander/LICENSE', 'utf8');
  const bundle = (entry: string): Promise<unknown> =>
    build({
      ...common,
      entryPoints: [entry],
      format: 'cjs',
      splitting: false,
      outExtension: { '.js': '.cjs' },
      packages: 'bundle',
      external: ['cli-progress'],
      plugins: [withoutSubcommands],
      define: { 'import.meta.filename': '__filename' },
      banner: { js: `'use strict';` },
      footer: { js: `/* This file includes commander.\n${licence} */` },
    });
  await Promise.all([build({ ...common, entryPoints: { cli: 'lib/cli/main.ts' } }), bundle('lib/cli/command.ts')]);
}
