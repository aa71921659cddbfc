// A bench that holds a circuit with token ports to its model, clock by clock.
// latchpack_clock_checker.v describes the vector files.
import { randomWords } from '../analysis/vectors/rig.js';
import { bitsOf, type Circuit, type PortWidths } from '../hardware/kit/circuit.js';
import { benchFiles, instanceText, type Port, wiresText } from './verilog-text.js';

type AnyCircuit = Circuit<object, object>;

/** A top, `latchpack_NAME`, whose ports are its model's fields. */
export interface ClockedTop {
  readonly name: string;
  /** A model as it is after a reset. */
  create(): AnyCircuit;
  /** What the model is offered, in order. */
  readonly inputs: readonly object[];
}

export interface Stalls {
  /** The percentage of clocks in which each port stalls. */
  readonly percent: number;
  readonly seed: number;
}

/** Where the first run of a bench is cut off by a reset, if it has that many inputs. */
const INPUTS_BEFORE_RESET = 40;

function fieldPorts(direction: Port[0], prefix: string, widths: PortWidths): Port[] {
  return Object.entries(widths).map(([field, width]) => [direction, width, `${prefix}_${field}`]);
}

export function portsOf({ inputWidths, outputWidths }: Pick<AnyCircuit, 'inputWidths' | 'outputWidths'>): Port[] {
  return [
    ['input', 1, 'clk'],
    ['input', 1, 'rst'],
    ...fieldPorts('input', 's', inputWidths),
    ['input', 1, 's_valid'],
    ['output', 1, 's_ready'],
    ...fieldPorts('output', 'm', outputWidths),
    ['output', 1, 'm_valid'],
    ['input', 1, 'm_ready'],
  ];
}

/** The flags and then the fields, the first in the top bits. */
function wordText(flags: readonly boolean[], widths: PortWidths, fieldOf: (name: string) => number): string {
  const start = flags.reduce((word, flag) => 2 * word + Number(flag), 0);
  const word = Object.entries(widths).reduce(
    (sum, [name, width]) => sum * 2 ** width + (fieldOf(name) % 2 ** width),
    start,
  );
  return word.toString(16).padStart(Math.ceil((flags.length + bitsOf(widths)) / 4), '0');
}

function fieldsOf(value: object | undefined): (name: string) => number {
  return (name) => Number((value as Record<string, unknown> | undefined)?.[name] ?? 0);
}

/** The lines for a reset, and for the clocks until the inputs are taken, or with `drains` until all has come out. */
function* runLines(circuit: AnyCircuit, inputs: readonly object[], drains: boolean, stalls: Stalls): Generator<string> {
  const { inputWidths, outputWidths } = circuit;
  const random = randomWords(stalls.seed);
  yield `${wordText([true, false, false], inputWidths, () => 0)} 0\n`;
  for (let sent = 0; sent < inputs.length || (drains && !circuit.idle); ) {
    const input = random() % 100 < stalls.percent ? undefined : inputs[sent];
    const isReady = random() % 100 >= stalls.percent;
    const { taken, output } = circuit.tick(input, isReady);
    if (taken) sent++;
    // The circuit must ignore fields that are not valid, so it gets noise.
    const given = wordText([false, input !== undefined, isReady], inputWidths, input ? fieldsOf(input) : random);
    yield `${given} ${wordText([taken, output !== undefined], outputWidths, fieldsOf(output))}\n`;
  }
}

function vectorText({ create, inputs }: ClockedTop, stalls: Stalls): string {
  const cutOff = runLines(create(), inputs.slice(0, INPUTS_BEFORE_RESET), false, stalls);
  return [...cutOff, ...runLines(create(), inputs, true, stalls)].join('');
}

function checkedTopText({ name, create }: ClockedTop): string {
  const circuit = create();
  const ports = portsOf(circuit);
  const joined = (prefix: string, widths: PortWidths): string =>
    Object.keys(widths)
      .map((field) => `${name}_${prefix}_${field}`)
      .join(', ');
  const outputBits = bitsOf(circuit.outputWidths);
  return `${wiresText([...ports, ['output', 1, 'passed']], `${name}_`)}
${instanceText(`latchpack_${name}`, name, ports, `${name}_`)}
    latchpack_clock_checker #(
        .NAME("${name}"),
        .INPUT_BITS(${3 + bitsOf(circuit.inputWidths)}),
        .OUTPUT_BITS(${2 + outputBits})
    ) ${name}_checker (
        .clk(clk),
        .inputs({${name}_rst, ${name}_s_valid, ${name}_m_ready, ${joined('s', circuit.inputWidths)}}),
        .outputs({${name}_s_valid && ${name}_s_ready, ${name}_m_valid,
                  ${name}_m_valid ? {${joined('m', circuit.outputWidths)}} : ${outputBits}'d0}),
        .passed(${name}_passed)
    );
`;
}

/** The bench for these tops, with its vectors. */
export function clockBench(tops: readonly ClockedTop[], stalls: Stalls): Record<string, string> {
  const parts = Object.fromEntries(tops.map((top) => [top.name, checkedTopText(top)]));
  const vectors = tops.map((top) => [`bench/${top.name}.hex`, vectorText(top, stalls)]);
  return { ...benchFiles('latchpack_clock_checker', parts), ...Object.fromEntries(vectors) };
}
