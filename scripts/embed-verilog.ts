// Puts the Verilog into a module, so that `rtlFiles` needs no file system and can be bundled for a browser.
// The build calls this, and so does Vitest before any test.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';

const FOLDER = 'lib/rtl/verilog';

export default async function embedVerilog(): Promise<void> {
  const paths = (await readdir(FOLDER, { recursive: true })).filter((path) => path.endsWith('.v')).sort();
  const sources: Record<string, string> = {};
  for (const path of paths) sources[basename(path, '.v')] = await readFile(join(FOLDER, path), 'utf8');
  const text = `export const SOURCES: Readonly<Record<string, string>> = ${JSON.stringify(sources, null, 2)};\n`;
  await writeFile('lib/rtl/sources.generated.ts', text);
}
