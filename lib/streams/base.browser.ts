// What the streams are built on in a browser bundle: the npm packages that stand in for Node's modules.
export { Buffer } from 'buffer';
export { default as process } from 'process';
export { Duplex, finished, Transform } from 'readable-stream';

/** A browser has no async context to keep. */
export function keepContext(callback: () => void): () => void {
  return callback;
}
