// Seeded data of the kinds that stress a compressor.

/** Returns a function that gives integers below its argument. */
export function randomSource(seed) {
  let state = seed | 0;
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % below;
  };
}

function generate(length, byteAt) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at++) bytes[at] = byteAt(at);
  return bytes;
}

export function noise(length, seed = 1) {
  const random = randomSource(seed);
  return generate(length, () => random(256));
}

export function letters(length, count, seed = 1) {
  const random = randomSource(seed);
  return generate(length, () => 0x61 + random(count));
}

/** Odd and even bytes have nothing in common, as in 16-bit samples. */
export function wideSamples(length, seed = 1) {
  return noise(length, seed).map((byte, at) => (at % 2 ? 128 + (byte >> 2) : byte >> 2));
}

/** One byte in `changeEvery`, on average, is replaced. */
export function periodic(length, period, changeEvery = 0, seed = 1) {
  const random = randomSource(seed);
  return generate(length, (at) => (changeEvery > 0 && random(changeEvery) === 0 ? random(256) : at % period));
}

/** Runs of a few byte values, zero among them. */
export function runs(length, longest, seed = 1) {
  const random = randomSource(seed);
  let [byte, left] = [0, 0];
  return generate(length, () => {
    if (left-- === 0) [byte, left] = [[0, 0x20, 0x61, 0xff][random(4)], random(longest)];
    return byte;
  });
}

const WORDS = 1500;
/** A word has up to eight letters, and a zero after them. */
const WORD_BYTES = 9;
const BY_FREQUENCY = Buffer.from('etaoinshrdlucmfwypvbgk');

/** Made-up words with a skewed frequency, as in a language. */
export function prose(length, seed = 1) {
  const random = randomSource(seed);
  const skewed = (below) => random(1 + random(1 + random(below)));
  // The properties call this many thousand times, and strings would take several times as long.
  const words = Buffer.alloc(WORDS * WORD_BYTES);
  for (let start = 0; start < words.length; start += WORD_BYTES) {
    for (let at = start, end = start + 2 + random(7); at < end; at++) words[at] = BY_FREQUENCY[random(1 + random(22))];
  }
  const text = Buffer.alloc(length + WORD_BYTES + 2);
  for (let end = 0; end < length; ) {
    for (let at = skewed(WORDS) * WORD_BYTES; words[at] !== 0; at++) text[end++] = words[at];
    const endsSentence = random(12) === 0;
    if (endsSentence) text[end++] = 0x2e;
    text[end++] = endsSentence ? 0x0a : 0x20;
  }
  return Buffer.from(text.subarray(0, length));
}

/** Lines of JSON, of which a few kinds are common and many are rare. */
export function events(count, seed = 1) {
  const random = randomSource(seed);
  return Array.from({ length: count }, () => {
    const kind = random(1 + random(40));
    const [name, text] = [letters(10, 26, kind), letters(30, 26, 100 + kind)].map(String);
    return `${JSON.stringify({ time: 1e9 + random(1e6), level: 'info', [name]: random(1000), text })}\n`;
  });
}

export function linesOf(text) {
  return text
    .toString('latin1')
    .split(/(?<=\n)/)
    .map((line) => Buffer.from(line, 'latin1'));
}
