// The memory of a million keys, as an array and as packed strings.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { packStrings } from '../../../dist/strings.js';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

async function bytesInUse() {
  // Buffers are freed by another thread, a little after the collection.
  for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve, 20, gc()));
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const KINDS = ['user', 'order', 'session', 'cart', 'invoice'];
const FIELDS = ['name', 'email', 'total', 'items', 'seen', 'city', 'tags'];
const keyOf = (_, index) => [KINDS[index % 5], (index * 7919) % 10_000_019, FIELDS[index % 7]].join(':');

const before = await bytesInUse();
const keys = Array.from({ length: 1e6 }, keyOf);
const withArray = await bytesInUse();
const packed = packStrings(keys);
const packedBytes = (await bytesInUse()) - withArray;
if (packed.get(999_999) !== keys.at(-1)) throw new Error('The keys do not round-trip');
console.log(JSON.stringify({ arrayBytes: withArray - before, packedBytes }));
