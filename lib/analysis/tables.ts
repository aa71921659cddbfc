// An analysis in words and tables, for the terminal and the page alike.
import type { Analysis } from './analyze.js';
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
  return `${grouped(inputBytes)} bytes${sampleBytes < inputBytes ? `, sampled: the figures are for ${grouped(sampleBytes)} of them` : ''}`;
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

/** The design of each codec and window with the smallest output. */
export function shortlist({ designs }: Analysis): Design[] {
  const rivalsOf = ({ codec, windowSize }: Design): Design[] =>
    designs.filter((each) => each.codec === codec && each.windowSize === windowSize);
  const better = (a: Design, b: Design): Design =>
    (b.bytes - a.bytes || b.encoder.clocksPerByte - a.encoder.clocksPerByte) < 0 ? b : a;
  return designs.filter((design) => design === rivalsOf(design).reduce(better));
}

export function designsSection(
  { sampleBytes, costSource, fpgaSource }: Analysis,
  title: string,
  designs: readonly Design[],
): Section {
  return {
    title,
    notes: [
      '* It shrinks the data, and no other design has as small an output from as few gates. Pairs are encoder / decoder.',
      `Gates, area, power and MB/s: ${costSource}.`,
      "The first three are the encoder's. MB/s is at the estimated delay and this data's clocks.",
      `LUTs and RAMs: ${fpgaSource}.`,
    ],
    rows: [
      ['codec', 'N', 'M', 'T', 'size', 'clocks a byte', 'gates', 'mm²', 'W/MHz', 'MB/s', 'LUTs', 'RAMs'],
      ...designs.map(({ codec, windowSize, lookahead, threshold, bytes, encoder, decoder, isBest }) => [
        isBest ? `${codec} *` : codec,
        ...[windowSize, lookahead, threshold ?? '-'].map(String),
        percent(bytes, sampleBytes),
        `${encoder.clocksPerByte.toFixed(2)} / ${decoder.clocksPerByte.toFixed(2)}`,
        grouped(encoder.gates),
        grouped(encoder.areaMm2),
        encoder.wattsPerMHz.toFixed(2),
        `${encoder.megabytesPerSecond.toFixed(1)} / ${decoder.megabytesPerSecond.toFixed(1)}`,
        `${grouped(encoder.luts)} / ${grouped(decoder.luts)}`,
        `${encoder.rams} / ${decoder.rams}`,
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

/** The first column stands left, and the others right. */
function alignRows(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join('  '),
  );
}

export function textReport(name: string, analysis: Analysis): string {
  const sections = [
    lengthsSection(analysis),
    designsSection(analysis, 'PAHL designs: the smallest output at each window size', shortlist(analysis)),
    splitsSection(analysis),
    codecsSection(analysis),
    pairSection(analysis),
  ];
  const texts = sections.map(({ title, rows, notes }) => [title, ...alignRows(rows), ...notes].join('\n  '));
  return `${name}: ${summaryOf(analysis)}\n\n${texts.join('\n\n')}\n`;
}
