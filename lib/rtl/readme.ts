// The README that goes with a design.
import type { PortWidths } from '../hardware/kit/circuit.js';
import type { FullDesign } from './design.js';
import { sidesOf } from './stream-bench.js';

const FENCE = '```';

/** The sections that every design's README ends with. */
function commandSections(tops: readonly string[], benchNotes: string): string {
  const eachTop = (command: (top: string) => string): string => tops.map(command).join('\n');
  return `## Simulate

Run the bench from this folder, with Icarus Verilog:

${FENCE}sh
iverilog -g2005 -s latchpack_bench -o bench/run rtl/*.v bench/*.v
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
the core's own, and \`+seed=2\` chooses other stalls. \`+record\` writes each core's output to \
\`bench/*_seen.hex\`, a packet a line.`;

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

const TOKEN_BENCH_NOTES = `The vectors have a line for each clock, with the inputs and the outputs of latchpack's model. \
They hold random stalls on both ports, several blocks, and a reset in mid-block.`;

export function tokenReadme(family: string, sizes: string, tokenWidths: PortWidths): string {
  const isLzss = 'flag' in tokenWidths;
  const fields = Object.entries(tokenWidths).map(
    ([name, width]) => `\`${name}${width > 1 ? `[${width - 1}:0]` : ''}\``,
  );
  const meaning = isLzss
    ? 'With `flag` it is `length` bytes from the cell `position`, and otherwise it is `byte`. A length is from T + 1 to M.'
    : 'It is `length` bytes from the cell `position`, and then `byte`. A length is less than M.';
  return `# ${family}, ${sizes}

These are the circuits of Fujioka's PAHL thesis, with its clock counts and with tokens at their ports. They are for \
study and comparison: without \`--tokens\`, latchpack writes cores that are smaller and faster, and that have bytes at \
both ports. latchpack wrote this folder, and its MIT licence applies.

| Top in \`rtl/\` | Circuit | Takes | Gives |
| --- | --- | --- | --- |
| \`latchpack_encoder\` | ${family}-C | \`s_byte\`, and \`s_last\` with a block's last byte | Tokens |
| \`latchpack_decoder\` | ${family}-D | Tokens | \`m_byte\` |
| \`latchpack_unified\` | ${family} | Either, or \`s_switch\` | Either |

## Ports

\`rst\` is synchronous and active high. The input's signals begin with \`s_\` and the output's with \`m_\`. Each side has \
\`valid\` and \`ready\`, and a word crosses in a clock in which both are high. An output that is not taken stops the \
whole circuit, so \`s_ready\` depends on \`m_ready\` within a clock.\
${isLzss ? ' A literal passes through a decoder in the clock in which it is offered.' : ''}

A token has the fields ${fields.join(', ')}. ${meaning} Cell 0 is the window's oldest. A decoder does not check its tokens.

The window lives on from one block into the next. The unified circuit starts as an encoder. A word with \`s_switch\` \
turns it around and restores its starting window, and is taken once an encoder has finished its block.

${commandSections(['latchpack_encoder', 'latchpack_decoder', 'latchpack_unified'], TOKEN_BENCH_NOTES)}`;
}
