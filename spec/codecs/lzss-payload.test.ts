// Payloads that are spelt out byte by byte. After each test, the canaries show whether the kernel left its buffer.
import { expect, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';
import { frameOf, varints } from '../support/frames.js';
import { noise } from '../support/samples.js';
import { hex, thrownBy } from '../support/streams.js';

/** The kernel copies short tokens blindly, for up to one word of flags after the end of the block. */
const OVERSHOOT_BYTES = 64 * 48 + 32;

/** A match of 9 bytes, and one whose length is 10 plus its extension. Both have a distance of 100. */
const [NINE, EXTENDED] = ['63c0', '63e0'];

const payloadOf = (flags, rest) => Buffer.concat([varints(flags.length / 2), hex(flags + rest)]);
const decode = (plainBytes, payload, options) =>
  decodeSync(frameOf(plainBytes, payload, { codec: 'lzss', ...options }));
const codeOf = (...args) => thrownBy(() => decode(...args))?.code;

test('literals around a match decode', () => {
  expect(decode(11, payloadOf('02', `61 62 ${NINE}`))).toEqual(hex(`61 ${'00'.repeat(9)} 62`));
});

test.each([
  ['a literal too few', 12, payloadOf('02', `61 62 ${NINE}`)],
  ['a literal too many', 10, payloadOf('02', `61 62 ${NINE}`)],
  ['a pointer that overlaps the flags, and passes the end by as much', 8, payloadOf('01', 'df')],
  ['a count of flags that takes four bytes', 11, hex(`81808000 02 61 62 ${NINE}`)],
  ['more flags than bytes', 100, Buffer.concat([varints(2 ** 20), hex(NINE)])],
])('a payload with %s is corrupt', (_, plainBytes, payload) => {
  expect(codeOf(plainBytes, payload)).toBe('ERR_LATCHPACK_CORRUPT');
});

test.each([20, 32, 256])('a match may be as long as a lookahead of %i, and no longer', (lookahead) => {
  const match = (length) => payloadOf('01', (length - 10).toString(16).padStart(2, '0') + EXTENDED);
  expect(decode(lookahead, match(lookahead), { lookahead })).toEqual(Buffer.alloc(lookahead));
  expect(codeOf(lookahead + 1, match(lookahead + 1), { lookahead })).toBe('ERR_LATCHPACK_CORRUPT');
});

test('short matches that add up to four blocks are corrupt', () => {
  expect(codeOf(65_536, payloadOf('ff'.repeat(3800), NINE.repeat(8 * 3800)))).toBe('ERR_LATCHPACK_CORRUPT');
});

test.each([
  ['long matches', 400, payloadOf('ff', 'ff ff0d'.repeat(8) + EXTENDED.repeat(8))],
  [
    'a long run of literals',
    9000,
    payloadOf(`${'ff'.repeat(120)}${'00'.repeat(750)}01`, '61'.repeat(6000) + NINE.repeat(961)),
  ],
])('what would pass the end of the block is not copied: %s', (_, plainBytes, payload) => {
  const { memory, plain } = kernels();
  const guard = noise(20_000);
  const behind = memory.subarray(plain + plainBytes + OVERSHOOT_BYTES).subarray(0, guard.length);
  const frame = frameOf(plainBytes, payload, { lookahead: 4096 });
  behind.set(guard);
  expect(thrownBy(() => decodeSync(frame)).code).toBe('ERR_LATCHPACK_CORRUPT');
  expect(behind).toEqual(guard);
});
