// The README that goes with a design.
import { type CoreCost, fitsHx8k, HX8K } from '../analysis/fpga.js';
import type { PortWidths } from '../hardware/kit/circuit.js';
import type { FullDesign } from './design.js';

const FENCE = '```';

function simulationSection(benchNotes: string): string {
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

The bench prints \`PASS\`, or stops at the first wrong output with a status that is not 0. ${benchNotes}
`;
}

/** A sentence for each top. */
export function costLines(cost: CoreCost): string[] {
  const count = (value: number): string => Number(value.toPrecision(2)).toLocaleString('en-US');
  return Object.entries(cost).map(([top, each]) => {
    const size = `about ${count(each.luts)} LUTs in ${count(each.logicCells)} logic cells, and ${each.rams} block ${each.rams === 1 ? 'RAM' : 'RAMs'}`;
    const verdict = fitsHx8k(each)
      ? 'fits an iCE40 HX8K'
      : `does not fit the ${HX8K.logicCells.toLocaleString('en-US')} cells and ${HX8K.rams} RAMs of an iCE40 HX8K`;
    return `latchpack_${top} takes ${size}. It ${verdict}.`;
  });
}

function toolSections(cost: CoreCost, sizeNotes: string): string {
  const tops = Object.keys(cost).map((top) => `latchpack_${top}`);
  const eachTop = (command: (top: string) => string): string => tops.map(command).join('\n');
  return `## Lint

${FENCE}sh
${eachTop((top) => `verilator --lint-only -Wall --top-module ${top} rtl/*.v`)}
${FENCE}

## Synthesize

${costLines(cost)
  .map((line) => `- ${line}`)
  .join('\n')}

${sizeNotes}

\`rtl/\` is Verilog-2005 without vendor primitives, so any tool can read it. For an iCE40 HX8K with Yosys and nextpnr:

${FENCE}sh
${eachTop(
  (top) => `yosys -q -p 'synth_ice40 -top ${top} -json ${top}.json' rtl/*.v
nextpnr-ice40 --hx8k --package ct256 --json ${top}.json`,
)}
${FENCE}

nextpnr prints the size under "Device utilisation", and the clock rate in its last "Max frequency" line. It warns that \
it has no PCF file, and chooses the pins itself.
`;
}

function errorRow({ decoder, encoderHasError }: FullDesign): string {
  const meaning = encoderHasError
    ? 'High from damage, or from a byte that the encoder refuses,'
    : 'The decoder only: high from damage';
  return decoder ? `| \`error\` | out | ${meaning} until the next packet starts |\n` : '';
}

const DAMAGE = `
A compressed packet does not say where it ends, so the transport must keep packets apart, with \`tlast\` or a length. \
Do not join them end to end.

A damaged packet gives an output packet too, which ends early and should be dropped. \`error\` is high by its \
\`m_axis_tlast\`. The rest of the input packet is skipped, and the next packet is decoded as usual. A packet has no \
checksum, so damage that leaves valid tokens is not noticed.
`;
const BENCH_NOTES = `It compares each core's output with the bytes of latchpack's software. Packet 0 is the sample: \
the file that \`latchpack --rtl\` was given, or a built-in one. A packet of one byte, a reset in mid-packet and a \
truncated packet follow. These arguments change a run:

| Argument | Effect |
| --- | --- |
| \`+source_stalls=0 +sink_stalls=0\` | Sets the percentage of clocks in which each port stalls, which is 20 by default. At 0, the printed clocks are the core's own. |
| \`+seed=2\` | Chooses other clocks to stall in. |
| \`+record\` | Writes each core's output to \`bench/*_seen.hex\`, one packet a line. |`;

function softwareSection(command: string): string {
  const placeholder = command.match(/DICTIONARY|STAGES\.json/)?.[0];
  return `## Restore a packet in software

This records the encoder's output, turns its first packet into a file, and prints the sample again.\
${placeholder ? ` Replace \`${placeholder}\` with the file that this folder was written from.` : ''}

${FENCE}sh
vvp bench/run +record > /dev/null
perl -ne 'chomp; print pack "H*", $_; exit' bench/encoder_seen.hex > packet
${command}
${FENCE}
`;
}

export function streamReadme(design: FullDesign, sampleBytes: number): string {
  const roles = design.decoder
    ? '`latchpack_encoder` compresses packets of bytes, and `latchpack_decoder` restores them.'
    : '`latchpack_encoder` compresses packets of bytes.';
  return `# ${design.title}

${roles} Add every file of \`rtl/\` to your project, and instantiate ${design.decoder ? 'either module' : 'that module'}. \
Its parameters are already set. latchpack wrote this folder, and its MIT licence applies.

${design.notes}

## Ports

The ports are AXI-Stream. A byte moves in a clock in which \`tvalid\` and \`tready\` are both high. There is no \
\`tkeep\`, so every transfer is one valid byte.

| Port | Direction | Meaning |
| --- | --- | --- |
| \`clk\` | in | The clock. Everything happens at its rising edge. |
| \`rst\` | in | The reset, synchronous and active high. Raise it for at least one clock after power-up. |
| \`s_axis_tdata[7:0]\`, \`s_axis_tvalid\` | in | An input byte, and whether there is one |
| \`s_axis_tlast\` | in | That byte is its packet's last. |
| \`s_axis_tready\` | out | The core can take a byte. |
| \`m_axis_tdata[7:0]\`, \`m_axis_tvalid\` | out | An output byte, and whether there is one |
| \`m_axis_tlast\` | out | That byte is its packet's last. |
| \`m_axis_tready\` | in | Your logic can take a byte. |
${errorRow(design)}
One packet in gives one packet out, and each packet stands alone. A packet can have any length from one byte. Some of \
its output stays in the core until \`s_axis_tlast\` has come, so end a packet to get everything out. The next packet is \
taken once the output packet has left. No output depends on an input of the same clock.
${design.decoder ? DAMAGE : ''}
${simulationSection(BENCH_NOTES)}
${softwareSection(design.restoreCommand(sampleBytes))}
${toolSections(design.cost, design.sizeNotes)}`;
}

const TOKEN_BENCH_NOTES = `The vectors have a line for each clock, with the inputs and the outputs of latchpack's model. \
They hold random stalls on both ports, several blocks, and a reset in mid-block.`;
const TOKEN_SIZE_NOTES = `Each circuit keeps its window in flip-flops, so its size grows in proportion to N.`;

export function tokenReadme(family: string, sizes: string, tokenWidths: PortWidths, cost: CoreCost): string {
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

${simulationSection(TOKEN_BENCH_NOTES)}
${toolSections(cost, TOKEN_SIZE_NOTES)}`;
}
