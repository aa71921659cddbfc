import { letters, noise, periodic, prose } from '../support/samples.js';
import { CODECS, gzip, ours } from './contenders.js';
import { printTable, race, speed, times } from './measure.js';

const BYTES = 1 << 20;
const lzss = (level) => ours(`lzss ${level}`, { codec: 'lzss', level });

async function otherCodecs(inputs) {
  const contenders = [
    gzip(6),
    ...CODECS.slice(1).map((codec) => ours(codec, { codec })),
    ours('batchLz selective', { codec: 'batchLz', search: 'selective' }),
  ];
  const rows = [];
  for (const [name, input] of Object.entries(inputs)) {
    const results = await race(contenders, [input]);
    rows.push([name, ...results.map(({ encodeMs }) => speed(BYTES, encodeMs))]);
  }
  printTable('The other codecs on hard inputs, encode MB/s', ['', ...contenders.map(({ name }) => name)], rows);
}

export function hardInputs() {
  return {
    'made-up text': prose(BYTES),
    zeros: Buffer.alloc(BYTES),
    'period 2': periodic(BYTES, 2),
    'period 7': periodic(BYTES, 7),
    'zeros, 1 in 30 changed': periodic(BYTES, 1, 30),
    'period 2, 1 in 200 changed': periodic(BYTES, 2, 200),
    'period 7, 1 in 1000 changed': periodic(BYTES, 7, 1000),
    '2 letters': letters(BYTES, 2),
    '4 letters': letters(BYTES, 4),
    'random bytes': noise(BYTES),
  };
}

export async function run() {
  const inputs = hardInputs();
  const rows = [];
  let textMs = 0;
  for (const [name, input] of Object.entries(inputs)) {
    const [peer, level6, level9] = await race([gzip(6), ...[6, 9].map(lzss)], [input]);
    textMs ||= level6.encodeMs;
    const ms = level6.encodeMs;
    rows.push([name, speed(BYTES, ms), times(peer.encodeMs, ms), times(textMs, ms), speed(BYTES, level9.encodeMs)]);
  }
  printTable('lzss on hard inputs', ['', 'level 6 MB/s', '× gzip 6', '× itself on text', 'level 9 MB/s'], rows);
  await otherCodecs(inputs);
}
