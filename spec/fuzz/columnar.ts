// Damage to a split segment's body. Damage to its frame seldom gets past lzHuffman, and so seldom reaches the plan.
import assert from 'node:assert/strict';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { readBody } from '../reference/frame/columnar.js';
import { decodeFrames } from '../reference/frame/frame.js';
import { byteReader } from '../reference/frame/readers.js';
import { sample, structuredData } from '../support/arbitraries.js';
import { partsOf } from '../support/frames.js';
import { scribble } from '../support/scribble.js';
import { frameOfBody } from '../support/structures.js';
import { MUTANTS, mutateBytes, pick } from './mutate.js';
import { assertSame, run } from './outcome.js';

/** Most of a plan's numbers are small, and a slightly different one is the likeliest to pass for valid. */
function nudged(random, bytes) {
  const copy = Buffer.from(bytes);
  copy[random(copy.length || 1)] += pick(random, [1, -1, 2, 16, 127]);
  return copy;
}

export function fuzzBodies(seed, random) {
  const plain = sample(structuredData, seed).subarray(0, 4096 + random(20_000));
  const options = { level: pick(random, [1, 6, 6, 7]) };
  const [packed, again] = [0x31, 0].map((byte) => {
    scribble(byte);
    return encodeSync(plain, options);
  });
  assert.ok(decodeSync(packed).equals(plain), 'the round trip fails');
  assert.ok(packed.equals(again), 'stale memory shows in the encoder');

  const { bytes, bodyAt } = partsOf(packed)[1];
  const input = byteReader(bytes.subarray(bodyAt));
  const head = input.u16() === 0 ? input.varint() : 0;
  if (head % 8 < 2) return;
  const sections = readBody(input);
  for (let count = 0; count < MUTANTS; count++) {
    const section = pick(random, [0, 0, 0, 1, 2]);
    const damaged = pick(random, [nudged, nudged, mutateBytes])(random, sections[section]);
    const mutant = frameOfBody(head % 8, head >> 3, sections.with(section, Buffer.from(damaged)));
    const [outcome, second] = [0x01, 0xff].map((byte) => {
      scribble(byte);
      return run('decode', {}, [mutant]);
    });
    assertSame(second, outcome, 'stale memory shows');
    if (!outcome.code && random(10) === 0)
      assert.ok(decodeFrames(mutant).equals(outcome.bytes), 'the reference differs');
  }
}
