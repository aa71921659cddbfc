// file-job.js JOB PATH
// Prints the milliseconds and the peak resident MB of a fresh process that does one job on a file.
import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { createAppendStream, openPackedFile } from '../../../dist/file.node.js';
import { createDecoder, trainDictionary } from '../../../dist/index.node.js';

const [job, path] = process.argv.slice(2);
const RECORD_BYTES = 200;

function* recordsOf(bytes) {
  for (let at = 0; at < bytes.length; at += RECORD_BYTES) yield bytes.subarray(at, at + RECORD_BYTES);
}

async function readRange(startOf) {
  const file = await openPackedFile(path);
  await finished(file.createReadStream({ start: startOf(file.size) }).resume());
  await file.close();
}

const JOBS = {
  async salvage() {
    const decoder = createReadStream(path).pipe(createDecoder({ salvage: true }));
    await finished(decoder.resume());
    if (decoder.stats.bytesSkipped === 0) throw new Error('nothing was skipped');
  },
  async append() {
    const log = createAppendStream(`${path}.log`);
    for await (const chunk of createReadStream(path))
      for (const record of recordsOf(chunk)) if (!log.write(record)) await once(log, 'drain');
    await finished(log.end());
  },
  repair: () => finished(createAppendStream(path).end('one more line\n')),
  tail: () => readRange((size) => size - 2 ** 20),
  whole: () => readRange(() => 0),
  train: () => trainDictionary([...recordsOf(readFileSync(path))]),
};

const started = performance.now();
await JOBS[job]();
const ms = performance.now() - started;
// Unlike getrusage's peak, Linux's own record does not count the parent's memory at the fork.
const peakKib =
  process.platform === 'linux'
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])
    : process.resourceUsage().maxRSS;
console.log(ms.toFixed(0), ((peakKib * 1024) / 1e6).toFixed(0));
