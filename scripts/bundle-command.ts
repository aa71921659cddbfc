// Bundles the command for a quick start. Node loads one CommonJS file in a fraction of the time that it takes for
// a graph of ES modules, and in that file a mode and its built-ins are still not run until they are used.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { fromText } from '../lib/kernels/binary-text.js';

/** Long texts that only one mode needs. In files of their own, no other mode has to scan them. */
const TEXTS = ['lib/analysis/chart-js.generated.ts', 'lib/rtl/sources.generated.ts'];

const keepingTextsApart: Plugin = {
  name: 'keeping-texts-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /\.generated\.js$/ }, ({ path }) => {
      const name = basename(path, '.js');
      const isText = TEXTS.some((text) => basename(text, '.ts') === name);
      return isText ? { path: `./${name}.cjs`, external: true } : undefined;
    });
  },
};

/** Commander loads node:child_process, and with it node:net, for subcommands that we do not have. */
const withoutSubcommands: Plugin = {
  name: 'without-subcommands',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'empty' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** Node decodes base64 natively, which saves 4 ms over the kernels' own text, whose gain is only in a download. */
const kernelsInBase64: Plugin = {
  name: 'kernels-in-base64',
  setup(bundler) {
    bundler.onLoad({ filter: /binary-text\.ts$/ }, () => ({
      contents: "export const fromText = (text) => Buffer.from(text, 'base64');",
    }));
    bundler.onLoad({ filter: /binary\.generated\.ts$/ }, async ({ path }) => {
      const binary = fromText((await import(pathToFileURL(path).href)).KERNELS_TEXT);
      return { contents: `export const KERNELS_TEXT = '${Buffer.from(binary).toString('base64')}';` };
    });
  },
};

export async function bundleCommand(common: BuildOptions): Promise<void> {
  const commonJs: BuildOptions = { ...common, format: 'cjs', splitting: false, outExtension: { '.js': '.cjs' } };
  const licence = await readFile('node_modules/commander/LICENSE', 'utf8');
  await Promise.all([
    build({ ...common, entryPoints: { cli: 'lib/cli/main.ts' } }),
    build({ ...commonJs, entryPoints: TEXTS, entryNames: '[name]' }),
    build({
      ...commonJs,
      entryPoints: ['lib/cli/command.ts'],
      packages: 'bundle',
      external: ['cli-progress'],
      plugins: [keepingTextsApart, withoutSubcommands, kernelsInBase64],
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
      footer: { js: `/* This file includes commander.\n${licence} */` },
    }),
  ]);
}
