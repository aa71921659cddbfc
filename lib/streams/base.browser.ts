// What the streams are built on in a browser bundle: the npm packages that stand in for Node's modules.
export { Buffer } from 'buffer';
export { default as process } from 'process';
export { Duplex, Transform } from 'readable-stream';
