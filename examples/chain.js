// Two codecs in one frame. The frame records the chain, so the decoder needs no options.
import { readFileSync } from 'node:fs';
import { decodeSync, encodeSync } from 'latchpack';

const plain = readFileSync(process.argv[2] ?? new URL('../docs/format.md', import.meta.url));
for (const names of [['pair'], ['range'], ['pair', 'range']]) {
  const packed = encodeSync(
    plain,
    names.map((codec) => ({ codec })),
  );
  console.log(
    `${names.join(' + ')}: ${plain.length} -> ${packed.length} bytes, ${decodeSync(packed).equals(plain) ? 'restored' : 'damaged'}`,
  );
}
