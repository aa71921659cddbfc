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

function rangeOf(width: number): string {
  return width > 1 ? `[${width - 1}:0]` : '';
}

/** The ports' ranges and names, in columns. */
function aligned(ports: readonly Port[], prefix = ''): string[] {
  const rangeWidth = Math.max(...ports.map(([, width]) => rangeOf(width).length));
  return ports.map(([, width, name]) => `wire ${rangeOf(width).padEnd(rangeWidth)} ${prefix}${name}`);
}

/** A wire for each port but the clock, which is shared. */
export function wiresText(ports: readonly Port[], prefix: string): string {
  const own = ports.filter(([, , name]) => name !== 'clk');
  return aligned(own, prefix)
    .map((wire) => `    ${wire};\n`)
    .join('');
}

/** An instance whose ports go to the wires of `wiresText`. */
export function instanceText(head: string, name: string, ports: readonly Port[], prefix: string): string {
  const wires = connections(ports.map(([, , port]) => [port, port === 'clk' ? port : prefix + port]));
  return `    ${head} ${name} (\n${wires}\n    );\n`;
}

function moduleText(comment: string, head: string, body: string): string {
  return `// ${comment}\n\n\`timescale 1ns / 1ps\n\`default_nettype none\n\nmodule ${head};\n\n${body}\nendmodule\n\n\`default_nettype wire\n`;
}

/** A module that only sets another's parameters. If that has more ports, its other inputs are tied to 0. */
export function topText(
  name: string,
  comment: string,
  { module, parameters }: Instance,
  ports: readonly Port[],
  innerPorts: readonly Port[] = ports,
): string {
  const declarations = aligned(ports).map((wire, at) => `    ${ports[at][0].padEnd(6)} ${wire}`);
  const values = connections(Object.entries(parameters).map(([key, value]) => [key, valueText(value)]));
  const isOuter = ([, , port]: Port): boolean => ports.some(([, , outer]) => outer === port);
  const wireOf = (port: Port): string => {
    const [direction, width, inner] = port;
    if (isOuter(port)) return inner;
    return direction === 'input' ? `${width}'d0` : `unused_${inner}`;
  };
  const unused = innerPorts.filter((port) => port[0] === 'output' && !isOuter(port));
  const body = [
    unused.length > 0 ? `${wiresText(unused, 'unused_')}\n` : '',
    `    ${module}${values ? ` #(\n${values}\n    )` : ''} core (\n`,
    `${connections(innerPorts.map((port) => [port[2], wireOf(port)]))}\n    );\n`,
  ];
  return moduleText(comment, `${name} (\n${declarations.join(',\n')}\n)`, body.join(''));
}

/** The given modules and all that they instantiate, as files in `folder`. */
export function moduleFiles(folder: string, modules: readonly string[]): Record<string, string> {
  const needed = new Set(modules);
  for (const module of needed) {
    for (const [, used] of SOURCES[module].matchAll(/^\s*(latchpack_\w+)\s+[#\w]/gm)) needed.add(used);
  }
  return Object.fromEntries([...needed].sort().map((module) => [`${folder}/${module}.v`, SOURCES[module]]));
}

/** A bench that clocks its parts until each has raised `NAME_passed`, and the checker that the parts use. */
export function benchFiles(checker: string, parts: Readonly<Record<string, string>>): Record<string, string> {
  const passed = Object.keys(parts).map((name) => `${name}_passed`);
  const body = `    reg clk = 1'b0;
    always #5 clk = !clk;

${Object.values(parts).join('\n')}
    always @(posedge clk) begin
        if (${passed.join(' && ')}) begin
            $display("PASS");
            $finish;
        end
    end
`;
  const comment = 'Prints PASS, or stops at the first wrong output. ../README.md says how to run it.';
  return {
    'bench/latchpack_bench.v': moduleText(comment, 'latchpack_bench', body),
    ...moduleFiles('bench', [checker]),
  };
}
