// Compiles lib/kernels/assembly to WebAssembly. That takes most of a build, so results are kept by their sources' hash.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join, normalize } from 'node:path';

const GAP_BYTES = 64;
const SOURCES = 'lib/kernels/assembly';
const CACHE = 'node_modules/.cache/latchpack';
const FLAGS = '--noAssert --runtime stub --enable simd --zeroFilledMemory --use abort=';

interface Compiled {
  readonly binary: Uint8Array<ArrayBuffer>;
  /** The address of the gap after each area. */
  readonly gaps: Record<string, number>;
}

/** Changes a source file on its way to the compiler, as `npm run mutate` does. */
type Rewrite = (source: string, path: string) => string;

/** Gives the text of `entry` and of all that it imports, by path. */
async function readSources(entry: string, rewrite: Rewrite): Promise<Map<string, string>> {
  const sources = new Map([[entry, '']]);
  for (const path of sources.keys()) {
    const source = rewrite(await readFile(path, 'utf8'), path);
    sources.set(path, source);
    for (const [, target] of source.matchAll(/(?:from|import) '(\.[^']*)'/g)) {
      const imported = join(dirname(path), `${target}.ts`);
      if (!sources.has(imported)) sources.set(imported, '');
    }
  }
  return sources;
}

async function compile(
  args: readonly string[],
  sources: ReadonlyMap<string, string>,
  hasGaps: boolean,
): Promise<Compiled> {
  const { dropZeroSegments, inlineComments, leavingGaps } = await import('./compiler-plugins.js');
  const { default: asc } = await import('assemblyscript/asc');
  let binary = new Uint8Array();
  const gaps = {};
  const { error } = await asc.main([...args, '--outFile', 'kernels.wasm'], {
    stderr: process.stderr,
    transforms: [inlineComments, dropZeroSegments, ...(hasGaps ? [leavingGaps(gaps, GAP_BYTES)] : [])],
    readFile: (name) => sources.get(normalize(name)) ?? null,
    writeFile(_name, contents) {
      if (contents instanceof Uint8Array) binary = new Uint8Array(contents);
    },
  });
  if (error) throw error;
  return { binary, gaps };
}

function parseCompiled(text: string): Compiled {
  const { binary, gaps } = JSON.parse(text);
  return { binary: Uint8Array.from(binary), gaps };
}

async function compileOnce(
  entry: string,
  [level, ...moreFlags]: readonly string[],
  rewrite: Rewrite,
): Promise<Compiled> {
  const path = join(SOURCES, `${entry}.ts`);
  const args = [path, level, ...FLAGS.split(' '), ...moreFlags];
  const sources = await readSources(path, rewrite);
  const tools = ['node_modules/assemblyscript/package.json', 'scripts/compiler-plugins.ts'];
  const compiler = await Promise.all(tools.map((tool) => readFile(tool, 'utf8')));
  const hash = createHash('sha256').update(JSON.stringify([compiler, args, ...sources]));
  const cached = join(CACHE, `${hash.digest('hex')}.json`);
  return readFile(cached, 'utf8').then(parseCompiled, async () => {
    const compiled = await compile(args, sources, entry === 'index');
    await mkdir(CACHE, { recursive: true });
    await writeFile(`${cached}.${process.pid}`, JSON.stringify({ ...compiled, binary: [...compiled.binary] }));
    await rename(`${cached}.${process.pid}`, cached);
    return compiled;
  });
}

/** An entry point such as `decode/lzss` has kernels of its own if a file of that name lists them. */
export function hasOwnKernels(entry: string): boolean {
  return existsSync(join(SOURCES, `${entry}.ts`));
}

/** Gives the WebAssembly of the kernels that an entry point has as its own. */
export async function compileKernels(entry: string): Promise<Uint8Array<ArrayBuffer>> {
  // A small decoder is downloaded, and its hot functions are inlined by hand anyway.
  const shrinkLevel = entry.startsWith('decode/') ? '1' : '0';
  return (await compileOnce(entry, ['-O3', '--shrinkLevel', shrinkLevel], (source) => source)).binary;
}

/** Compiles all the kernels, with gaps for canaries. */
export function compileAllKernels(mutate: Rewrite = (source) => source, level: string = '-O3'): Promise<Compiled> {
  // Function names cost 1% of the binary, and let any profiler say which kernel is hot.
  return compileOnce('index', [level, '--debug'], mutate);
}

/** The text of lib/kernels/binary.generated.ts. */
export function moduleOf(binary: Uint8Array): string {
  return `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`;
}

/** Two modules that git ignores, by path: the kernels, and for the tests a map of their gaps. */
export function generatedModules({ binary, gaps }: Compiled): Record<string, string> {
  const map = `export const GAP_BYTES = ${GAP_BYTES};\nexport const GAPS = ${JSON.stringify(gaps, null, 2)};\n`;
  return { 'lib/kernels/binary.generated.ts': moduleOf(binary), 'spec/support/gaps.generated.ts': map };
}

export async function buildKernels(): Promise<void> {
  for (const [path, text] of Object.entries(generatedModules(await compileAllKernels()))) await writeFile(path, text);
}
