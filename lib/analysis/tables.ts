// An analysis in words and tables, for the terminal and the page alike.
import type { Analysis } from './analyze.js';
import type { CoreSide } from './cores.js';
import type { Design } from './sweep.js';

export interface Section {
  readonly title: string;
  readonly notes: readonly string[];
  /** The first row is the head. */
  readonly rows: readonly (readonly string[])[];
}

export function percent(part: number, whole: number): string {
  return whole === 0 ? '-' : `${((100 * part) / whole).toFixed(1)}%`;
}

function grouped(count: number): string {
  return Math.round(count).toLocaleString('en-US');
}

export function summaryOf({ inputBytes, sampleBytes }: Analysis): string {
  return `${grouped(inputBytes)} ${inputBytes === 1 ? 'byte' : 'bytes'}${sampleBytes < inputBytes ? `, sampled: the figures are for ${grouped(sampleBytes)} of them` : ''}`;
}

export function lengthsSection({ statistics }: Analysis): Section {
  const { windowSize, lookahead, tokens, lengths, meanComparisons, systolicSaving } = statistics;
  const bands = [
    [0, 0],
    [1, 2],
    [3, 5],
    [6, 10],
    [11, 20],
    [21, lookahead - 1],
  ];
  const share = ([from, to]: number[]): string =>
    percent(
      lengths.slice(from, to + 1).reduce((sum, count) => sum + count, 0),
      tokens,
    );
  return {
    title: `Match lengths (LZ77, N = ${windowSize}, M = ${lookahead})`,
    notes: [
      `${grouped(tokens)} tokens at ${meanComparisons.toFixed(2)} comparisons each; a plain systolic array takes ${grouped(systolicSaving)} times as many.`,
    ],
    rows: [
      ['length', ...bands.map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`))],
      ['tokens', ...bands.map(share)],
    ],
  };
}

export function coresSection({ cores, sampleBytes, fpgaSource }: Analysis): Section {
  return {
    title: 'Verilog cores that fit an iCE40 HX8K, smallest output first',
    notes: [
      '* It shrinks the data, and no other core has as small an output from an encoder with as few LUTs and RAMs.',
      `Pairs are encoder / decoder, and each fits on its own. ${fpgaSource}.`,
      'The clocks are the least possible. Packets, blocks and parts of the data that grow all add to them.',
      'The flags are for --rtl. For pair they are for --train, and the size is that of data that it was not trained on.',
    ],
    rows: [
      ['core', 'size', 'clocks a byte', 'LUTs', 'RAMs', 'flags'],
      ...cores.map(({ name, flags, bytes, encoder, decoder, isBest }) => {
        const both = (textOf: (side: CoreSide) => string): string =>
          `${textOf(encoder)} / ${decoder ? textOf(decoder) : '-'}`;
        return [
          isBest ? `${name} *` : name,
          percent(bytes, sampleBytes),
          both(({ clocksPerByte }) => clocksPerByte.toFixed(1)),
          both(({ luts }) => grouped(luts)),
          both(({ rams }) => String(rams)),
          flags,
        ];
      }),
    ],
  };
}

export function designsSection(
  { sampleBytes, costSource }: Analysis,
  title: string,
  designs: readonly Design[],
): Section {
  return {
    title,
    notes: [
      "These are the thesis's circuits, and not the Verilog cores. Pairs are encoder / decoder.",
      `Gates, area, power and MB/s: ${costSource}.`,
      "The first three are the encoder's. MB/s is at the estimated delay and this data's clocks.",
    ],
    rows: [
      ['codec', 'N', 'M', 'T', 'size', 'clocks a byte', 'gates', 'mm²', 'W/MHz', 'MB/s'],
      ...designs.map(({ codec, windowSize, lookahead, threshold, bytes, encoder, decoder }) => [
        codec,
        ...[windowSize, lookahead, threshold ?? '-'].map(String),
        percent(bytes, sampleBytes),
        `${encoder.clocksPerByte.toFixed(2)} / ${decoder.clocksPerByte.toFixed(2)}`,
        grouped(encoder.gates),
        grouped(encoder.areaMm2),
        encoder.wattsPerMHz.toFixed(2),
        `${encoder.megabytesPerSecond.toFixed(1)} / ${decoder.megabytesPerSecond.toFixed(1)}`,
      ]),
    ],
  };
}

export function splitsSection({ escapeLz }: Analysis): Section {
  const { sampleBytes, windowSize, processorMHz, circuitMHz, allSoftwareClocks, allHardwareClocks, splits } = escapeLz;
  return {
    title: 'Escape LZ, split between hardware and software',
    notes: [
      `Hardware clocks are our model's on the first ${grouped(sampleBytes)} bytes, with a window of ${windowSize}.`,
      "That is the window of the thesis's listing. Its own run had a larger one, which it does not state.",
      `Software clocks (at ${processorMHz / 1000} GHz) and slices are the thesis's. The circuit's ${circuitMHz} MHz is an assumption.`,
      `All in software takes ${grouped(allSoftwareClocks)} clocks, and all in hardware ${grouped(allHardwareClocks)}.`,
    ],
    rows: [
      ['in hardware', 'hardware clocks', 'software clocks', 'ms', 'slices'],
      ...splits.map(({ name, hardware, hardwareClocks, softwareClocks, milliseconds, slices }) => [
        `${name}: ${hardware.join(', ')}`,
        grouped(hardwareClocks),
        grouped(softwareClocks),
        milliseconds.toFixed(1),
        grouped(slices),
      ]),
    ],
  };
}

export function codecsSection({ codecs, sampleBytes }: Analysis): Section {
  return {
    title: 'Each codec, framed, at its defaults',
    notes: [],
    rows: [
      ['codec', ...codecs.map(({ codec }) => codec)],
      ['size', ...codecs.map(({ bytes }) => percent(bytes, sampleBytes))],
    ],
  };
}

export function pairSection({ pairStages, sampleBytes }: Analysis): Section {
  return {
    title: 'The pair codec by stage, tables included',
    notes: [],
    rows: [
      ['stages, at most', ...pairStages.map(({ stages }) => String(stages))],
      ['size', ...pairStages.map(({ bytes }) => percent(bytes, sampleBytes))],
    ],
  };
}

/** Names and flags stand left, and figures right. */
function alignRows(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const aligned = (cell: string, column: number): string =>
    column === 0 || rows[0][column] === 'flags' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(aligned).join('  ').trimEnd());
}

export function textReport(name: string, analysis: Analysis): string {
  const sections = [coresSection, lengthsSection, codecsSection, pairSection].map((sectionOf) => sectionOf(analysis));
  const texts = sections.map(({ title, rows, notes }) => [title, ...alignRows(rows), ...notes].join('\n  '));
  return `${name}: ${summaryOf(analysis)}\n\n${texts.join('\n\n')}\n`;
}
