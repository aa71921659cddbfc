import { analyze } from '../../dist/hardware.node.js';
import { decodeSync, encodeSync } from '../../dist/index.node.js';
import { bestTimes, printTable } from './measure.js';

const MODELS = {
  'lz77, N = 1024': { codec: 'lz77', windowSize: 1024 },
  'lzss, N = 1024': { windowSize: 1024 },
  'lzss, N = 8192': {},
  pair: { codec: 'pair' },
  'range, 16 lanes': { codec: 'range', lanes: 16 },
  'lzRange, N = 1024, 16 lanes': { codec: 'lzRange', windowSize: 1024, lanes: 16 },
  'escapeLz, window 30': { codec: 'escapeLz', windowSize: 30 },
};

export async function run({ folders: [{ name, files }] }) {
  const plain = Buffer.concat(files).subarray(0, 30_000);
  const rows = [];
  for (const [model, settings] of Object.entries(MODELS)) {
    const options = { ...settings, engine: 'hardware', info: true };
    const { buffer } = encodeSync(plain, options);
    if (!decodeSync(buffer, options).buffer.equals(plain)) throw new Error(`${model} does not round-trip`);
    const tasks = [() => encodeSync(plain, options), () => decodeSync(buffer, options)];
    const ms = await bestTimes(tasks, { rounds: 2 });
    const cells = tasks.flatMap((task, side) => {
      const { cycles } = task().stats;
      return [(cycles / plain.length).toFixed(2), (cycles / ms[side]).toFixed(0)];
    });
    rows.push([model, ...cells]);
  }
  printTable(
    `Hardware models: ${name}'s first 30,000 bytes`,
    ['', 'encoder clocks a byte', 'thousand clocks/s', 'decoder clocks a byte', 'thousand clocks/s'],
    rows,
  );

  const megabyte = Buffer.alloc(1e6, Buffer.concat(files));
  const [analysisMs] = await bestTimes([() => analyze(megabyte)], { rounds: 1 });
  printTable(`The design report: ${name}'s first MB`, ['', 'seconds'], [['analyze', (analysisMs / 1000).toFixed(1)]]);
}
