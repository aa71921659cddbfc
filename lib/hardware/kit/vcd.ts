// A waveform in the Value Change Dump format of IEEE 1364. A clock lasts 10 ns, and rises at its start.
import type { Circuit } from './circuit.js';

// biome-ignore lint/suspicious/noExplicitAny: a waveform shows the ports of any circuit
export type AnyCircuit = Circuit<any, any>;

const CLOCK_ID = '!';

interface Variable {
  readonly id: string;
  readonly width: number;
  shown: number;
}

type Probe = readonly [variable: Variable, read: () => number];

/** What the ports carried in the clock being recorded. */
interface Ports {
  input: Record<string, unknown> | undefined;
  output: Record<string, unknown> | undefined;
  ready: boolean;
}

/** Records one circuit's clocks: its registers before each, and its ports during it. */
export interface Recorder {
  readonly scope: string;
  before(): void;
  after(input: unknown, output: unknown): void;
}

function idOf(index: number): string {
  return String.fromCharCode(33 + (index % 94)) + (index >= 94 ? idOf(Math.floor(index / 94) - 1) : '');
}

function portSignals(circuit: AnyCircuit, ports: Ports): [string, number, () => number][] {
  const fields = (side: 'input' | 'output'): [string, number, () => number][] =>
    Object.entries(circuit[`${side}Widths`]).map(([field, width]) => [
      `${side}.${field}`,
      width,
      () => Number(ports[side]?.[field] ?? 0),
    ]);
  return [
    ['input.valid', 1, () => Number(ports.input !== undefined)],
    ['input.ready', 1, () => Number(ports.ready)],
    ...fields('input'),
    ['output.valid', 1, () => Number(ports.output !== undefined)],
    ...fields('output'),
  ];
}

export class VcdWriter {
  /** What has been recorded and not yet taken. */
  text = '';
  readonly #variables = new Map<string, Variable>();
  readonly #scopes: string[] = [];
  #clocks = 0;
  #hasHeader = false;

  /**
   * Circuits that take turns share one time line. The variables are fixed at the first clock, so a
   * circuit that comes later, for the next frame, takes over those that have its names and widths.
   */
  attach(circuit: AnyCircuit, withArrays: boolean, scope = this.#newScope(circuit.name)): Recorder {
    const ports: Ports = { input: undefined, output: undefined, ready: false };
    const portProbes = portSignals(circuit, ports).flatMap(([name, width, read]) =>
      this.#probe(`${scope}.${name}`, width, read),
    );
    const registerProbes = circuit.top.clock.signals.flatMap((signal) => {
      const name = `${scope}.${signal.name}`;
      if (signal.length === 1) return this.#probe(name, signal.width, () => signal.at(0));
      return Array.from({ length: withArrays ? signal.length : 0 }, (_, cell) =>
        this.#probe(`${name}_${cell}`, signal.width, () => signal.at(cell)),
      ).flat(1);
    });
    return {
      scope,
      before: () => {
        this.begin();
        ports.ready = circuit.inputReady;
        this.text += `#${10 * this.#clocks}\n1${CLOCK_ID}\n`;
        this.#sample(registerProbes);
      },
      after: (input, output) => {
        Object.assign(ports, { input, output });
        this.#sample(portProbes);
        this.text += `#${10 * this.#clocks++ + 5}\n0${CLOCK_ID}\n`;
      },
    };
  }

  /** Writes the declarations, unless that has been done. */
  begin(): void {
    if (this.#hasHeader) return;
    this.#hasHeader = true;
    const lines = ['$version latchpack $end', '$timescale 1ns $end', '$scope module top $end'];
    lines.push(`$var wire 1 ${CLOCK_ID} clk $end`);
    this.#declare([...this.#variables], lines);
    this.text += `${lines.join('\n')}\n$upscope $end\n$enddefinitions $end\n`;
  }

  #newScope(name: string): string {
    if (this.#hasHeader) return name;
    const twins = this.#scopes.filter((each) => each === name).length;
    this.#scopes.push(name);
    return twins === 0 ? name : `${name}_${twins + 1}`;
  }

  #declare(variables: [string, Variable][], lines: string[]): void {
    const inner = new Map<string, [string, Variable][]>();
    for (const [path, variable] of variables) {
      const [scope, ...rest] = path.split('.');
      if (rest.length === 0) lines.push(`$var wire ${variable.width} ${variable.id} ${path} $end`);
      else if (inner.has(scope)) inner.get(scope)?.push([rest.join('.'), variable]);
      else inner.set(scope, [[rest.join('.'), variable]]);
    }
    for (const [scope, members] of inner) {
      lines.push(`$scope module ${scope} $end`);
      this.#declare(members, lines);
      lines.push('$upscope $end');
    }
  }

  #probe(path: string, width: number, read: () => number): Probe[] {
    const isNew = !this.#hasHeader && !this.#variables.has(path);
    if (isNew) this.#variables.set(path, { id: idOf(this.#variables.size + 1), width, shown: -1 });
    const variable = this.#variables.get(path);
    return variable?.width === width ? [[variable, read]] : [];
  }

  #sample(probes: readonly Probe[]): void {
    for (const [variable, read] of probes) {
      const value = read();
      if (value === variable.shown) continue;
      variable.shown = value;
      this.text += variable.width === 1 ? `${value}${variable.id}\n` : `b${value.toString(2)} ${variable.id}\n`;
    }
  }
}
