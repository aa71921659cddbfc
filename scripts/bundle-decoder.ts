// Builds a `latchpack/decode/*` entry. A browser downloads all of it, so it is made as small as it can be.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { minify } from 'terser';
import { compileKernels, moduleOf } from './build-kernels.js';
import { blanked } from './source-maps.js';

/** A small decoder has its own copy of all else, but a thread has one class of errors and one time budget. */
export const SHARED: readonly string[] = ['support/errors', 'core/time-budget'];

/** Callers, the platform or the shared modules know these by name, and Terser cannot tell that. */
const PUBLIC_PROPERTIES = ['bytesIn', 'bytesOut', 'stats', 'pull', 'enter', 'leave', 'isSpent', 'wait'];

/** No bundler drops an unused member of an object or a class, so the largest of them are cut from the sources. */
const UNUSED: readonly RegExp[] = [
  // These serve the command, the hardware engine, encoders and threads.
  /^ +(help|unit|noCircuit|noRawFormat|stretchBytes|decodesSlowly|save|restore): .*,$|^ +write: \(settings\).*,$/gm,
  // These serve the flushes of EncoderStream.
  /^ +(this\.#)?queue(\?\.on\w+\(\)| = queue);$/gm,
  // These serve threads.
  /^( +)(save|restore)\(.*\{$[\s\S]*?^\1\},?$/gm,
  // Without its import, the flag is a constant that the build defines.
  /^import \{ IS_SMALL_BUNDLE \}.*$/gm,
];

function smallSources(kernels: Uint8Array): Plugin {
  return {
    name: 'small-sources',
    setup(bundler) {
      for (const shared of SHARED) {
        const filter = new RegExp(`/${basename(shared)}\\.js$`);
        bundler.onResolve({ filter }, () => ({ path: `../${shared}.js`, external: true }));
      }
      bundler.onLoad({ filter: /binary\.generated\.ts$/ }, () => ({ contents: moduleOf(kernels), loader: 'ts' }));
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        const contents = UNUSED.reduce((text, pattern) => text.replace(pattern, blanked), source);
        return { contents, loader: 'ts' };
      });
    },
  };
}

/** Cuts from a bundle each method that nothing else in it names. */
function withoutUnusedMethods(text: string): string {
  return text.replace(/^ {2}(\w+)\(.*\{\n(?: {4}.*\n)* {2}\},?$/gm, (method, name) =>
    name === 'constructor' || text.includes(`.${name}`) ? method : blanked(method),
  );
}

function namesIn(kernels: Uint8Array<ArrayBuffer>): string[] {
  const module = new WebAssembly.Module(kernels);
  const imported = WebAssembly.Module.imports(module).flatMap((each) => [each.module, each.name]);
  return [...imported, ...WebAssembly.Module.exports(module).map(({ name }) => name)];
}

/** It gets the kernels that the file of the same path under lib/kernels/assembly exports, and no others. */
export async function bundleDecoder(path: string): Promise<void> {
  const kernels = await compileKernels(`${path}.ts`);
  const outfile = `dist/${path}.js`;
  const { outputFiles } = await build({
    entryPoints: [`lib/${path}.ts`],
    outfile,
    sourcemap: 'external',
    sourcesContent: false,
    bundle: true,
    format: 'esm',
    write: false,
    define: { IS_SMALL_BUNDLE: 'true' },
    minifySyntax: true,
    plugins: [smallSources(kernels)],
  });
  const [{ text: firstMap }, { text }] = outputFiles;
  // A property that is also spelt in a string, as every option is, may be looked up by that string.
  const spelt = Array.from(text.matchAll(/"(\w+)"/g), ([, name]) => name);
  const reserved = [...PUBLIC_PROPERTIES, ...namesIn(kernels), ...spelt];
  const { code, map } = await minify(withoutUnusedMethods(text), {
    module: true,
    // Inlining a variable into a spread would repeat keys, which the user's bundler warns about.
    compress: { passes: 2, pure_getters: true, reduce_vars: false },
    mangle: { properties: { reserved } },
    sourceMap: { content: firstMap, url: `${basename(outfile)}.map` },
  });
  await mkdir(dirname(outfile), { recursive: true });
  await writeFile(outfile, code as string);
  await writeFile(`${outfile}.map`, map as string);
}
