// What the streams are built on under Node. Libraries test `instanceof` against these very classes.
// The package's "#stream-base" condition puts base.browser.ts in this module's place for a browser.
import type * as NodeBuffer from 'node:buffer';
import type * as NodeStream from 'node:stream';

// An import of these modules would run all their lazy getters, which takes some milliseconds.
const { AsyncResource } = globalThis.process.getBuiltinModule('node:async_hooks');
const stream = globalThis.process.getBuiltinModule('node:stream');

export type Buffer<Memory extends ArrayBufferLike = ArrayBufferLike> = NodeBuffer.Buffer<Memory>;
export const Buffer: typeof NodeBuffer.Buffer = globalThis.process.getBuiltinModule('node:buffer').Buffer;
export type Duplex = NodeStream.Duplex;
export const Duplex: typeof NodeStream.Duplex = stream.Duplex;
export type Transform = NodeStream.Transform;
export const Transform: typeof NodeStream.Transform = stream.Transform;
export const finished: typeof NodeStream.finished = stream.finished;

export const process: Pick<NodeJS.Process, 'nextTick'> = globalThis.process;

/** The callback will see the AsyncLocalStorage of now. `AsyncResource.bind` does the same, but slowly on Node 20. */
export function keepContext(callback: () => void): () => void {
  const resource = new AsyncResource('latchpack');
  return () => resource.runInAsyncScope(callback);
}
