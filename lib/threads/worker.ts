// A worker thread's program. It codes one job at a time, just as the calling thread would have.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type BlockWork, LocalRunner, type Recipe } from '../codecs/block-runner.js';
import type { Codec } from '../codecs/codec.js';
import { type DeflateRecipe, deflateWork } from '../codecs/deflate/block-coder.js';
import type { Link, LinkRecipe } from '../codecs/link.js';
import { CODECS } from '../core/codecs.js';
import { type EncodingRecipe, encodingWork } from '../frame/chain-encoder.js';
import { type DecodingRecipe, decodingWork } from '../frame/threaded-reader.js';
import { kernelsIfAny } from '../kernels/instance.js';
import { ByteQueue } from '../support/byte-queue.js';
import { runToEnd } from '../support/steps.js';
import type { CancelledJobs, Job, WorkerMessage } from './job.js';

function linkOf({ codecId, settings }: LinkRecipe): Link {
  return { format: CODECS.find(({ id }) => id === codecId) as Codec, settings, hardware: undefined };
}

/** The kinds of work that a worker can do. */
function workOf(given: Recipe): BlockWork<object> {
  const recipe = given as EncodingRecipe | DecodingRecipe | DeflateRecipe;
  switch (recipe.kind) {
    case 'encode':
      return encodingWork(recipe.links.map(linkOf));
    case 'decode':
      return decodingWork(recipe.links.map(linkOf), recipe.rules);
    case 'deflate':
      return deflateWork(recipe);
  }
}

const port = parentPort as MessagePort;
const cancelled: CancelledJobs = workerData;
const runner = new LocalRunner<object>();
/** Gathers each job's bytes. Fresh memory for them would wait for the garbage collector, by tens of megabytes. */
const output = new ByteQueue();
/** The job whose state the runner still has. */
let lastJob: number | undefined;

function send(message: WorkerMessage, transfers: ArrayBuffer[] = []): void {
  port.postMessage(message, transfers);
}

type Result = Record<string, unknown>;

/** Replaces each of a result's arrays of bytes. */
function mapBytes(result: object, replace: (bytes: Uint8Array) => Uint8Array): Result {
  const copy: Result = { ...result };
  for (const [name, value] of Object.entries(copy)) if (value instanceof Uint8Array) copy[name] = replace(value);
  return copy;
}

function run({ id, recipe, state, follows, returnsState, blocks }: Job): void {
  const started = performance.now();
  if (follows === undefined || follows !== lastJob) runner.begin(workOf(recipe), state);
  lastJob = undefined;
  output.clear();
  const ends = [0];
  // A result's bytes lie in the kernels' memory, which the next block overwrites.
  function keep(bytes: Uint8Array): Uint8Array {
    output.append(bytes);
    ends.push(output.length);
    return bytes;
  }
  const kept: Result[] = [];
  for (const block of blocks) {
    if (cancelled[id % cancelled.length] === id) throw new Error('The job was cancelled');
    runToEnd(runner.add(block, (result) => kept.push(mapBytes(result, keep))));
  }
  // Each buffer that is transferred costs the calling thread some microseconds, so all share one.
  const joined = output.bytes.slice();
  let index = 0;
  const results = kept.map((result) => mapBytes(result, () => joined.subarray(ends[index], ends[++index])));
  const elapsedMs = performance.now() - started;
  send({ results, state: returnsState ? runner.save() : undefined, elapsedMs }, [joined.buffer]);
  lastJob = id;
}

port.on('message', (job: Job) => {
  try {
    run(job);
  } catch {
    // The calling thread does the job again, and so reports any fault in the data exactly as it would have.
    send(null);
  }
});
send(kernelsIfAny() ? 'ready' : 'unable');
