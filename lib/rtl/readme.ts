// The README that goes with a design.
import type { FullDesign } from './design.js';
import { sidesOf } from './stream-bench.js';

const FENCE = '```';

/** The sections that every design's README ends with. */
export function commandSections(tops: readonly string[], benchNotes: string): string {
  const eachTop = (command: (top: string) => string): string => tops.map(command).join('\n');
  return `## Simulate

Run the bench from this folder, with Icarus Verilog:

${FENCE}sh
iverilog -g2005 -o bench/run rtl/*.v bench/*.v
vvp bench/run
${FENCE}

Verilator 5 takes longer to compile, and then runs far faster:

${FENCE}sh
verilator --binary --top-module latchpack_bench -o run rtl/*.v bench/*.v
obj_dir/run
${FENCE}

It prints \`PASS\`, or stops at the first wrong output with a status that is not 0. ${benchNotes}

## Lint

${FENCE}sh
${eachTop((top) => `verilator --lint-only -Wall --top-module ${top} rtl/*.v`)}
${FENCE}

## Synthesize

\`rtl/\` is Verilog-2005 without vendor primitives, so any tool can read it. For an iCE40 HX8K with Yosys and nextpnr:

${FENCE}sh
${eachTop(
  (top) => `yosys -q -p 'synth_ice40 -top ${top} -json ${top}.json' rtl/*.v
nextpnr-ice40 --hx8k --package ct256 --json ${top}.json`,
)}
${FENCE}
`;
}

const ERROR_ROW = '| `error` | out | The decoder only: high from a bad token until the next packet starts |\n';
const DAMAGE = `
A damaged packet gives an output packet too, which ends early and should be dropped. \`error\` is high by its \
\`m_axis_tlast\`. The rest of the input packet is skipped, and the next packet is decoded as usual. A packet has no \
checksum, so damage that leaves valid tokens is not noticed.
`;
const BENCH_NOTES = `The vectors hold the sample, a packet of one byte, a reset in mid-packet and a packet that is cut \
short. Both ports stall at random. \`+source_stalls=0 +sink_stalls=0\` turns that off, so that the printed clocks are \
the core's own, and \`+seed=2\` chooses other stalls.`;

export function streamReadme(design: FullDesign): string {
  const tops = sidesOf(design).map((side) => `latchpack_${side}`);
  return `# ${design.title}

${design.decoder ? 'The tops are `latchpack_encoder` and `latchpack_decoder`' : 'The top is `latchpack_encoder`'}, in \`rtl/\`. \
latchpack wrote this folder, and its MIT licence applies.

${design.notes}

## Ports

| Port | Direction | Meaning |
| --- | --- | --- |
| \`clk\` | in | The clock. Everything happens at its rising edge. |
| \`rst\` | in | The reset: synchronous, active high, and needed for one clock |
| \`s_axis_tdata[7:0]\`, \`s_axis_tvalid\`, \`s_axis_tlast\` | in | AXI-Stream packets in |
| \`s_axis_tready\` | out | |
| \`m_axis_tdata[7:0]\`, \`m_axis_tvalid\`, \`m_axis_tlast\` | out | AXI-Stream packets out |
| \`m_axis_tready\` | in | |
${design.decoder ? ERROR_ROW : ''}
One packet in gives one packet out, and each packet stands alone. The next is taken once the output packet has left. \
No output depends on an input of the same clock.
${design.decoder ? DAMAGE : ''}
${commandSections(tops, BENCH_NOTES)}`;
}
