// Payloads that are spelt out bit by bit, or damaged. No checksum helps the decoder here.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lzHuffman } from '../../lib/codecs/lz-huffman/index.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { addArenas, kernels, reserve } from '../../lib/kernels/instance.js';
import { runToEnd } from '../../lib/support/steps.js';
import { FIXED_CODES, fixedCode, lzHuffman as referenceDecoder } from '../reference/frame/lz-huffman.js';
import { data } from '../support/arbitraries.js';
import { frameOf } from '../support/frames.js';
import { noise, prose, randomSource, wideSamples } from '../support/samples.js';
import { hex, thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const field = (value, width) => (width ? [...value.toString(2).padStart(width, '0')].reverse().join('') : '');

function number(value, order = 0) {
  const width = 31 - Math.clz32(value + 2 ** order);
  return `${'0'.repeat(width - order)}1${field(value + 2 ** order - 2 ** width, width)}`;
}

const form = (index) => `0${field(index, 2)}`;
const [RAW, DESCRIBED, INTERLEAVED, PLANES] = [0, 1, 2, 3].map(form);
/** Stands for padding. */
const PAD = '|';

function fixed(column, symbols) {
  const codes = new Map([...fixedCode(column)].map(([bits, symbol]) => [symbol, bits]));
  return `1${[...symbols].map((symbol) => codes.get(symbol)).join('')}`;
}

/** One group of neighbours. */
function description(first, lengths) {
  const changes = lengths.map((length, at) => length - (lengths[at - 1] ?? 5));
  const numbers = [first, lengths.length - 1, ...changes.map((change) => (change < 0 ? -2 * change - 1 : 2 * change))];
  return numbers.map((value) => number(value)).join('');
}

const lone = (symbol) => DESCRIBED + description(symbol, [0]);

function bytesOf(bits) {
  const padded = bits
    .split(PAD)
    .reduce((all, part) => (all + part).padEnd((all.length + part.length + 7) & ~7, '0'), '');
  return Buffer.from(padded.match(/.{8}/g).map((byte) => Number.parseInt([...byte].reverse().join(''), 2)));
}

const framed = (plainBytes, payload, options) => frameOf(plainBytes, payload, { codec: 'lzHuffman', ...options });
const decodeBits = (plainBytes, bits, options) => decodeSync(framed(plainBytes, bytesOf(bits), options), options);

/** "abcde", and a match of 30 bytes at distance 5. */
const USUAL = {
  count: number(1, 2),
  lengths: fixed('lengths', [28]),
  runs: fixed('runs', [5]),
  distances: fixed('distances', [7]),
  literals: fixed('literals', Buffer.from('abcde')),
};
const usual = (changes) => Object.values({ ...USUAL, ...changes }).join('');
const USUAL_TEXT = 'abcde'.repeat(7);

/** "ab" 30 times, in which the streams alternate between all zeros and all ones. */
const streams = (sizes) =>
  `${number(0, 2)}${INTERLEAVED}${description(97, [1, 1])}${sizes.map((size) => field(size, 8)).join('')}${'00000000001111111111'.repeat(3)}`;

test('the example in the specification', () => {
  const packed = encodeSync('abcabcabcabcX', { codec: 'lzHuffman', checksum: false });
  expect(packed).toEqual(framed(13, hex('5b b6 ae a4 e3 ef 03')));
});

describe('a valid payload', () => {
  test.each([
    ['fixed codes', {}],
    ['lone symbols', { lengths: lone(28), runs: lone(5), distances: lone(7) }],
    ['raw columns', { runs: RAW + PAD + field(5, 8), distances: RAW + PAD + field(7, 8) }],
    ['a described code', { literals: `${DESCRIBED + description(97, [2, 2, 2, 3, 3])}000110110111` }],
    [
      'planes',
      { literals: PLANES + ['ae', 'b', 'c', 'd'].map((part) => fixed('literals', Buffer.from(part))).join('') },
    ],
  ])('with %s decodes', (_, changes) => expect(String(decodeBits(35, usual(changes)))).toBe(USUAL_TEXT));

  test('with interleaved streams decodes', () =>
    expect(String(decodeBits(60, streams([10, 10, 10, 10, 10])))).toBe('ab'.repeat(30)));

  test('may have every literal in the fixed code', () => {
    const literals = Buffer.from(Array.from({ length: 2000 }, (_, at) => (at < 256 ? at : 32)));
    expect(FIXED_CODES.literals).toHaveLength(256);
    expect(decodeBits(2000, number(0, 2) + fixed('literals', literals))).toEqual(literals);
  });

  test('may have the most matches that a block can hold, and the longest match', () => {
    const options = { dictionary: 'x' };
    const most = number(32_768, 2) + lone(0) + lone(0) + lone(0);
    const longest = number(1, 2) + fixed('lengths', [75]) + field(8190, 13) + lone(0) + lone(0);
    for (const bits of [most, longest]) expect(decodeBits(65_536, bits, options)).toEqual(Buffer.alloc(65_536, 'x'));
  });
});

describe('a payload is corrupt', () => {
  const expectCorrupt = (...args) =>
    expect(thrownBy(() => decodeBits(...args))).toMatchObject({
      code: 'ERR_LATCHPACK_CORRUPT',
      offset: expect.any(Number),
    });

  test.each([
    ['an oversubscribed code', { literals: `${DESCRIBED + description(97, [2, 2, 2, 3, 3, 3])}000110110111` }],
    ['an incomplete code', { literals: `${DESCRIBED + description(97, [2, 2, 2, 3, 4])}0001101101110` }],
    ['a code of 12 bits', { runs: `${DESCRIBED + description(5, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12])}0` }],
    ['a negative code length', { runs: DESCRIBED + description(5, [-1]) }],
    ['a code for symbol 256', { literals: `${DESCRIBED + description(255, [1, 1])}00000` }],
    ['a count without a meaning', { runs: lone(76) + field(0, 14) }],
    ['a count symbol so great that its value would wrap around', { runs: lone(140) + field(5, 30) }],
    ['a distance symbol without a meaning', { distances: lone(255) }],
    ['a distance before the start', { distances: fixed('distances', [8]) }],
    ['runs that need more literals than there are', { runs: fixed('runs', [6]) }],
    ['a match that passes the end of the block', { lengths: fixed('lengths', [32]) + field(2, 3), literals: '' }],
    ['more matches than the block has room for', { count: number(18, 2), lengths: lone(0), runs: lone(0) }],
    ['a count of matches that never ends', { count: '0'.repeat(64) }],
    ['a count of matches whose 32 zeros would wrap around', { count: '0'.repeat(33) + field(1, 2) + '0'.repeat(32) }],
    ['planes outside the literals', { runs: PLANES + fixed('runs', [5]) }],
    ['a code where the form says planes', { runs: PLANES + description(5, [0]) }],
    ['planes within planes', { literals: PLANES + PLANES + USUAL.literals }],
    ['a column that runs past its end', { literals: fixed('literals', Buffer.from('ab')) }],
    ['raw bytes that run past its end', { literals: RAW + PAD + field(97, 8).repeat(4) }],
    ['a byte left over', { literals: USUAL.literals + PAD + field(0, 8) }],
    ['padding that is not 0', { literals: `${USUAL.literals}1` }],
  ])('with %s', (_, changes) => expectCorrupt(35, usual(changes)));

  test.each([[[9, 11, 10, 10, 10]], [[10, 10, 10, 10, 11]], [[255, 255, 255, 255, 255]]])(
    'where streams of 10 bits claim %j',
    (sizes) => expectCorrupt(60, streams(sizes)),
  );

  test('with a distance beyond the window', () => {
    expect(String(decodeBits(35, usual({}), { windowSize: 8 }))).toBe(USUAL_TEXT);
    expectCorrupt(35, usual({}), { windowSize: 4 });
  });

  test('with a distance before the dictionary', () => {
    const bits = usual({ distances: fixed('distances', [9]) });
    expect(String(decodeBits(35, bits, { dictionary: 'yz' }))).toBe('abcdeyz'.repeat(5));
    expectCorrupt(35, bits, { dictionary: 'z' });
  });

  test('with lengths whose sum would wrap around', () =>
    expectCorrupt(65_536, number(32_768, 2) + lone(75) + '1'.repeat(13 * 32_768)));
});

describe('a damaged payload', () => {
  const settings = { windowSize: 2 ** 19, level: 6 };
  const anyBlock = fc.oneof(data(300), data(3000), fc.constantFrom(prose(9000), wideSamples(9000)));
  const anyPayload = fc.tuple(anyBlock, fc.constantFrom(1, 6, 8)).map(([plain, level]) => {
    const encoder = lzHuffman.encoder.fast({ ...settings, level });
    const block = Buffer.concat([plain, hex('00')]);
    return [block.length, Buffer.from(runToEnd(encoder.encode(block, Infinity)))];
  });

  /** Counts, forms and descriptions stand near the front. */
  function damaged(payload, random) {
    const copy = Buffer.from(payload);
    copy[random(1 + random(copy.length))] ^= 1 << random(8);
    return copy;
  }

  function referenceOutcome(payload, plainBytes) {
    try {
      return referenceDecoder([], () => []).decode(payload, plainBytes);
    } catch (error) {
      if (error.code !== 'ERR_ASSERTION') throw error;
    }
  }

  test('is refused exactly where the reference decoder refuses it', () => {
    const verdicts = new Set();
    fc.assert(
      fc.property(anyPayload, fc.nat(), ([plainBytes, valid], seed) => {
        const random = randomSource(seed);
        for (const payload of [valid, ...Array.from({ length: 8 }, () => damaged(valid, random))]) {
          const expected = referenceOutcome(payload, plainBytes);
          expect(runToEnd(lzHuffman.decoder.fast(settings).decode(payload, plainBytes))).toEqual(expected);
          if (payload !== valid) verdicts.add(expected === undefined);
        }
      }),
      tries(20),
    );
    expect(verdicts.size).toBe(2);
  });

  test('changes nothing around its block, and owes nothing to what follows its own end', () => {
    const [guardBytes, overshootBytes] = [70_000, 128];
    let start;
    addArenas(() => {
      start = reserve(4 * guardBytes) + guardBytes;
    });
    const { call, memory, packed } = kernels();
    const guard = noise(guardBytes);
    fc.assert(
      fc.property(anyPayload, fc.nat(), ([plainBytes, valid], seed) => {
        const random = randomSource(seed);
        const guards = [start - guardBytes, start + plainBytes + overshootBytes];
        for (const at of guards) memory.set(guard, at);
        for (let count = 0; count < 20; count++) {
          const payload = damaged(damaged(valid, random), random);
          const [first, second] = [0, 0xff].map((stale) => {
            memory.fill(stale, packed, packed + 20_000).set(payload, packed);
            const isValid = call.readLzHuffmanPayload(payload.length, plainBytes, settings.windowSize, start, start);
            return isValid ? memory.slice(start, start + plainBytes) : undefined;
          });
          expect(first).toEqual(second);
        }
        for (const at of guards) expect(memory.subarray(at, at + guardBytes)).toEqual(guard);
      }),
    );
  });
});
