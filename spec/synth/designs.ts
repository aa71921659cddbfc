// The rows of `npm run synth`. `options` are those of `rtlFiles`, and `side` says which top is placed.
import { trainPairStages } from '../../lib/index.js';
import { prose } from '../support/samples.js';

const lz = { windowSize: 256, lookahead: 32 };
// Each of the four tables is full.
const pair = { codec: 'pair', stages: trainPairStages([prose(100_000)]), blockSize: 1024 };
const widePair = { ...pair, stages: trainPairStages([prose(100_000)], { symbolBits: 11, stages: 4, entries: 256 }) };
const range = { codec: 'range', lanes: 2, blockSize: 256 };
const escapeLz = { codec: 'escapeLz', windowSize: 30 };

export const DESIGNS = [
  { name: 'LZSS encoder, N = 32', side: 'encoder', options: { ...lz, windowSize: 32 } },
  { name: 'LZSS encoder, N = 64', side: 'encoder', options: { ...lz, windowSize: 64 } },
  { name: 'LZSS encoder, N = 128', side: 'encoder', options: { ...lz, windowSize: 128 } },
  { name: 'LZSS encoder, N = 256', side: 'encoder', options: lz },
  { name: 'gzip encoder, N = 256', side: 'encoder', options: { ...lz, format: 'gzip' } },
  { name: 'LZSS decoder, N = 256', side: 'decoder', options: lz },
  { name: 'LZSS decoder, N = 1024', side: 'decoder', options: { ...lz, windowSize: 1024 } },
  { name: 'LZSS decoder, N = 8192', side: 'decoder', options: { ...lz, windowSize: 8192 } },
  { name: 'LZ77 encoder, N = 32', side: 'encoder', options: { ...lz, codec: 'lz77', windowSize: 32 } },
  { name: 'LZ77 encoder, N = 64', side: 'encoder', options: { ...lz, codec: 'lz77', windowSize: 64 } },
  { name: 'LZ77 encoder, N = 256', side: 'encoder', options: { ...lz, codec: 'lz77' } },
  { name: 'LZ77 decoder, N = 1024', side: 'decoder', options: { ...lz, codec: 'lz77', windowSize: 1024 } },
  { name: 'Pair encoder, 4 stages of 256 entries, 1 KiB blocks', side: 'encoder', options: pair },
  { name: 'Pair decoder, 4 stages of 256 entries, 1 KiB blocks', side: 'decoder', options: pair },
  { name: 'Wide pair encoder, the same at 11 bits', side: 'encoder', options: widePair },
  { name: 'Wide pair decoder, the same at 11 bits', side: 'decoder', options: widePair },
  { name: 'Range encoder, 2 lanes, 256-byte blocks', side: 'encoder', options: range },
  { name: 'Range decoder, 2 lanes', side: 'decoder', options: range },
  { name: 'Escape-LZ encoder, window 30', side: 'encoder', options: escapeLz },
  { name: 'Escape-LZ decoder, window 30', side: 'decoder', options: escapeLz },
  { name: 'PAHL-C, N = 64', side: 'encoder', options: { ...lz, windowSize: 64, codec: 'lz77', tokens: true } },
  { name: 'PAHL-D, N = 64', side: 'decoder', options: { ...lz, windowSize: 64, codec: 'lz77', tokens: true } },
  { name: 'PAHL-LZSS-C, N = 64', side: 'encoder', options: { ...lz, windowSize: 64, tokens: true } },
  { name: 'PAHL-LZSS-D, N = 64', side: 'decoder', options: { ...lz, windowSize: 64, tokens: true } },
];

const thesis = { tokens: true, windowSize: 1024, lookahead: 32 };

/** The rows of `npm run synth -- --gates`, by their names in the thesis and at the sizes of its tables. */
export const THESIS_DESIGNS = [
  { name: 'PAHL-C', side: 'encoder', options: { ...thesis, codec: 'lz77' } },
  { name: 'PAHL-D', side: 'decoder', options: { ...thesis, codec: 'lz77' } },
  { name: 'PAHL', side: 'unified', options: { ...thesis, codec: 'lz77' } },
  { name: 'PAHL-LZSS-C', side: 'encoder', options: thesis },
  { name: 'PAHL-LZSS-D', side: 'decoder', options: thesis },
  { name: 'PAHL-LZSS', side: 'unified', options: thesis },
];
