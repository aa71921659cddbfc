// Builds dist/: the kernels, the type declarations, and bundles, which load faster than many small files.
import { execFileSync } from 'node:child_process';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';
import { buildKernels } from './build-kernels.js';
import embedVerilog from './embed-verilog.js';

/** The HTML report carries its plotting library, so users need not install it. */
async function embedChartJs(): Promise<void> {
  const script = await readFile('node_modules/chart.js/dist/chart.umd.min.js', 'utf8');
  const licence = await readFile('node_modules/chart.js/LICENSE.md', 'utf8');
  const text = `/* ${licence} */\n${script.replace(/\/\/# sourceMappingURL=.*/, '')}`;
  await writeFile('lib/analysis/chart-js.generated.ts', `export const CHART_JS: string = ${JSON.stringify(text)};\n`);
}

await rm('dist', { recursive: true, force: true });
await Promise.all([buildKernels(), embedChartJs(), embedVerilog()]);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
const common: BuildOptions = {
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
// The entry points share chunks, and so one WebAssembly instance. The command would only split those further.
await build({ ...common, entryPoints: ['lib/index.ts', 'lib/web.ts', 'lib/hardware.ts'] });
await build({ ...common, entryPoints: { cli: 'lib/cli/main.ts' } });
