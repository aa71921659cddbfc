// Nothing checks at run time that the host's idea of the kernels is right, so this does.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SECTION_BYTES } from '../../lib/codecs/columnar/body.js';
import { MAX_LENGTH, WINDOW_BYTES } from '../../lib/codecs/deflate/wrapper.js';
import { BAD_DISTANCE, BAD_LENGTH, OVERRUN } from '../../lib/codecs/lz/token-format.js';
import { HAS_SKIPPED, STAYS_SPARSE } from '../../lib/codecs/lz-huffman/encoder.js';
import { COLUMN_COUNT } from '../../lib/codecs/lz-range/definition.js';
import { LANES } from '../../lib/codecs/range/lanes.js';
import { FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FAR_UNITS } from '../../lib/kernels/far-arena.js';
import { kernels, SEGMENT_BYTES } from '../../lib/kernels/instance.js';
import { BLOCK_BYTES } from '../../lib/support/block-size.js';
import { MAX_SYMBOLS } from '../../lib/support/pair-table.js';
import { WINDOW_SIZE } from '../../lib/support/window-options.js';

const { call } = kernels();

const SHARED = {
  ...{ BAD_DISTANCE, BAD_LENGTH, OVERRUN, COLUMN_COUNT, SECTION_BYTES },
  ...{ FAR_HISTORY_BYTES, FAR_UNIT_BYTES, FAR_UNITS },
  ...{ HAS_SKIPPED, STAYS_SPARSE },
  DEFLATE_MAX_LENGTH: MAX_LENGTH,
  DEFLATE_WINDOW_BYTES: WINDOW_BYTES,
  MAX_HISTORY: WINDOW_SIZE.greatest,
  MAX_LANES: LANES.greatest,
  MAX_SEGMENT: SEGMENT_BYTES,
};

/** For each declared name, its count of parameters, or 'global'. */
function declarations() {
  const source = readFileSync(new URL('../../lib/kernels/exports.ts', import.meta.url), 'utf8');
  const countOf = (parameters) => parameters.split(':').length - 1;
  const codes = /type TokenCode =([^;]*);/.exec(source)[1].match(/\w+/g);
  return Object.fromEntries([
    ...Array.from(source.matchAll(/^ {2}readonly (\w+): Global;/gm), ([, name]) => [name, 'global']),
    ...Array.from(source.matchAll(/^ {2}(\w+)\(([^)]*)\)/gm), ([, name, parameters]) => [name, countOf(parameters)]),
    ...[...source.matchAll(/`(\w+)\$\{TokenCode\}`,\s*\(([^)]*)\)/g)].flatMap(([, verb, parameters]) =>
      codes.map((code) => [verb + code, countOf(parameters)]),
    ),
  ]);
}

test('the host declares every export of the built module, with its parameters, and no other', () => {
  const built = Object.entries(call)
    .filter(([name]) => name !== 'memory' && !(name in SHARED))
    .map(([name, value]) => [name, value instanceof WebAssembly.Global ? 'global' : value.length]);
  expect(declarations()).toEqual(Object.fromEntries(built));
});

test('the constants that both sides spell out are the same', () => {
  expect(Object.fromEntries(Object.keys(SHARED).map((name) => [name, call[name].value]))).toEqual(SHARED);
  expect([BLOCK_BYTES, MAX_SYMBOLS]).toEqual([call.MAX_SEGMENT.value, call.MAX_SEGMENT.value]);
});
