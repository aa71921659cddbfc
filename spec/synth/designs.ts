// The rows of `npm run synth`. `options` are those of `rtlFiles`, and `side` says which top is placed.

const lz = { windowSize: 256, lookahead: 32 };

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
];
