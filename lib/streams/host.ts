import { Buffer } from 'node:buffer';
import type { Host } from '../core/host.js';

export const NODE: Host<Buffer<ArrayBuffer>> = {
  allocate: (length) => Buffer.allocUnsafe(length),
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
};
