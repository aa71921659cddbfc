// The columnar codec's sizes beside those of the slowest and best compressors. Nothing here is timed.
import { spawnSync } from 'node:child_process';
import { brotliCompressSync } from 'node:zlib';
import { encodeSync } from '../../dist/index.node.js';
import { printByKind } from './columnar.js';
import { hasNodeZstd, nodeZstd } from './zstd-peers.js';

/** NaN if the program is missing or refuses the input. */
function sizeFrom(program, args, input) {
  const { status, stdout } = spawnSync(program, args, { input, maxBuffer: 2 ** 30 });
  return status === 0 ? stdout.length : NaN;
}

const PEERS = {
  'zstd 19': (file) => nodeZstd(19).encode(file).length,
  'xz 6': (file) => sizeFrom('xz', ['-6', '-T1'], file),
  'brotli 11': (file) => brotliCompressSync(file).length,
  'FLAC 5': (file) => sizeFrom('flac', ['-5', '--no-padding', '--no-seektable', '-c', '-'], file),
  lzHuffman: (file) => encodeSync(file, { codec: 'lzHuffman' }).length,
};

export async function run({ folders }) {
  if (!hasNodeZstd('the suite columnar-sizes')) return;
  await printByKind("columnar: size ÷ the peer's", Object.keys(PEERS), folders, (file) => {
    const { length } = encodeSync(file);
    return Object.values(PEERS).map((sizeOf) => length / sizeOf(file));
  });
}
