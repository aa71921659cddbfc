// These files hold what release 1.1 added, as it wrote them. Never regenerate them: every later release must read them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createMessageCodec, decodeSync } from '../../lib/index.js';
import { hex } from '../support/streams.js';

const read = (name) => readFileSync(new URL(name, import.meta.url));

test.each(JSON.parse(read('manifest.json')))('$file still opens', ({ file, options }) => {
  expect(decodeSync(read(file), options)).toEqual(read('plain'));
});

test.each(JSON.parse(read('packets.json')))(
  'packets made with $options still open',
  ({ options, messages, packets }) => {
    const { decode } = createMessageCodec(options);
    expect(packets.map((packet) => String(decode(hex(packet))))).toEqual(messages);
  },
);
