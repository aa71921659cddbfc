import type { Analysis } from './analyze.js';
import {
  codecsSection,
  designsSection,
  lengthsSection,
  pairSection,
  shortlist,
  splitsSection,
  summaryOf,
} from './tables.js';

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
