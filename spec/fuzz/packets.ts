import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createMessageCodec } from '../../lib/index.js';
import { data, FRAMES, sample } from '../support/arbitraries.js';
import { MUTANTS, mutateBytes } from './mutate.js';
import { MAX_OUTPUT, refusalOf } from './outcome.js';

export function fuzzPackets(seed, random) {
  const [checksum, independent] = [random(3) === 0, random(2) === 0];
  const options = { ...sample(fc.oneof(...Object.values(FRAMES)), seed), checksum, independent };
  const messages = [sample(data(3000), seed), sample(data(3000), seed + random(2))];
  const [first, second] = messages.map(createMessageCodec(options).encode);
  for (let count = 0; count < MUTANTS; count++) {
    const receiver = createMessageCodec({ ...options, maxOutputLength: MAX_OUTPUT });
    receiver.decode(first);
    // Damage to the number or the tag would stop nearly every packet at the door.
    const spared = random(8) === 0 ? 0 : 2;
    const mutant = Buffer.concat([second.subarray(0, spared), mutateBytes(random, second.subarray(spared))]);
    if (mutant.equals(second)) continue;
    const refusal = refusalOf(() => receiver.decode(mutant));
    if (checksum) assert.ok(refusal, 'damage passes a checksum');
    if (checksum || independent) assert.ok(receiver.decode(second).equals(messages[1]), 'a bad packet harms the next');
    else refusalOf(() => receiver.decode(second));
  }
}
