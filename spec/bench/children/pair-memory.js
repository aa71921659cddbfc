// pair-memory.js LIBRARY PAIRS BYTES FILE [ended|destroyed|dropped]
// Prints the resident KiB for each open pair, or with a fate, the resident MB after rounds 5 and 25.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { openPair } from './stream-pairs.js';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
const [library, count, bytes, file, fate] = process.argv.slice(2);
const message = Buffer.alloc(Number(bytes), readFileSync(file));

async function resident() {
  for (let pass = 0; pass < 3; pass++) {
    gc();
    await sleep(30);
  }
  return process.memoryUsage.rss();
}

async function openMany(wanted) {
  const pairs = [];
  while (pairs.length < wanted) await pairs[pairs.push(openPair(library)) - 1].send(message);
  return pairs;
}

await openMany(5);
if (fate) {
  const marks = [];
  for (let round = 1; round <= 25; round++) {
    for (const { encoder, decoder } of await openMany(Number(count))) {
      if (fate === 'ended') encoder.end();
      if (fate === 'destroyed') for (const stream of [encoder, decoder]) stream.destroy();
    }
    const rss = await resident();
    if (round === 5 || round === 25) marks.push((rss / 1e6).toFixed(0));
  }
  console.log(marks.join(' '));
} else {
  const before = await resident();
  globalThis.kept = await openMany(Number(count));
  console.log((((await resident()) - before) / 1024 / Number(count)).toFixed(1));
}
