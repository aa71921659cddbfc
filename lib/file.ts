/// <reference types="node" preserve="true" />
export { type AppendOptions, type AppendStream, createAppendStream } from './file/append-stream.js';
export { openPackedFile, type PackedFile, type RangeStreamOptions } from './file/packed-file.js';
