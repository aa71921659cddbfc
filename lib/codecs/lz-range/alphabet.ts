// How lengths and distances become a symbol and some extra bits (docs/format.md), for the hardware engine.

export interface Split {
  readonly symbol: number;
  readonly extra: number;
  readonly extraBits: number;
}

/** Gives the next extra bits. */
type ExtraReader = (count: number) => number;

const REPEATS = 3;
const PLAIN_LENGTHS = 128;

export function splitLength(length: number): Split {
  const value = length - 2;
  if (value < PLAIN_LENGTHS) return { symbol: value, extra: 0, extraBits: 0 };
  const extraBits = 29 - Math.clz32(value);
  return {
    symbol: PLAIN_LENGTHS + 4 * (extraBits - 5) + ((value >> extraBits) & 3),
    extra: value % 2 ** extraBits,
    extraBits,
  };
}

export function joinLength(symbol: number, readExtra: ExtraReader): number {
  if (symbol < PLAIN_LENGTHS) return symbol + 2;
  const extraBits = ((symbol - PLAIN_LENGTHS) >> 2) + 5;
  return (4 + (symbol & 3)) * 2 ** extraBits + readExtra(extraBits) + 2;
}

/** Names a distance by its rank among the latest three, where it is one of them. */
export class DistanceCoder {
  readonly #latest = [1, 2, 3];

  split(distance: number): Split {
    const rank = this.#latest.indexOf(distance);
    this.#promote(distance, rank);
    if (rank >= 0) return { symbol: rank, extra: 0, extraBits: 0 };
    const value = distance - 1;
    const extraBits = Math.max(28 - Math.clz32(value), 0);
    const symbol = REPEATS + 8 * extraBits + 4 * (value >> (extraBits + 2)) + (value & 3);
    return { symbol, extra: (value >> 2) % 2 ** extraBits, extraBits };
  }

  join(symbol: number, readExtra: ExtraReader): number {
    if (symbol < REPEATS) return this.#promote(this.#latest[symbol], symbol);
    const code = symbol - REPEATS;
    const extraBits = Math.max((code >> 3) - 1, 0);
    const top = (code >> 2) - 2 * extraBits;
    return this.#promote(4 * (top * 2 ** extraBits + readExtra(extraBits)) + (code & 3) + 1, -1);
  }

  /** A rank of -1 drops the oldest. */
  #promote(distance: number, rank: number): number {
    this.#latest.splice(rank, 1);
    this.#latest.unshift(distance);
    return distance;
  }
}
