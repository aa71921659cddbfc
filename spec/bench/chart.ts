// npm run chart -- [FILE]
// Draws docs/size-and-speed.svg from the overview tables in FILE, which is docs/benchmarks.md or a run's output.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse, View } from 'vega';
import { compile } from 'vega-lite';

const COLOURS = {
  columnar: '#0072b2',
  lzHuffman: '#e69f00',
  "latchpack's gzip": '#009e73',
  lzss: '#56b4e9',
  lzRange: '#cc79a7',
  zstd: '#d55e00',
  gzip: '#666666',
};
const PEERS = ['zstd', 'gzip'];
const TITLES = { records: 'Logs, JSON and tables', calgary: 'Prose and programs: the Calgary corpus' };

function pointsIn(table) {
  const rows = table.trim().split('\n').slice(2);
  return rows.map((row) => {
    const [, name, size, encode, , decode] = row.split('|').map((cell) => cell.trim());
    const [, codec, level] = /(.*) (\d+)/.exec(name);
    const speeds = { encode: Number(encode), decode: Number(decode) };
    return { codec, level: Number(level), size: Number.parseFloat(size), ...speeds, isPeer: PEERS.includes(codec) };
  });
}

function panel(field, title, ticks) {
  const scale = { type: 'log', domain: [ticks[0], ticks.at(-1)], nice: false };
  const colours = { domain: Object.keys(COLOURS), range: Object.values(COLOURS) };
  const labelExpr = `indexof(${JSON.stringify(PEERS)}, datum.label) < 0 ? datum.label : datum.label + ' in node:zlib'`;
  return {
    width: 370,
    height: 220,
    encoding: {
      x: { field, type: 'quantitative', title, scale, axis: { values: ticks, format: 'd' } },
      y: { field: 'size', type: 'quantitative', title: 'Size, % of the input', scale: { zero: false, padding: 12 } },
      color: { field: 'codec', title: null, scale: colours, legend: { orient: 'bottom', labelExpr } },
    },
    layer: [
      {
        mark: { type: 'line', point: { size: 45 }, strokeWidth: 1.5 },
        encoding: { order: { field: 'level' }, strokeDash: { field: 'isPeer', legend: null } },
      },
      { mark: { type: 'text', align: 'left', dx: 5, dy: -6, fontSize: 10 }, encoding: { text: { field: 'level' } } },
    ],
  };
}

const source = process.argv[2] ? resolve(process.env.INIT_CWD ?? '.', process.argv[2]) : 'docs/benchmarks.md';
const tables = [...readFileSync(source, 'utf8').matchAll(/Overview: (\w+)\W*?\n((?:\|.*\n)+)/g)];
if (tables.length === 0) throw new Error('The file has no table from the suite "overview"');
const { spec } = compile({
  title: { text: 'Size against speed', subtitle: 'Lower and further right is better. The labels are levels.' },
  background: 'white',
  vconcat: tables.map(([, corpus, table]) => ({
    title: TITLES[corpus] ?? corpus,
    data: { values: pointsIn(table) },
    hconcat: [
      panel('encode', 'Encoding, MB/s', [1, 3, 10, 30, 100, 300, 1500]),
      panel('decode', 'Decoding, MB/s', [200, 500, 1000, 2000, 4000]),
    ],
  })),
  config: { font: 'Helvetica, Arial, sans-serif', axis: { gridColor: '#eeeeee' } },
});
writeFileSync('docs/size-and-speed.svg', `${await new View(parse(spec), { renderer: 'none' }).toSVG()}\n`);
