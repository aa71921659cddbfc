// Payloads whose digits are sound, but whose columns may disagree with each other or with the block.
import { expect, test } from 'vitest';
import { decodeSync } from '../../lib/index.js';
import { kernels } from '../../lib/kernels/instance.js';
import { frameOf, varints } from '../support/frames.js';
import { thrownBy } from '../support/streams.js';

const [A, B, C] = Buffer.from('abc');
/** "ab", a match of 100 bytes at the second latest distance, which is 2, and "c". */
const USUAL = { flags: [0b0100], even: [A, B, C], odd: [], lengths: [98], short: [], long: [1], extra: [] };
const USUAL_TEXT = `${'ab'.repeat(51)}c`;

function payloadOf(changes) {
  const { flags, even, odd, lengths, short, long, extra } = { ...USUAL, ...changes };
  const columns = [flags, even, odd, lengths, short, long];
  const { call, memory, plain, packed } = kernels();
  memory.set(columns.flat(), plain);
  call.resetModels(columns.length);
  call.startEncoding(1, columns.flat().length);
  let at = plain;
  for (const [model, { length }] of columns.entries()) {
    call.encodeSymbols(model, at, length);
    at += length;
  }
  const digits = memory.subarray(packed, call.finishEncoding(packed));
  const sizes = [even, odd, lengths, short, extra].map(({ length }) => length);
  return Buffer.concat([varints(...sizes), Buffer.from(extra), digits]);
}

function decode(plainBytes, payload, options) {
  return String(decodeSync(frameOf(plainBytes, payload, { codec: 'lzRange', lanes: 1, ...options })));
}

const expectCorrupt = (...args) => expect(thrownBy(() => decode(...args))?.code).toBe('ERR_LATCHPACK_CORRUPT');

test.each([
  ['one column of literals', {}],
  ['literals dealt to two columns', { even: [A, C], odd: [B] }],
  ['a new distance', { long: [4] }],
])('a payload with %s decodes', (_, changes) => expect(decode(103, payloadOf(changes))).toBe(USUAL_TEXT));

test.each([
  ['a literal too few', { even: [A, B] }],
  ['a literal too many', { even: [A, B, C, C] }],
  ['an even literal too few', { even: [A], odd: [B] }],
  ['an odd literal too many', { even: [A, C], odd: [B, B] }],
  ['more flags set than it has matches', { flags: [0b1100] }],
  ["a long match whose distance is in the short ones' column", { short: [1], long: [] }],
  ['extra bits that nothing uses', { extra: [0] }],
  ['a match that passes the end of the block', { lengths: [127] }],
  ['a length symbol without a meaning', { lengths: [255] }],
  ['a distance symbol without a meaning', { long: [255] }],
])('a payload with %s is corrupt', (_, changes) => expectCorrupt(103, payloadOf(changes)));

test('a distance may reach as far as the window, and no further', () => {
  const withDistance = (distance) => payloadOf({ flags: [2 ** 5], even: [A, B, C, A, B], long: [2 + distance] });
  expect(decode(105, withDistance(4), { windowSize: 4 })).toBe(`a${'bcab'.repeat(26)}`);
  expectCorrupt(105, withDistance(5), { windowSize: 4 });
});

test("a match may be as long as the circuit's lookahead, and no longer", () => {
  expect(decode(103, payloadOf({}), { parse: 'circuit', lookahead: 100 })).toBe(USUAL_TEXT);
  expectCorrupt(103, payloadOf({}), { parse: 'circuit', lookahead: 99 });
});

// A few digits of 0 stand for any number of symbols, which would overrun the columns and their canary.
test.each([
  ['a million literals', [1e6, 0, 0, 0, 0]],
  ['a million short matches among one', [1, 0, 1, 1e6, 0]],
  ['no token', [0, 0, 0, 0, 0]],
  ['more extra bytes than it has', [1, 0, 1, 0, 1e6]],
])('a payload that claims %s is corrupt', (_, sizes) => {
  expectCorrupt(65_536, Buffer.concat([varints(...sizes), Buffer.alloc(10_000)]));
});
