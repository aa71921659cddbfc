// These files are as format version 1 wrote them. Never regenerate them: every later release must read them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createMessageCodec, decodeSync } from '../../lib/index.js';
import { hex } from '../support/streams.js';

const read = (name) => readFileSync(new URL(name, import.meta.url));

test.each(JSON.parse(read('manifest.json')))('$file still opens', ({ file, options }) => {
  const stages = options?.stages && JSON.parse(read(options.stages));
  expect(decodeSync(read(file), { ...options, stages })).toEqual(read('plain'));
});

test.each(JSON.parse(read('packets.json')))(
  'packets made with $options still open',
  ({ options, messages, packets }) => {
    const { decode } = createMessageCodec(options);
    expect(packets.map((packet) => String(decode(hex(packet))))).toEqual(messages);
  },
);
