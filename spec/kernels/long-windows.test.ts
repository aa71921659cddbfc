import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createMessageCodec, decodeSync, encodeSync } from '../../lib/index.js';
import { FarDecoderWindow } from '../../lib/kernels/far-window.js';
import { Window } from '../../lib/support/window.js';
import { noise, prose, randomSource } from '../support/samples.js';
import { turns } from '../support/streams.js';
import { tries } from '../support/tries.js';

const MIB = 2 ** 20;
const LONGEST = { codec: 'lzRange', windowSize: 4 * MIB, level: 1 };
const TEXT = prose(200_000);

afterEach(() => vi.restoreAllMocks());

/** The bytes that `job` copies between the streams' windows and the kernels, and the matches that it fetches singly. */
function workOf(job) {
  const [loads, saves, fetches] = ['copyNewest', 'append', 'copyMatch'].map(
    (name) => vi.spyOn(Window.prototype, name).mock,
  );
  job();
  const work = {
    loaded: loads.calls.reduce((sum, [, , count]) => sum + count, 0),
    saved: saves.calls.reduce((sum, [bytes]) => sum + bytes.length, 0),
    fetches: fetches.calls.length,
    fetched: fetches.calls.reduce((sum, [, , , count]) => sum + count, 0),
  };
  vi.restoreAllMocks();
  return work;
}

/** Coders of one kind, whose windows are full from the start. */
function peersOf(count, options) {
  const dictionary = Buffer.alloc(options.windowSize, TEXT);
  return Array.from({ length: count }, () => createMessageCodec({ ...options, dictionary }));
}

/** Evicts every stream from both arenas. */
function crowdOut() {
  const crowd = Array.from({ length: 3 }, () => createMessageCodec(LONGEST));
  for (let round = 0; round < 3; round++) for (const peer of crowd) peer.decode(peer.encode('a'.repeat(200)));
}

describe('the cost of taking turns', () => {
  const message = (round) => TEXT.subarray(200 * round, 200 * (round + 1));
  const talk = (peers, round) => {
    for (const peer of peers) expect(peer.decode(peer.encode(message(round)))).toEqual(message(round));
  };

  test.each([
    [2, 4 * MIB],
    [8, MIB],
    [16, 65_536],
  ])('is nothing for %i peers with windows of %i bytes, once each has its place', (count, windowSize) => {
    const peers = peersOf(count, { ...LONGEST, windowSize });
    for (let round = 0; round < 4; round++) talk(peers, round);
    expect(workOf(() => talk(peers, 4))).toMatchObject({ loaded: 0, saved: 0 });
  });

  test.each(['lzRange', 'lzHuffman'])('follows the size of a message for hundreds of %s peers', (codec) => {
    const peers = Array.from({ length: 200 }, () => createMessageCodec({ ...LONGEST, codec, windowSize: MIB / 4 }));
    const history = Buffer.alloc(65_536, 'history');
    for (const peer of peers) peer.decode(peer.encode(history));
    for (let round = 0; round < 2; round++) talk(peers, round);
    const { loaded, saved, fetches } = workOf(() => talk(peers, 2));
    expect(loaded).toBeGreaterThan(0);
    expect(loaded / peers.length).toBeLessThanOrEqual(32_768 + 16 * 200);
    expect(saved / peers.length).toBeLessThanOrEqual(2 * 200);
    expect(fetches / peers.length).toBeLessThan(100);
  });

  test('follows the size of a stored block in a chain of eight long windows', () => {
    const options = { chain: Array(8).fill({ ...LONGEST, dictionary: Buffer.alloc(4 * MIB) }) };
    const [sender, receiver] = [createMessageCodec(options), createMessageCodec(options)];
    const packets = Array.from({ length: 20 }, () => sender.encode('x'));
    const { loaded, saved } = workOf(() => packets.map((packet) => receiver.decode(packet)));
    expect(loaded).toBe(0);
    expect(saved).toBeLessThanOrEqual(8 * packets.length);
  });

  test('does not arise for a stream on its own, which copies no block to its window', () => {
    const [plain, options] = [Buffer.alloc(MIB, TEXT), { ...LONGEST, windowSize: 65_536 }];
    const work = workOf(() => expect(decodeSync(encodeSync(plain, options)).equals(plain)).toBe(true));
    expect(work).toMatchObject({ loaded: 0, saved: 0 });
  });

  test('makes a decoder load its whole window once its fetches have cost as much', () => {
    const dictionary = noise(32_768);
    const peer = createMessageCodec({ ...LONGEST, dictionary });
    // Each message is the oldest part of the dictionary that is still in reach.
    const messages = Array.from({ length: 100 }, (_, at) => dictionary.subarray(60 * at + 10, 60 * at + 60));
    const packets = messages.map((each) => peer.encode(each));
    const work = workOf(() =>
      expect(packets.map((packet) => Uint8Array.from(peer.decode(packet)))).toEqual(
        messages.map((each) => Uint8Array.from(each)),
      ),
    );
    expect(work.fetches).toBeGreaterThan(30);
    expect(work.fetches).toBeLessThan(40);
    expect(work.fetched).toBeLessThanOrEqual(50 * work.fetches);
    expect(work.loaded).toBeLessThan(40_000);
  });
});

describe.each(['lzRange', 'lzHuffman'])('the bytes of %s', (codec) => {
  const options = fc.record({
    codec: fc.constant(codec),
    windowSize: fc.constantFrom(4, 256, 65_536, MIB / 2, 4 * MIB),
    level: fc.constantFrom(1, 6, 7),
    fill: codec === 'lzRange' ? fc.constantFrom(0, 0x20) : fc.constant(undefined),
    dictionary: fc.constantFrom(undefined, TEXT.subarray(0, 100), TEXT),
  });
  const turn = fc.record({
    length: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 70_000 })),
    isNoise: fc.boolean(),
    isEvicted: fc.boolean(),
  });

  test('are the same whenever other streams take the place', () => {
    fc.assert(
      fc.property(options, fc.array(turn, { minLength: 4, maxLength: 16 }), (settings, script) => {
        const messages = script.map(({ length, isNoise }, at) =>
          isNoise ? noise(length, at % 2) : TEXT.subarray(7000 * at, 7000 * at + length),
        );
        const alone = createMessageCodec(settings);
        const packets = messages.map((message) => alone.encode(message));
        const peer = createMessageCodec(settings);
        for (const [at, message] of messages.entries()) {
          if (script[at].isEvicted) crowdOut();
          expect(peer.encode(message).equals(packets[at])).toBe(true);
          expect(peer.decode(packets[at]).equals(message)).toBe(true);
        }
      }),
      tries(15),
    );
  });

  test('are the same after level 1 has skipped noise', () => {
    const [alone, crowded] = [0, 1].map(() => createMessageCodec({ codec, level: 1 }));
    const [text, barren] = [TEXT.subarray(0, 30_000), noise(50_000)];
    const messages = [
      text,
      barren,
      barren.subarray(30_000),
      text,
      barren.subarray(45_000),
      Buffer.concat([barren, text]),
      text,
    ];
    const packets = messages.map((message) => alone.encode(message));
    for (const [at, message] of messages.entries()) {
      crowdOut();
      expect(crowded.encode(message).equals(packets[at])).toBe(true);
      expect(crowded.decode(packets[at]).equals(message)).toBe(true);
    }
  });

  test('are the same from an index that has moved down as from a new one', () => {
    const settings = { codec, windowSize: MIB / 2 };
    const random = randomSource(1);
    const [alone, crowded] = [createMessageCodec(settings), createMessageCodec(settings)];
    const scrap = () => TEXT.subarray(random(199_000)).subarray(0, 64);
    const blocks = Array.from({ length: 28 }, () => Buffer.concat(Array.from({ length: 1000 }, scrap)));
    const packets = blocks.map((block) => alone.encode(block));
    for (const [at, block] of blocks.entries()) {
      crowdOut();
      expect(crowded.encode(block).equals(packets[at])).toBe(true);
      expect(crowded.decode(packets[at]).equals(block)).toBe(true);
    }
  });
});

describe.each(['lzHuffman', 'lzRange', 'columnar'])('with a long dictionary, %s', (codec) => {
  const dictionary = noise(MIB / 2 - 20_000);
  const messages = [0, 100_000, 300_000, 400_000].map((at) => dictionary.subarray(at, at + 300));

  test.each([1, 6, 7])('finds a short message anywhere in it at level %i', (level) => {
    for (const independent of [true, false]) {
      const [sender, receiver] = [0, 1].map(() => createMessageCodec({ codec, level, dictionary, independent }));
      for (const message of messages) {
        const packet = sender.encode(message);
        expect(packet.length).toBeLessThan(40);
        expect(receiver.decode(packet)).toEqual(message);
      }
    }
    expect(encodeSync(dictionary.subarray(0, 5000), { codec, level, dictionary }).length).toBeLessThan(60);
  });
});

test('the sparse parse writes the same bytes from a table that was kept as from a new one', () => {
  const random = randomSource(1);
  const line = () =>
    `{"time":${random(1e6)},"path":"/${TEXT.subarray(40 * random(99)).subarray(0, 40)}","status":200}\n`;
  const sizes = [65_536, 20_001, 30_000, 300, 65_536, 16_384, 65_536, 65_536, 65_536];
  const blocks = [...sizes, ...sizes, ...sizes].map((size, at) =>
    at === 11 ? noise(size) : Buffer.from(Array.from({ length: 1000 }, line).join('')).subarray(0, size),
  );
  for (const level of [1, 4]) {
    const [alone, crowded] = [0, 1].map(() => createMessageCodec({ codec: 'lzHuffman', level }));
    const packets = blocks.map((block) => alone.encode(block));
    for (const [at, block] of blocks.entries()) {
      crowdOut();
      expect(crowded.encode(block)).toEqual(packets[at]);
      expect(crowded.decode(packets[at])).toEqual(block);
    }
  }
});

test('no match of the sparse parse strays into the zeros around the text, or into the block before', () => {
  const options = { codec: 'lzHuffman', level: 4, blockSize: 20_000 };
  for (let seed = 1; seed <= 12; seed++) {
    const random = randomSource(seed);
    const records = Array.from({ length: 20 }, (_, at) => noise(50, 100 * seed + at));
    const middle = Array.from({ length: 900 }, () => records[random(records.length)]);
    // The text's start comes again after zeros, and its end has come before with zeros after it.
    const [start, end, zeros] = [noise(40, seed), noise(6 * seed + 10, 50 + seed), Buffer.alloc(20)];
    const plain = Buffer.concat([start, noise(9), zeros, start, ...middle, end, zeros.subarray(17), noise(9, 2), end]);
    expect(decodeSync(encodeSync(plain, options))).toEqual(plain);
  }
});

test('a match is fetched across the fill, the dictionary and the recent bytes', () => {
  const [dictionary, recent] = [noise(100, 1), noise(100, 2)];
  const whole = Buffer.concat([Buffer.alloc(56, 7), dictionary, recent]);
  const [filled, unfilled] = [new Window(256, 7, dictionary), new Window(256, undefined, dictionary)];
  filled.append(recent);
  unfilled.append(recent);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 256 }), fc.integer({ min: 1, max: 256 }), (one, other) => {
      const [count, distance] = [Math.min(one, other), Math.max(one, other)];
      const target = Buffer.alloc(count + 2, 1);
      expect(filled.copyMatch(target, 1, distance, count)).toBe(true);
      expect([...target]).toEqual([1, ...whole.subarray(256 - distance, 256 - distance + count), 1]);
      expect(unfilled.copyMatch(target, 1, distance, count)).toBe(distance <= 200);
    }),
    tries(200),
  );
});

test('a dropped stream is freed while its text is still resident', async () => {
  setFlagsFromString('--expose-gc');
  const dropped = (() => {
    const window = new Window(MIB, 0);
    const far = new FarDecoderWindow(window);
    far.noteStored(TEXT.subarray(0, 1000));
    far.decode(10, () => 1);
    return new WeakRef(window);
  })();
  await turns();
  runInNewContext('gc')();
  expect(dropped.deref()).toBeUndefined();
});
