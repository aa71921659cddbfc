// Compiles lib/kernels/assembly to WebAssembly and embeds it in a module that git ignores.
import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const ENTRY = 'lib/kernels/assembly/index.ts';
const OUTPUT = 'lib/kernels/binary.generated.ts';
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --zeroFilledMemory --use abort=';

/** A decorator on a function is not TypeScript, so the sources spell it as a comment that the linter can read. */
async function readSource(name: string, baseDir: string): Promise<string | null> {
  const source = await readFile(resolve(baseDir, name), 'utf8').catch(() => null);
  return source?.replaceAll(/^ *\/\/ @inline$/gm, '@inline') ?? null;
}

export async function buildKernels(): Promise<void> {
  let binary: Uint8Array = new Uint8Array();
  // Function names cost 1% of the binary, and let any profiler say which kernel is hot.
  const { error } = await asc.main([ENTRY, '--outFile', 'kernels.wasm', '--debug', ...FLAGS.split(' ')], {
    stderr: process.stderr,
    readFile: readSource,
    writeFile(_name, contents) {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  await writeFile(OUTPUT, `export const KERNELS_BASE64: string = '${base64}';\n`);
}
