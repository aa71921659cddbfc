// A worker thread's program. It codes one job at a time, just as the calling thread would have.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { LocalRunner } from '../codecs/block-runner.js';
import { kernelsIfAny } from '../kernels/instance.js';
import { runToEnd } from '../support/steps.js';
import type { CancelFlag, Job, WorkerMessage } from './messages.js';
import { workOf } from './recipes.js';

const port = parentPort as MessagePort;
const cancelFlag: CancelFlag = workerData;
const runner = new LocalRunner<object>();
/** The job whose state the runner still has. */
let lastJob: number | undefined;

function send(message: WorkerMessage, transfers: ArrayBuffer[] = []): void {
  port.postMessage(message, transfers);
}

/** A result's bytes lie in the kernels' memory, which the next block overwrites. */
function withOwnBytes(result: object, transfers: ArrayBuffer[]): object {
  const copy: Record<string, unknown> = { ...result };
  for (const [name, value] of Object.entries(copy)) {
    if (!(value instanceof Uint8Array)) continue;
    const bytes = value.slice();
    copy[name] = bytes;
    transfers.push(bytes.buffer);
  }
  return copy;
}

function run({ id, recipe, state, follows, returnsState, blocks }: Job): void {
  if (follows === undefined || follows !== lastJob) runner.begin(workOf(recipe), state);
  lastJob = undefined;
  const results: object[] = [];
  const transfers: ArrayBuffer[] = [];
  for (const block of blocks) {
    if (Atomics.load(cancelFlag, 0)) throw new Error('The job was cancelled');
    runToEnd(runner.add(block, (result) => results.push(withOwnBytes(result, transfers))));
  }
  send({ results, state: returnsState ? runner.save() : undefined }, transfers);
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
