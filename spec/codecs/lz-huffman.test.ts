import { describe, expect, test } from 'vitest';
import { createMessageCodec, decodeSync, encodeSync } from '../../lib/index.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { DATA, readData } from '../support/data.js';
import { letters, noise, prose, randomSource, wideSamples } from '../support/samples.js';

const MIB = 2 ** 20;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Also checks the round trip. */
function sizeOf(plain, options = {}) {
  const packed = encodeSync(plain, { codec: 'lzHuffman', ...options });
  expect(decodeSync(packed, { dictionary: options.dictionary })).toEqual(plain);
  return packed.length;
}

function logLines(count) {
  const random = randomSource(1);
  const words = String(prose(600)).split(/\s+/);
  const word = () => words[random(1 + random(words.length))];
  return Array.from({ length: count }, (_, at) => {
    const time = new Date(1.7e12 + 731 * at).toISOString();
    return `${time} INFO 10.0.${random(4)}.${random(256)} GET /${word()}/${word()} 200 ${random(9000)} bytes\n`;
  });
}

function meanPacket(messages, codec) {
  const [sender, receiver] = [createMessageCodec({ codec }), createMessageCodec({ codec })];
  const packets = messages.map((message) => sender.encode(message));
  expect(packets.map((packet) => String(receiver.decode(packet)))).toEqual(messages);
  return sum(packets.map((packet) => packet.length)) / packets.length;
}

describe('short data', () => {
  test('a packet of one log line is shorter than with lzss', () => {
    const lines = logLines(500);
    expect(meanPacket(lines, 'lzHuffman')).toBeLessThan(meanPacket(lines, 'lzss'));
  });

  test.skipIf(!DATA).each(['apache.log', 'hdfs.log', 'amazon.ndjson', 'twitter.json'])('so is a line of %s', (file) => {
    const lines = String(readData('corpus/modern', file)).split(/(?<=\n)/, 2000);
    expect(meanPacket(lines, 'lzHuffman')).toBeLessThan(meanPacket(lines, 'lzss'));
  });

  test.each([1, 6, 9])('level %i finds a message in the dictionary', (level) => {
    const dictionary = noise(8192);
    expect(sizeOf(dictionary.subarray(100, 1100), { dictionary, level })).toBeLessThan(40);
  });
});

describe('the window', () => {
  const repeatedAfter = (gapBytes) => Buffer.concat([noise(30_000), Buffer.alloc(gapBytes), noise(30_000)]);

  test.each([6, 7])('of 4 MiB is used at level %i, and a shorter one is not passed', (level) => {
    const plain = repeatedAfter(3.5 * MIB);
    expect(sizeOf(plain, { level, windowSize: 4 * MIB })).toBeLessThan(33_000);
    expect(sizeOf(plain, { level, windowSize: 2 * MIB })).toBeGreaterThan(60_000);
  });

  test('reaches back across the start of a stretch', () => {
    const plain = Buffer.concat([Buffer.alloc(2 * MIB - 100_000), repeatedAfter(100_000)]);
    expect(sizeOf(plain)).toBeLessThan(32_000);
  });

  test('is indexed afresh when the stamps run out, which changes no byte', () => {
    const [message, last] = [Buffer.alloc(MIB, prose(70_000)), prose(MIB / 4, 2)];
    const lastPacketAfter = (count) => {
      const { encode } = createMessageCodec({ codec: 'lzHuffman', checksum: false });
      for (let sent = 0; sent < count; sent++) encode(message);
      return encode(Buffer.concat([message, last])).subarray(2);
    };
    expect(lastPacketAfter(11)).toEqual(lastPacketAfter(1));
  });
});

describe.each([1, 6, 9])('level %i', (level) => {
  test('gives the high and low bytes of samples their own codes', () =>
    // With one code for both, a byte would take 7 bits.
    expect(sizeOf(wideSamples(100_000), { level })).toBeLessThan(100_000 * (6.1 / 8)));

  test('codes four letters in two bits each, and keeps their long matches', () => {
    expect(sizeOf(letters(60_000, 4), { level })).toBeLessThan(60_000 / 4 + 100);
    const tandem = Buffer.concat([letters(5000, 4), Buffer.alloc(3000, letters(100, 4, 2))]);
    expect(sizeOf(tandem, { level })).toBeLessThan(5100 / 4 + 100);
  });

  test('limits a code whose counts ask for 20 bits', () => {
    const random = randomSource(1);
    const counts = [1, 1];
    while (counts.length < 22) counts.push(counts.at(-1) + counts.at(-2));
    const keyed = counts.flatMap((count, symbol) => Array.from({ length: count }, () => [random(2 ** 30), symbol]));
    const plain = Buffer.from(keyed.sort(([a], [b]) => a - b).map(([, symbol]) => symbol));
    const packed = encodeSync(plain, { codec: 'lzHuffman', level });
    expect(decodeFrames(packed)).toEqual(plain);
    expect(packed.length).toBeLessThan(plain.length * 0.42);
  });

  test('does not take a block for random because it begins so', () =>
    expect(sizeOf(Buffer.concat([noise(20_000), letters(40_000, 16)]), { level })).toBeLessThan(52_000));
});

test('a match does not begin in the zeros that lie in memory before the stream', () => {
  // The last zeros repeat those before them, and the gram where that match ends leads to the stream's first bytes.
  const plain = Buffer.from(`abcdefghijklmnop\0\0\0abc!\0\0\0abcdefghijklmnop${'.'.repeat(99)}`);
  expect(decodeSync(encodeSync(plain, { codec: 'lzHuffman' }))).toEqual(plain);
});
