// Starts a worker thread. Node's modules are fetched at run time, so that the main entry still bundles for a browser.
import type { Worker } from 'node:worker_threads';
import type { CancelFlag } from './messages.js';

/** A worker with its kernels and a few jobs takes about this much. */
const WORKER_BYTES = 128 * 2 ** 20;

/** Undefined where there are no threads. */
export function coreCount(): number | undefined {
  return globalThis.process?.getBuiltinModule?.('node:os').availableParallelism();
}

/** V8 aborts the whole process if it cannot reserve a new thread's address space, so that must be known first. */
function hasAddressLimit(): boolean {
  try {
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'latin1');
    return /^Max address space +\d/m.test(limits);
  } catch {
    return false;
  }
}

/** An application's bundle has no such file, and a CommonJS one has no `import.meta`. */
function findWorkerScript(): string {
  try {
    return process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.url)
      .resolve('#latchpack-worker');
  } catch (cause) {
    throw new Error("The worker's script is not beside the package", { cause });
  }
}

/** Throws where no worker can start: under the permission model or a memory cap, or in a bundle. */
export function spawn(cancelFlag: CancelFlag): Worker {
  if (hasAddressLimit() || process.availableMemory() < WORKER_BYTES) throw new Error('There is no memory for a worker');
  // The application's own flags and preloaded modules are no business of this thread's.
  return new (process.getBuiltinModule('node:worker_threads').Worker)(findWorkerScript(), {
    workerData: cancelFlag,
    execArgv: [],
    env: {},
  });
}
