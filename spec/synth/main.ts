// npm run synth [-- WORDS...] prints the table of docs/hardware/cores.md, or the rows whose names hold the words.
// --path adds each critical path, and --seed chooses nextpnr's seed.
// --gates prints the table of docs/hardware/papers.md instead, and --modules the size of each module.
import { parseArgs } from 'node:util';
import { estimateCost, rtlFiles } from '../../lib/hardware.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { prose } from '../support/samples.js';
import { simulate } from '../support/verilog.js';
import { DESIGNS, THESIS_DESIGNS } from './designs.js';
import { countByModule, countGates, place } from './place.js';

const TEXT = prose(8192);

const { values, positionals } = parseArgs({
  options: {
    gates: { type: 'boolean' },
    modules: { type: 'boolean' },
    path: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
  },
  allowPositionals: true,
});

function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

function printTable(head, designs, printDesign) {
  const wordsOf = (text) => text.toLowerCase().match(/[\w-]+/g) ?? [];
  const words = wordsOf(positionals.join(' '));
  const chosen = designs.filter(({ name }) => words.every((word) => wordsOf(name).includes(word)));
  if (chosen.length === 0) throw new Error(`No such design. There are:\n${designs.map(({ name }) => name).join('\n')}`);
  printRow(head);
  printRow(head.map((_, column) => (column === 0 ? '---' : '--:')));
  for (const design of chosen) printDesign(design);
}

/** A circuit with token ports takes its model's clocks, which its bench checks. */
function clocksOf({ side, options: { tokens, ...options } }) {
  if (!tokens) return simulate(options, [TEXT], { only: side })[side][0].clocks;
  const inModel = { ...options, format: 'raw', engine: 'hardware', info: true };
  const encoded = encodeSync(TEXT, inModel);
  return (side === 'encoder' ? encoded : decodeSync(encoded.buffer, inModel)).stats.cycles;
}

function printPlacement(design) {
  const { name, side, options } = design;
  const clocksPerByte = clocksOf(design) / TEXT.length;
  const { luts, flipFlops, rams, logicCells, mhz, criticalPath } = place(
    rtlFiles(options),
    `latchpack_${side}`,
    Number(values.seed),
  );
  const rate = mhz ? (mhz / clocksPerByte).toFixed(mhz < 10 * clocksPerByte ? 1 : 0) : '';
  printRow([name, luts, flipFlops, rams, logicCells, mhz?.toFixed(0) ?? 'too large', clocksPerByte.toFixed(2), rate]);
  if (values.path) console.log(criticalPath);
}

function printGates({ name, side, options }) {
  const { flipFlops, gates } = countGates(rtlFiles(options), `latchpack_${side}`);
  const thousands = (count) => `${Math.round(count / 1000)}K`;
  printRow([name, thousands(estimateCost(name, options.windowSize).gates), thousands(gates), flipFlops]);
}

function printModules({ name, side, options }) {
  for (const { module, luts, flipFlops, rams } of countByModule(rtlFiles(options), `latchpack_${side}`))
    printRow([`${name}: ${module}`, luts, flipFlops, rams]);
}

if (values.modules) printTable(['Module', 'LUTs', 'Flip-flops', 'RAMs'], DESIGNS, printModules);
else if (values.gates)
  printTable(['Circuit', "The thesis's gates", 'Our gates', 'Flip-flops'], THESIS_DESIGNS, printGates);
else
  printTable(
    ['Core', 'LUTs', 'Flip-flops', 'RAMs', 'Logic cells', 'MHz', 'Clocks a byte', 'MB/s'],
    DESIGNS,
    printPlacement,
  );
