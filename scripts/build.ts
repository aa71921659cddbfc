// Builds dist/: the kernels, the type declarations, and bundles, which load faster than many small files. The kernels,
// the Verilog and Chart.js are first embedded in `*.generated.ts` modules, which git ignores.
import { execFileSync } from 'node:child_process';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { buildKernels } from './build-kernels.js';
import { bundle } from './bundle.js';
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
await bundle();
