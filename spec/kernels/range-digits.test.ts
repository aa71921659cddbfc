// The range decoder stops at the first symbol that no encoder could have written. A whole block hides that, because
// such digits nearly always fail the check at its end too.
import { expect, test } from 'vitest';
import { FastRangeEngine } from '../../lib/codecs/range/engine.js';
import { kernels } from '../../lib/kernels/instance.js';
import { runToEnd } from '../../lib/support/steps.js';
import { createModel, decodeColumns } from '../reference/frame/range.js';
import { pinning } from '../support/pinning.js';
import { thrownBy } from '../support/streams.js';

function decodes(digits, lanes, symbols) {
  const { call, memory, plain, packed } = kernels();
  memory.set(digits, packed);
  call.resetModels(1);
  call.startDecoding(lanes, symbols, packed, digits.length);
  return Boolean(call.decodeSymbols(0, plain, symbols));
}

test.each([
  [1, 1],
  [32, 32],
])('digits above every symbol are refused at once, with %i lanes', (lanes, symbols) => {
  expect(decodes(Buffer.alloc(200, 0xfe), lanes, symbols)).toBe(true);
  expect(decodes(Buffer.alloc(200, 0xff), lanes, symbols)).toBe(false);
});

test('so are digits in the part of an interval that pinning has cut off', () => {
  const { bytes } = pinning(100);
  const sound = Buffer.from(runToEnd(new FastRangeEngine({ lanes: 1 }).encode(bytes)));
  let cases = 0;
  for (let at = 0; at < sound.length; at++) {
    const digits = Buffer.concat([sound, Buffer.alloc(300)]);
    digits[at]++;
    const model = createModel();
    if (!/outside the interval/.test(thrownBy(() => decodeColumns(digits, 1, [bytes.length], [model])))) continue;
    const goodSymbols = (model.total - 256) / 16;
    expect(decodes(digits, 1, goodSymbols)).toBe(true);
    expect(decodes(digits, 1, goodSymbols + 1)).toBe(false);
    cases++;
  }
  expect(cases).toBeGreaterThan(0);
});
