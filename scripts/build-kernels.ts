// Compiles lib/kernels/assembly to WebAssembly. That takes most of a build, so results are kept by their sources' hash.
import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join, normalize } from 'node:path';
import type { MemorySegment, Program } from 'assemblyscript';
import type { Transform } from 'assemblyscript/asc';
import { toText } from '../lib/kernels/binary-text.js';
import { GAP_BYTES, type Gaps, gapFinder, withGaps } from './kernel-gaps.js';

const SOURCES = 'lib/kernels/assembly';
const CACHE = 'node_modules/.cache/latchpack';
const FLAGS = '--noAssert --runtime stub --enable simd --zeroFilledMemory --use abort=';

export interface Compiled {
  readonly binary: Uint8Array<ArrayBuffer>;
  readonly gaps: Gaps;
}

/** Changes a source file on its way to the compiler. */
type Rewrite = (source: string, path: string) => string;

/** Gives the text of `entry` and of all that it imports, by path. */
async function readSources(entry: string, rewrite: Rewrite): Promise<Map<string, string>> {
  const sources = new Map([[entry, '']]);
  for (const path of sources.keys()) {
    const source = rewrite(await readFile(path, 'utf8'), path);
    // A decorator on a function is not TypeScript, so the sources spell it as a comment that the linter can read.
    sources.set(path, source.replaceAll(/^ *\/\/ @inline$/gm, '@inline'));
    for (const [, target] of source.matchAll(/(?:from|import) '(\.[^']*)'/g)) {
      const imported = join(dirname(path), `${target}.ts`);
      if (!sources.has(imported)) sources.set(imported, '');
    }
  }
  return sources;
}

/**
 * The compiler would copy every reserved area, some 130 MB of zeros, into its optimizer, which then drops them.
 * Dropping them first gives the same binary in much less time.
 */
const dropZeroSegments = {
  afterInitialize({ module }: Program) {
    const setMemory = module.setMemory.bind(module);
    const hasData = ({ buffer }: MemorySegment) => !Buffer.alloc(buffer.length).equals(buffer);
    module.setMemory = (initial, maximum, segments, ...rest) =>
      setMemory(initial, maximum, segments.filter(hasData), ...rest);
  },
} as Transform;

async function compile(args: readonly string[], sources: ReadonlyMap<string, string>): Promise<Compiled> {
  const { default: asc } = await import('assemblyscript/asc');
  let binary = new Uint8Array();
  const gaps: Gaps = {};
  const { error } = await asc.main([...args, '--outFile', 'kernels.wasm'], {
    stderr: process.stderr,
    transforms: [dropZeroSegments, gapFinder(gaps)],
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
  const path = join(SOURCES, entry);
  const args = [path, level, ...FLAGS.split(' '), ...moreFlags];
  const sources = await readSources(path, rewrite);
  const compiler = await readFile('node_modules/assemblyscript/package.json', 'utf8');
  const hash = createHash('sha256').update(JSON.stringify([compiler, args, ...sources]));
  const cached = join(CACHE, `${hash.digest('hex')}.json`);
  return readFile(cached, 'utf8').then(parseCompiled, async () => {
    const compiled = await compile(args, sources);
    await mkdir(CACHE, { recursive: true });
    await writeFile(`${cached}.${process.pid}`, JSON.stringify({ ...compiled, binary: [...compiled.binary] }));
    await rename(`${cached}.${process.pid}`, cached);
    return compiled;
  });
}

/** Gives the WebAssembly of the kernels that `entry` exports. */
export async function compileKernels(entry: string): Promise<Uint8Array<ArrayBuffer>> {
  return (await compileOnce(entry, ['-O3'], (source) => source)).binary;
}

/** Compiles all the kernels, with gaps for canaries. */
export function compileAllKernels(mutate: Rewrite = (source) => source, level: string = '-O3'): Promise<Compiled> {
  // Function names cost 1% of the binary, and let any profiler say which kernel is hot.
  return compileOnce('index.ts', [level, '--debug'], (source, path) => withGaps(mutate(source, path)));
}

/** The text of lib/kernels/binary.generated.ts. */
export function moduleOf(binary: Uint8Array): string {
  return `export const KERNELS_TEXT: string = ${JSON.stringify(toText(binary))};\n`;
}

/** Two modules that git ignores, by path: the kernels, and for the tests a map of their gaps. */
export function generatedModules({ binary, gaps }: Compiled): Record<string, string> {
  const map = `export const GAP_BYTES = ${GAP_BYTES};\nexport const GAPS = ${JSON.stringify(gaps, null, 2)};\n`;
  return { 'lib/kernels/binary.generated.ts': moduleOf(binary), 'spec/support/gaps.generated.ts': map };
}

export async function buildKernels(): Promise<void> {
  for (const [path, text] of Object.entries(generatedModules(await compileAllKernels()))) await writeFile(path, text);
}
