// The rows of `npm run synth`. `options` are those of `rtlFiles`, and `side` says which top is placed.
import { trainPairStages } from '../../lib/index.js';
import { prose } from '../support/samples.js';

const lz = { windowSize: 256, lookahead: 32 };
// Each of the four tables is full.
const pair = { codec: 'pair', stages: trainPairStages([prose(100_000)]), blockSize: 1024 };

export const DESIGNS = [
  { name: 'LZSS encoder, N = 32', side: 'encoder', options: { ...lz, windowSize: 32 } },
  { name: 'LZSS encoder, N = 64', side: 'encoder', options: { ...lz, windowSize: 64 } },
  { name: 'LZSS encoder, N = 128', side: 'encoder', options: { ...lz, windowSize: 128 } },
  { name: 'LZSS encoder, N = 256', side: 'encoder', options: lz },
  { name: 'LZSS decoder, N = 256', side: 'decoder', options: lz },
  { name: 'LZSS decoder, N = 1024', side: 'decoder', options: { ...lz, windowSize: 1024 } },
  { name: 'LZSS decoder, N = 8192', side: 'decoder', options: { ...lz, windowSize: 8192 } },
  { name: 'LZ77 encoder, N = 256', side: 'encoder', options: { ...lz, codec: 'lz77' } },
  { name: 'LZ77 decoder, N = 1024', side: 'decoder', options: { ...lz, codec: 'lz77', windowSize: 1024 } },
  { name: 'Pair encoder, 4 stages of 256 entries, 1 KiB blocks', side: 'encoder', options: pair },
  { name: 'Pair decoder, 4 stages of 256 entries, 1 KiB blocks', side: 'decoder', options: pair },
];
