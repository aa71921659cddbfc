// Writes the little Verilog that depends on the options, and finds the hand-written modules that it needs.
import type { Instance, PackedWords, ParameterValue } from './core.js';
import { SOURCES } from './sources.generated.js';

export type Port = readonly [direction: 'input' | 'output', width: number, name: string];

const BITS_PER_LINE = 256;

/** A long vector is a concatenation of short literals, because tools limit a literal's width. */
function vectorText({ width, words }: PackedWords): string {
  const wordsPerLine = Math.max(1, Math.floor(BITS_PER_LINE / width));
  const lines: string[] = [];
  for (let start = 0; start < words.length; start += wordsPerLine) {
    const count = Math.min(wordsPerLine, words.length - start);
    let value = 0n;
    for (let at = start + count - 1; at >= start; at--) value = (value << BigInt(width)) | BigInt(words[at]);
    lines.unshift(`${count * width}'h${value.toString(16).padStart(Math.ceil((count * width) / 4), '0')}`);
  }
  return lines.length === 1 ? lines[0] : `{\n${lines.map((line) => `            ${line}`).join(',\n')}\n        }`;
}

function valueText(value: ParameterValue): string | undefined {
  if (typeof value === 'number') return String(value);
  const vector = value instanceof Uint8Array ? { width: 8, words: value } : value;
  return vector.words.length > 0 ? vectorText(vector) : undefined;
}

function connections(pairs: readonly (readonly [name: string, value: string | undefined])[]): string {
  const given = pairs.filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `        .${name}(${value})`).join(',\n');
}

export function rangeOf(width: number): string {
  return width > 1 ? `[${width - 1}:0]` : '';
}

/** An instance whose ports go to the wires of the same names, after `prefix`. The clock is shared. */
export function instanceText(head: string, name: string, ports: readonly Port[], prefix = ''): string {
  const wires = connections(ports.map(([, , port]) => [port, port === 'clk' ? port : prefix + port]));
  return `    ${head} ${name} (\n${wires}\n    );\n`;
}

export function moduleText(comment: string, head: string, body: string): string {
  return `// ${comment}\n\n\`default_nettype none\n\nmodule ${head};\n\n${body}\nendmodule\n\n\`default_nettype wire\n`;
}

/** A module that only sets another's parameters. */
export function topText(
  name: string,
  comment: string,
  { module, parameters }: Instance,
  ports: readonly Port[],
): string {
  const rangeWidth = Math.max(...ports.map(([, width]) => rangeOf(width).length));
  const declarations = ports.map(
    ([direction, width, port]) => `    ${direction.padEnd(6)} wire ${rangeOf(width).padEnd(rangeWidth)} ${port}`,
  );
  const values = connections(Object.entries(parameters).map(([key, value]) => [key, valueText(value)]));
  const instance = instanceText(values ? `${module} #(\n${values}\n    )` : module, 'core', ports);
  return moduleText(comment, `${name} (\n${declarations.join(',\n')}\n)`, instance);
}

/** The given modules and all that they instantiate, as files in `folder`. */
export function moduleFiles(folder: string, modules: readonly string[]): Record<string, string> {
  const needed = new Set(modules);
  for (const module of needed) {
    for (const [, used] of SOURCES[module].matchAll(/^\s*(latchpack_\w+)\s+[#\w]/gm)) needed.add(used);
  }
  return Object.fromEntries([...needed].sort().map((module) => [`${folder}/${module}.v`, SOURCES[module]]));
}
