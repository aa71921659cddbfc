// The tops of a stream core, and its bench. latchpack_stream_checker.v describes the vector files.
import { LatchpackError } from '../support/errors.js';
import type { FullDesign } from './design.js';
import { benchFiles, instanceText, moduleFiles, type Port, topText, wiresText } from './verilog-text.js';

type Side = 'encoder' | 'decoder';

/** A packet for a core, and what must become of it. A 'reset' packet never ends: the core is reset instead. */
interface Exchange {
  readonly input: Uint8Array;
  readonly output: Uint8Array | 'damaged' | 'reset';
}

const STREAM_PORTS: readonly Port[] = [
  ['input', 1, 'clk'],
  ['input', 1, 'rst'],
  ['input', 8, 's_axis_tdata'],
  ['input', 1, 's_axis_tvalid'],
  ['input', 1, 's_axis_tlast'],
  ['output', 1, 's_axis_tready'],
  ['output', 8, 'm_axis_tdata'],
  ['output', 1, 'm_axis_tvalid'],
  ['output', 1, 'm_axis_tlast'],
  ['input', 1, 'm_axis_tready'],
];
const PORTS_WITH_ERROR: readonly Port[] = [...STREAM_PORTS, ['output', 1, 'error']];

function portsOf(design: FullDesign, side: Side): readonly Port[] {
  return side === 'decoder' || design.encoderHasError ? PORTS_WITH_ERROR : STREAM_PORTS;
}

export function sidesOf(design: FullDesign): Side[] {
  return design.decoder ? ['encoder', 'decoder'] : ['encoder'];
}

/** What the software makes of a packet. An empty result is an error, because AXI-Stream cannot carry it. */
export function exchangeOf(design: FullDesign, side: Side, input: Uint8Array): Exchange {
  try {
    const output = side === 'encoder' ? design.encode(input) : design.decode(input);
    return { input, output: output.length > 0 ? output : 'damaged' };
  } catch (error) {
    if (error instanceof LatchpackError) return { input, output: 'damaged' };
    throw error;
  }
}

const WORD_LINES = Array.from({ length: 0x200 }, (_, word) => `${word.toString(16).padStart(3, '0')}\n`);
const MARK_LINES = { reset: '200\n', damaged: '400\n' };

function linesOf(bytes: Uint8Array, ends: boolean): string {
  return Array.from(bytes, (byte, at) => WORD_LINES[ends && at === bytes.length - 1 ? 0x100 | byte : byte]).join('');
}

export function vectorFiles(side: Side, exchanges: readonly Exchange[]): Record<string, string> {
  const inputs = exchanges.map(({ input, output }) =>
    output === 'reset' ? linesOf(input, false) + MARK_LINES.reset : linesOf(input, true),
  );
  const outputs = exchanges.map(({ output }) =>
    typeof output === 'string' ? MARK_LINES[output] : linesOf(output, true),
  );
  return { [`bench/${side}_in.hex`]: inputs.join(''), [`bench/${side}_out.hex`]: outputs.join('') };
}

/** The sample whole, and then what engineers get wrong first: one byte, a reset in mid-packet, and a packet cut short. */
export function sampleExchanges(design: FullDesign, side: Side, sample: Uint8Array): Exchange[] {
  const plain = [sample, sample.subarray(0, 1), sample.subarray(0, 200)];
  const [whole, single, start] = side === 'encoder' ? plain : plain.map((packet) => design.encode(packet));
  const exchange = (packet: Uint8Array): Exchange => exchangeOf(design, side, packet);
  // A cut may fall between two tokens, where it is no damage, so several are tried.
  const cuts = [1, 2, 3, 4, 5, 6].map((lost) => exchange(start.subarray(0, Math.max(1, start.length - lost))));
  const cut = cuts.find(({ output }) => output === 'damaged') ?? cuts[0];
  return [exchange(whole), exchange(single), { input: cut.input, output: 'reset' }, cut, exchange(start)];
}

function checkedCoreText(side: Side, corePorts: readonly Port[]): string {
  const ports: Port[] = [...PORTS_WITH_ERROR, ['output', 1, 'passed']];
  return [
    wiresText(ports, `${side}_`) + (corePorts === PORTS_WITH_ERROR ? '' : `    assign ${side}_error = 1'b0;\n`),
    instanceText(`latchpack_${side}`, side, corePorts, `${side}_`),
    instanceText(`latchpack_stream_checker #(.NAME("${side}"))`, `${side}_checker`, ports, `${side}_`),
  ].join('\n');
}

/** The Verilog of a design's cores, and of their bench. */
export function streamVerilog(design: FullDesign, sides: readonly Side[] = sidesOf(design)): Record<string, string> {
  const files: Record<string, string> = {};
  for (const side of sides) {
    const instance = design[side] ?? design.encoder;
    const innerPorts = design.encoderHasError === undefined ? undefined : PORTS_WITH_ERROR;
    const top = topText(
      `latchpack_${side}`,
      `The ${side}: ${design.title}.`,
      instance,
      portsOf(design, side),
      innerPorts,
    );
    Object.assign(files, { [`rtl/latchpack_${side}.v`]: top }, moduleFiles('rtl', [instance.module]));
  }
  const parts = Object.fromEntries(sides.map((side) => [side, checkedCoreText(side, portsOf(design, side))]));
  return { ...files, ...benchFiles('latchpack_stream_checker', parts) };
}
