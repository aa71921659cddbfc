import { Buffer } from 'node:buffer';
import type { Host } from '../core/host.js';

/** One setImmediate may fire in the same turn of the event loop, before any timer. A second cannot. */
export function afterTimers(resume: () => void): void {
  setImmediate(() => setImmediate(resume));
}

export const NODE: Host<Buffer<ArrayBuffer>> = {
  allocate: (length) => Buffer.allocUnsafe(length),
  nextTurn: () => new Promise(afterTimers),
};
