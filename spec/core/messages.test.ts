import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMessageCodec, trainPairStages } from '../../lib/index.js';
import { data, FRAMES } from '../support/arbitraries.js';
import { noise, prose } from '../support/samples.js';
import { thrownBy } from '../support/streams.js';
import { tries } from '../support/tries.js';

const ends = (options) => [createMessageCodec(options), createMessageCodec(options)];

test.each(Object.entries(FRAMES))('%s messages arrive whole', (_, anyOptions) => {
  const messages = fc.array(fc.oneof(data(300), data(300), data(200_000)), { maxLength: 5 });
  fc.assert(
    fc.property(anyOptions, fc.boolean(), fc.boolean(), messages, (options, independent, checksum, list) => {
      const [sender, receiver] = ends({ ...options, independent, checksum });
      for (const message of list) expect(receiver.decode(sender.encode(message))).toEqual(message);
    }),
    tries(20),
  );
});

test('history carries over, in each direction on its own', () => {
  const [a, b] = ends();
  for (const expected of [506, 30]) {
    const [there, back] = [a.encode(noise(500)), b.encode(noise(500, 2))];
    expect(Math.max(there.length, back.length)).toBeLessThanOrEqual(expected);
    expect([b.decode(there), a.decode(back)]).toEqual([noise(500), noise(500, 2)]);
  }
});

test.each([true, false])(
  'with checksum %s, a lost, repeated or early packet is an error, and the right one may follow',
  (checksum) => {
    const [sender, receiver] = ends({ checksum });
    const packets = ['one', '', 'three'].map((message) => sender.encode(message));
    receiver.decode(packets[0]);
    for (const wrong of [0, 2])
      expect(thrownBy(() => receiver.decode(packets[wrong])).code).toBe('ERR_LATCHPACK_CORRUPT');
    expect(packets.slice(1).map((packet) => receiver.decode(packet).toString())).toEqual(['', 'three']);
  },
);

test('the checksum notices 128 lost packets, and any cut or flipped bit', () => {
  const [sender, receiver] = ends();
  const packets = Array.from({ length: 129 }, () => sender.encode(prose(100)));
  expect(thrownBy(() => receiver.decode(packets[128])).code).toBe('ERR_LATCHPACK_CORRUPT');
  for (let at = 0; at < packets[0].length; at++) {
    expect(thrownBy(() => receiver.decode(packets[0].subarray(0, at))).code).toMatch(/^ERR_LATCHPACK/);
    expect(
      thrownBy(() => receiver.decode(packets[0].map((byte, index) => (index === at ? byte ^ 0x80 : byte)))).code,
    ).toMatch(/^ERR_LATCHPACK/);
  }
});

test.each([
  ['dictionary', { dictionary: prose(8000) }],
  ['stages', { codec: 'pair', stages: trainPairStages([prose(50_000)], { flags: false }) }],
])('independent packets stand alone on their %s', (_, options) => {
  const [sender, receiver] = ends({ ...options, independent: true });
  const messages = [prose(9000).subarray(8500), prose(9000).subarray(8200, 8400)];
  const packets = messages.map((message) => sender.encode(message));
  expect(packets[0].length).toBeLessThan(330);
  for (const index of [1, 0, 1]) expect(receiver.decode(packets[index])).toEqual(messages[index]);
  for (const length of [0, 1, 200, 300_000])
    expect(sender.encode(noise(length)).length).toBeLessThanOrEqual(length + 6);
  expect(thrownBy(() => createMessageCodec({ independent: true }).decode(packets[0])).code).toBe(
    'ERR_LATCHPACK_MISMATCH',
  );
});

test('maxOutputLength bounds each message', () => {
  const [sender, receiver] = ends({ independent: true, maxOutputLength: 100_000 });
  expect(thrownBy(() => receiver.decode(sender.encode(Buffer.alloc(100_001)))).code).toBe('ERR_BUFFER_TOO_LARGE');
  expect(receiver.decode(sender.encode(Buffer.alloc(100_000))).length).toBe(100_000);
});

test('after a packet has failed half-way, no packet is decoded against the history that it left', () => {
  const [sender, receiver] = ends({ checksum: false });
  const [first, second] = [prose(1000), prose(70_000, 2)].map((message) => sender.encode(message));
  receiver.decode(first);
  // Its first block enters the history before its second one is found to be cut.
  expect(thrownBy(() => receiver.decode(second.subarray(0, -1))).code).toBe('ERR_LATCHPACK_TRUNCATED');
  expect(thrownBy(() => receiver.decode(second))).toMatchObject({
    code: 'ERR_LATCHPACK_CORRUPT',
    message: expect.stringContaining('an earlier packet failed'),
  });
});

test('an independent packet that fails half-way harms no other', () => {
  const [sender, receiver] = ends({ checksum: false, independent: true });
  const packet = sender.encode(prose(70_000));
  expect(thrownBy(() => receiver.decode(packet.subarray(0, -1))).code).toBe('ERR_LATCHPACK_TRUNCATED');
  expect(receiver.decode(packet)).toEqual(prose(70_000));
});
