// What the streams are built on under Node. Libraries test `instanceof` against these very classes.
// The package's "#stream-base" condition puts base.browser.ts in this module's place for a browser.
export { Buffer } from 'node:buffer';
export { Duplex, Transform } from 'node:stream';

export const process: Pick<NodeJS.Process, 'nextTick' | 'on' | 'off'> = globalThis.process;
