// Packs a table and a file of samples, with no schema and no options: node examples/table.js [FILE...]
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { decodeSync, encodeSync } from 'latchpack';

/** A reading for each minute from three weather stations, as CSV. */
function makeTable() {
  const rows = ['time,station,celsius,hectopascals'];
  for (let minute = 0; minute < 10_000; minute++) {
    const time = new Date(Date.UTC(2025, 0, 1, 0, minute)).toISOString();
    const celsius = 8 + 6 * Math.sin(minute / 229) + Math.random() / 2;
    const pressure = 1013 + 9 * Math.sin(minute / 1700) + Math.random() / 5;
    rows.push([time, ['harbour', 'airport', 'summit'][minute % 3], celsius.toFixed(1), pressure.toFixed(2)]);
  }
  return Buffer.from(rows.join('\n'));
}

/** Two tones and some noise, as 16-bit samples. */
function makeSamples() {
  const sampleAt = (_, at) => 6000 * Math.sin(at / 23) + 2500 * Math.sin(at / 7.1) + 20 * Math.random();
  return Buffer.from(Int16Array.from({ length: 200_000 }, sampleAt).buffer);
}

const paths = process.argv.slice(2);
const files =
  paths.length > 0
    ? paths.map((path) => [path, readFileSync(path)])
    : Object.entries({ 'a table': makeTable(), samples: makeSamples() });

for (const [name, plain] of files) {
  const packed = encodeSync(plain);
  if (!decodeSync(packed).equals(plain)) throw new Error('The restored bytes differ');
  console.log(`${name}: ${plain.length} bytes take ${packed.length}, and with gzip ${gzipSync(plain).length}`);
}
