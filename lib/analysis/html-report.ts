// One page that needs nothing else. Chart.js is inside it, so only the command loads this file, and only for --html.
import type { Analysis } from './analyze.js';
import { CHART_JS } from './chart-js.generated.js';
import { shortlist } from './sweep.js';
import {
  codecsSection,
  coresSection,
  designsSection,
  lengthsSection,
  pairSection,
  type Section,
  splitsSection,
  summaryOf,
} from './tables.js';

const [BLUE, ORANGE] = ['#2563a8', '#d9731a'];

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2430; max-width: 58rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0; overflow-wrap: anywhere } h2 { font-size: 1.15rem; margin-top: 2.5rem }
.chart { position: relative; height: 19rem } .table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { text-align: right; padding: .2rem .6rem; border-bottom: 1px solid #dde1e7 } tr > :first-child { text-align: left }
p { color: #525c6b; margin: .2rem 0 } summary { cursor: pointer; margin-top: 1rem }`;

function asText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tableOf({ rows, notes }: Section): string {
  const lines = rows.map(
    (row, index) => `<tr>${row.map((cell) => (index ? `<td>${asText(cell)}` : `<th>${asText(cell)}`)).join('')}`,
  );
  return `<div class="table"><table>${lines.join('\n')}</table></div>${notes.map((note) => `<p>${asText(note)}</p>`).join('')}`;
}

function chartOf(type: string, data: object, [xTitle, yTitle]: readonly string[], x: object = {}): object {
  const scales = { x: { ...x, title: { display: true, text: xTitle } }, y: { title: { display: true, text: yTitle } } };
  const plugins = { legend: { display: type === 'scatter' } };
  return { type, data, options: { animation: false, maintainAspectRatio: false, scales, plugins } };
}

function barsOf(labels: readonly unknown[], values: readonly number[], titles: readonly string[]): object {
  return chartOf('bar', { labels, datasets: [{ data: values, backgroundColor: BLUE }] }, titles);
}

function designChart({ designs, sampleBytes }: Analysis): object {
  const datasets = ['lzss', 'lz77'].flatMap((codec, index) =>
    [true, false].map((isBest) => ({
      label: isBest ? `${codec}, best trade-offs` : `${codec}, others`,
      backgroundColor: [BLUE, ORANGE][index] + (isBest ? '' : '40'),
      pointRadius: isBest ? 4.5 : 3,
      data: designs
        .filter((design) => design.codec === codec && design.isBest === isBest)
        .map(({ encoder, bytes }) => ({ x: encoder.gates, y: (100 * bytes) / sampleBytes })),
    })),
  );
  return chartOf('scatter', { datasets }, ["the encoder's gates, estimated", 'size, %'], { type: 'logarithmic' });
}

export function htmlReport(name: string, analysis: Analysis): string {
  const { cores, statistics, escapeLz, codecs, pairStages, designs, sampleBytes } = analysis;
  const sizes = (rows: readonly { bytes: number }[]): number[] => rows.map(({ bytes }) => (100 * bytes) / sampleBytes);
  const shares = statistics.lengths.map((count) => (100 * count) / statistics.tokens);
  const shown = [...shares.slice(0, 32), shares.slice(32).reduce((sum, share) => sum + share)];
  const allDesigns = `<details><summary>All ${designs.length} designs</summary>${tableOf(designsSection(analysis, '', designs))}</details>`;
  const parts: [Section, chart: object, more?: string][] = [
    [
      coresSection(analysis),
      barsOf(
        cores.map(({ name }) => name),
        sizes(cores),
        ['core', 'size, %'],
      ),
    ],
    [
      codecsSection(analysis),
      barsOf(
        codecs.map(({ codec }) => codec),
        sizes(codecs),
        ['codec', 'size, %'],
      ),
    ],
    [
      designsSection(
        analysis,
        "The PAHL thesis's designs, with the smallest output at each window size",
        shortlist(designs),
      ),
      designChart(analysis),
      allDesigns,
    ],
    [
      lengthsSection(analysis),
      barsOf(
        shown.map((_, length) => (length < 32 ? length : '32+')),
        shown,
        ['match length', 'tokens, %'],
      ),
    ],
    [
      pairSection(analysis),
      barsOf(
        pairStages.map(({ stages }) => stages),
        sizes(pairStages),
        ['stages, at most', 'size, %'],
      ),
    ],
    [
      splitsSection(analysis),
      barsOf(
        escapeLz.splits.map((split) => split.name),
        escapeLz.splits.map((split) => split.milliseconds),
        ['split', 'ms'],
      ),
    ],
  ];
  const sections = parts.map(
    ([section, , more = '']) =>
      `<h2>${asText(section.title)}</h2><div class="chart"><canvas role="img" aria-label="${asText(section.title)}"></canvas></div>${tableOf(section)}${more}`,
  );
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asText(name)}: latchpack analysis</title><style>${STYLE}</style>
<h1>${asText(name)}</h1><p>${asText(summaryOf(analysis))}</p>
${sections.join('\n')}
<script>${CHART_JS}</script>
<script>
const charts = ${JSON.stringify(parts.map(([, chart]) => chart))};
document.querySelectorAll('canvas').forEach((canvas, index) => new Chart(canvas, charts[index]));
</script></html>
`;
}
