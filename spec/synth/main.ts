// npm run synth [-- [--path] [--seed S] WORDS...]: the table of docs/hardware.md, or the rows whose names hold the words.
import { parseArgs } from 'node:util';
import embedVerilog from '../../scripts/embed-verilog.js';
import { prose } from '../support/samples.js';

// These import the embedded Verilog, which must be fresh first.
await embedVerilog();
const { rtlFiles } = await import('../../lib/rtl/files.js');
const { simulate } = await import('../support/verilog.js');
const { DESIGNS } = await import('./designs.js');
const { place } = await import('./place.js');

const TEXT = prose(8192);

const { values, positionals } = parseArgs({
  options: { path: { type: 'boolean' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const wordsOf = (text) => text.toLowerCase().match(/\w+/g) ?? [];
const chosen = DESIGNS.filter(({ name }) =>
  wordsOf(positionals.join(' ')).every((word) => wordsOf(name).includes(word)),
);
if (chosen.length === 0) throw new Error(`No such design. There are:\n${DESIGNS.map(({ name }) => name).join('\n')}`);

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
printRow(['Core', 'LUTs', 'Flip-flops', 'RAMs', 'Logic cells', 'MHz', 'Clocks a byte', 'MB/s']);
printRow(['---', ...Array(7).fill('--:')]);
for (const { name, side, options } of chosen) {
  const [{ clocks }] = simulate(options, [TEXT], { only: side })[side];
  const { luts, flipFlops, rams, logicCells, mhz, criticalPath } = place(
    rtlFiles(options),
    `latchpack_${side}`,
    Number(values.seed),
  );
  const clocksPerByte = clocks / TEXT.length;
  const rate = mhz ? (mhz / clocksPerByte).toFixed(mhz < 10 * clocksPerByte ? 1 : 0) : '';
  printRow([name, luts, flipFlops, rams, logicCells, mhz?.toFixed(0) ?? 'too large', clocksPerByte.toFixed(2), rate]);
  if (values.path) console.log(criticalPath);
}
