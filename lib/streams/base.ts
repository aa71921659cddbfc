// What the streams are built on under Node. Libraries test `instanceof` against these very classes.
// The package's "#stream-base" condition puts base.browser.ts in this module's place for a browser.
import { AsyncResource } from 'node:async_hooks';

export { Buffer } from 'node:buffer';
export { Duplex, finished, Transform } from 'node:stream';

export const process: Pick<NodeJS.Process, 'nextTick'> = globalThis.process;

/** The callback will see the AsyncLocalStorage of now. `AsyncResource.bind` does the same, but slowly on Node 20. */
export function keepContext(callback: () => void): () => void {
  const resource = new AsyncResource('latchpack');
  return () => resource.runInAsyncScope(callback);
}
