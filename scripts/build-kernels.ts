// Compiles lib/kernels/assembly to WebAssembly. That takes most of a build, so results are kept by their sources' hash.
import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { toText } from '../lib/kernels/binary-text.js';

const SOURCES = 'lib/kernels/assembly';
const CACHE = 'node_modules/.cache/latchpack';
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --zeroFilledMemory --use abort=';

/** A decorator on a function is not TypeScript, so the sources spell it as a comment that the linter can read. */
async function readSource(name: string, baseDir: string): Promise<string | null> {
  const source = await readFile(resolve(baseDir, name), 'utf8').catch(() => null);
  return source?.replaceAll(/^ *\/\/ @inline$/gm, '@inline') ?? null;
}

/** Covers the entry, all that it imports, the flags and the compiler's version. */
async function hashOf(entry: string, flags: readonly string[]): Promise<string> {
  const hash = createHash('sha256').update(flags.join(' '));
  hash.update(await readFile('node_modules/assemblyscript/package.json'));
  const paths = new Set([entry]);
  for (const path of paths) {
    const source = await readFile(path, 'utf8');
    hash.update(source);
    for (const [, target] of source.matchAll(/(?:from|import) '(\.[^']*)'/g))
      paths.add(join(dirname(path), `${target}.ts`));
  }
  return hash.digest('hex');
}

async function compile(entry: string, flags: readonly string[]): Promise<Uint8Array> {
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main([entry, '--outFile', 'kernels.wasm', ...flags], {
    stderr: process.stderr,
    readFile: readSource,
    writeFile(_name, contents) {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error) throw error;
  return binary;
}

/** Gives the WebAssembly of the kernels that `entry` exports. */
export async function compileKernels(entry: string, ...moreFlags: string[]): Promise<Uint8Array<ArrayBuffer>> {
  const [path, flags] = [join(SOURCES, entry), [...FLAGS.split(' '), ...moreFlags]];
  const cached = join(CACHE, `${await hashOf(path, flags)}.wasm`);
  return readFile(cached).catch(async () => {
    const compiled = Buffer.from(await compile(path, flags));
    await mkdir(CACHE, { recursive: true });
    await writeFile(`${cached}.${process.pid}`, compiled);
    await rename(`${cached}.${process.pid}`, cached);
    return compiled;
  });
}

/** The text of lib/kernels/binary.generated.ts. */
export function moduleOf(binary: Uint8Array): string {
  return `export const KERNELS_TEXT: string = ${JSON.stringify(toText(binary))};\n`;
}

/** Embeds all the kernels in a module that git ignores. */
export async function buildKernels(): Promise<void> {
  // Function names cost 1% of the binary, and let any profiler say which kernel is hot.
  await writeFile('lib/kernels/binary.generated.ts', moduleOf(await compileKernels('index.ts', '--debug')));
}
