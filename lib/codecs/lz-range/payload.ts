// A block's payload (docs/format.md) in plain TypeScript, for the hardware engine: all but the range coding.
import type { PahlSettings } from '../../hardware/pahl/settings.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';
import { flagBytesOf } from '../lzss/payload.js';
import { DistanceCoder, joinLength, splitLength } from './alphabet.js';

const LONG_MATCH = 6;

/** `head` is all that comes before the digits. */
export function toColumns(
  tokens: readonly LzssToken[],
  windowSize: number,
): { head: Uint8Array; columns: Uint8Array[] } {
  const [literals, lengths, shortDistances, longDistances, extraBytes]: number[][] = [[], [], [], [], []];
  const distances = new DistanceCoder();
  let bit = 0;
  for (const token of tokens) {
    if (!token.flag) {
      literals.push(token.byte);
      continue;
    }
    const length = splitLength(token.length);
    const distance = distances.split(windowSize - token.position);
    lengths.push(length.symbol);
    (token.length < LONG_MATCH ? shortDistances : longDistances).push(distance.symbol);
    for (const { extra, extraBits } of [length, distance]) {
      for (let index = 0; index < extraBits; index++, bit++)
        extraBytes[bit >> 3] |= ((extra >> index) & 1) << (bit & 7);
    }
  }
  const sizes: number[] = [];
  for (const size of [literals.length, 0, lengths.length, shortDistances.length, extraBytes.length])
    pushVarint(sizes, size);
  const columns = [flagBytesOf(tokens, tokens.length), literals, [], lengths, shortDistances, longDistances];
  return { head: new Uint8Array([...sizes, ...extraBytes]), columns: columns.map((column) => new Uint8Array(column)) };
}

interface Layout {
  readonly counts: readonly number[];
  readonly extraBytes: Uint8Array;
  readonly digits: Uint8Array;
}

export function readLayout(payload: Uint8Array, plainBytes: number): Layout | undefined {
  const cursor = new ByteCursor(payload);
  const [even, odd, matches, short, extras] = Array.from({ length: 5 }, () => cursor.varint(3));
  const leastBytes = even + odd + 2 * matches;
  const digitsAt = cursor.at + extras;
  if (digitsAt > payload.length || short > matches || leastBytes > plainBytes || leastBytes === 0) return undefined;
  return {
    counts: [Math.ceil((even + odd + matches) / 8), even, odd, matches, short, matches - short],
    extraBytes: payload.subarray(cursor.at, digitsAt),
    digits: payload.subarray(digitsAt),
  };
}

/** `symbols` are the columns end to end. Undefined unless they hold exactly `plainBytes` bytes. */
export function toTokens(
  symbols: Uint8Array,
  { counts, extraBytes }: Layout,
  plainBytes: number,
  { windowSize, lookahead }: PahlSettings,
): LzssToken[] | undefined {
  let end = 0;
  const [flags, ...columns] = counts.map((count) => {
    end += count;
    return new ByteCursor(symbols.subarray(end - count, end));
  });
  const [even, odd, lengths, shortDistances, longDistances] = columns;
  const distances = new DistanceCoder();
  let bit = 0;
  function readExtra(count: number): number {
    let extra = 0;
    for (let index = 0; index < count; index++, bit++) extra += ((extraBytes[bit >> 3] >> (bit & 7)) & 1) * 2 ** index;
    return extra;
  }

  const tokens: LzssToken[] = [];
  let offset = 0;
  for (let index = 0; index < 8 * flags.bytes.length; index++) {
    if (flags.bytes[index >> 3] & (1 << (index & 7))) {
      const length = joinLength(lengths.byte(), readExtra);
      const distance = distances.join((length < LONG_MATCH ? shortDistances : longDistances).byte(), readExtra);
      if (length > lookahead || distance > windowSize) return undefined;
      tokens.push({ flag: 1, position: windowSize - distance, length });
      offset += length;
    } else if (offset < plainBytes) {
      tokens.push({ flag: 0, byte: (odd.bytes.length > 0 && offset & 1 ? odd : even).byte() });
      offset++;
    }
  }
  const isSpent = columns.every(({ at, bytes }) => at === bytes.length) && Math.ceil(bit / 8) === extraBytes.length;
  return isSpent && offset === plainBytes ? tokens : undefined;
}
