import nodeStream from 'node:stream';
import readableStream from 'readable-stream';
import { expect, test } from 'vitest';
import { createEncoder, createPairFramer, wrapSocket } from '../../lib/index.js';

test('the streams are instances of the classes of their platform', ({ task }) => {
  const { Duplex, Transform } = task.file.projectName === 'browser-base' ? readableStream : nodeStream;
  for (const stream of [createEncoder(), createPairFramer()]) expect(stream).toBeInstanceOf(Transform);
  expect(wrapSocket(new nodeStream.PassThrough())).toBeInstanceOf(Duplex);
});
