// Valid input that tempts a parse to look before its text or past its end.
import assert from 'node:assert/strict';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { BARE, LINKS, sample } from '../support/arbitraries.js';
import { scribble } from '../support/scribble.js';
import { pick } from './mutate.js';

const TEXTS = 20;
const KINDS = [...Object.values(LINKS), ...Object.values(BARE)];
/** These have the most kinds of parse. */
const FAVOURITES = [LINKS.lzss, LINKS.lzRange, LINKS.lzHuffman, BARE.gzip];

/** Zeros, which are what lies around a text in memory, mixed with copies of the text's start and of its other parts. */
function temptingText(random) {
  const letters = pick(random, [2, 3, 16, 256]);
  const fresh = (length) => Array.from({ length }, () => random(letters));
  const text = fresh(4 + random(40));
  const copy = (from) => text.slice(from, from + 2 + random(pick(random, [6, 40])));
  const pieces = [
    () => Array(1 + random(random(9) > 0 ? 6 : 300)).fill(0),
    () => fresh(1 + random(5)),
    () => copy(random(3)),
    () => copy(random(text.length)),
  ];
  const length = random(30) > 0 ? 50 + random(800) : 17_000 + random(60_000);
  while (text.length < length) text.push(...pick(random, pieces)());
  return Buffer.from(text);
}

export function fuzzEncoders(seed, random) {
  const options = sample(pick(random, pick(random, [KINDS, FAVOURITES])), seed);
  for (let count = 0; count < TEXTS; count++) {
    const plain = temptingText(random);
    const [first, second] = [0, 1].map((byte) => {
      scribble(byte);
      return encodeSync(plain, options);
    });
    assert.ok(decodeSync(first, options).equals(plain), 'the round trip fails');
    assert.ok(first.equals(second), 'stale memory shows in the encoder');
  }
}
