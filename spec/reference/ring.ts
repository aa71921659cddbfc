// Okumura's two layouts, decoded through a real ring as his programs do. Reading an unfilled slot throws.

function* okumuraTokens(packed, { lookaheadBits }) {
  for (let at = 0, flags = 1; at < packed.length; flags >>= 1) {
    if (flags === 1) flags = packed[at++] | 0x100;
    const first = packed[at++];
    if (flags & 1) {
      yield { literal: first };
      continue;
    }
    const second = packed[at++];
    yield { slot: first + 256 * (second >> lookaheadBits), length: (second % 2 ** lookaheadBits) + 3 };
  }
}

function* arduinoTokens(packed, { windowBits, lookaheadBits }) {
  const bits = Array.from(packed, (byte) => byte.toString(2).padStart(8, '0')).join('');
  let at = 0;
  const take = (count) => {
    at += count;
    return Number.parseInt(bits.slice(at - count, at), 2);
  };
  while (bits.length - at >= 8)
    yield take(1) ? { literal: take(8) } : { slot: take(windowBits), length: take(lookaheadBits) + 2 };
}

export function decodeRing(packed, options) {
  const { format, windowBits, lookaheadBits } = options;
  const size = 2 ** windowBits;
  const usualStart = (2 * size - 2 ** lookaheadBits - (format === 'okumura' ? 2 : 1)) % size;
  let next = options.ringStart ?? usualStart;
  const ring = Array(next === usualStart ? usualStart : 0).fill(0x20);
  const plain = [];
  for (const { literal, slot, length = 1 } of (format === 'okumura' ? okumuraTokens : arduinoTokens)(packed, options)) {
    for (let index = 0; index < length; index++) {
      const byte = literal ?? ring[(slot + index) % size];
      if (byte === undefined) throw new Error(`Slot ${(slot + index) % size} was never written`);
      plain.push(byte);
      ring[next] = byte;
      next = (next + 1) % size;
    }
  }
  return Buffer.from(plain);
}
