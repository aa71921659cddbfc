// Today's kernels against release 1.0.0.
import * as today from '../../dist/index.js';
import { importRelease } from '../support/release.js';
import { LZ4_AND_FFLATE } from './contenders.js';
import { bestTimes, printTable, speed, sum, times } from './measure.js';

const PATHS = [
  { name: 'lzss decoding', direction: 'decode', optionsFor: () => ({}), peer: LZ4_AND_FFLATE[0] },
  { name: 'lzss encoding, level 6', direction: 'encode', optionsFor: () => ({}) },
  { name: 'lzss encoding, level 1', direction: 'encode', optionsFor: () => ({ level: 1 }) },
  { name: 'range decoding', direction: 'decode', optionsFor: () => ({ codec: 'range' }) },
  { name: 'lzRange decoding', direction: 'decode', optionsFor: () => ({ codec: 'lzRange' }) },
  {
    name: 'pair decoding, given stages',
    direction: 'decode',
    optionsFor: (file) => ({ codec: 'pair', stages: today.trainPairStages([file.subarray(0, 65_536)]) }),
  },
];

/** The task to time and the packed size, after checking the round trip. */
function taskOf({ encode, decode }, direction, file) {
  const packed = encode(file);
  if (!file.equals(decode(packed))) throw new Error('A contender does not round-trip');
  return { bytes: packed.length, run: direction === 'encode' ? () => encode(file) : () => decode(packed) };
}

async function rowFor({ name, direction, optionsFor, peer }, libraries, files) {
  const results = [];
  for (const file of files) {
    const options = optionsFor(file);
    const contenders = libraries.map(({ encodeSync, decodeSync }) => ({
      encode: (data) => encodeSync(data, options),
      decode: (data) => decodeSync(data, options),
    }));
    const tasks = [...contenders, ...(peer ? [peer] : [])].map((each) => taskOf(each, direction, file));
    const ms = await bestTimes(tasks.map(({ run }) => run));
    results.push(tasks.map(({ bytes }, index) => ({ bytes, ms: ms[index] })));
  }
  const total = (index, field) => sum(results.map((result) => result[index][field]));
  const plainBytes = sum(files.map((file) => file.length));
  return [
    name,
    (total(1, 'bytes') / total(0, 'bytes')).toFixed(4),
    speed(plainBytes, total(1, 'ms')),
    times(total(0, 'ms'), total(1, 'ms')),
    peer ? times(total(2, 'ms'), total(1, 'ms')) : '',
  ];
}

export async function run({ folders }) {
  const libraries = [await importRelease(), today];
  for (const { name, files } of folders) {
    const rows = [];
    for (const path of PATHS) rows.push(await rowFor(path, libraries, files));
    printTable(`Against release 1.0.0: ${name}`, ['', "size ÷ 1.0.0's", 'MB/s', '× 1.0.0', '× lz4-napi'], rows);
  }
}
